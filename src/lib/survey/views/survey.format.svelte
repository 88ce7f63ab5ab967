<script lang="ts">
  import { warningsOf } from '$lib/inspection/report';
  import type { FormatViewProps } from '$lib/inspection/view';
  import type { SurveyQueries } from '../inspect/survey';
  import FileMap from './FileMap.svelte';
  import { handed } from './handed';

  const { ask, report }: FormatViewProps<SurveyQueries> = $props();

  function onedit(): void {
    handed.push({
      name: report.file,
      survey: ask.survey(),
      warnings: warningsOf(report.file, report.findings),
    });
  }
</script>

<FileMap source={ask.drawing} describe={ask.stations} inkOf={ask.ink} {onedit} />
