<script lang="ts">
  import { countFindings } from '$lib/inspection/finding';
  import { warningsOf } from '$lib/inspection/report';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import type { PositioningQueries } from '../inspect/positioning';
  import Evaluation from './positioning/Evaluation.svelte';

  const { ask, file, report, alike, save }: FormatViewProps<PositioningQueries> = $props();

  const points = answerTo(() => ask.points());
  const others = $derived(
    alike
      .filter((each) => each !== file)
      .map((each) => ({ label: each.name, load: () => ask.other(each) })),
  );
</script>

{#if points.value?.length}
  <Evaluation
    points={points.value}
    facts={[
      ['Source', file.name],
      ['Conditions', 'The table does not give them'],
    ]}
    warnings={warningsOf(file.name, report.findings)}
    notes={report.findings.flatMap(({ severity, message }) => (severity === 'note' ? message : []))}
    isDamaged={countFindings(report.findings, 'error') > 0}
    {others}
    save={(ending, text) => save(file.name.replace(/\.\w+$|$/, ending), new Blob([text]))}
  />
{/if}
