<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import type { SurveyQueries } from '../inspect/survey';
  import FileMap from './FileMap.svelte';

  const { ask, file }: FormatViewProps<SurveyQueries> = $props();
</script>

<FileMap source={ask.drawing} {file} />
