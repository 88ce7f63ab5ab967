<!-- What comes of a test's points, whether they were measured here or dropped as a table. -->
<script lang="ts" module>
  import type { Point } from '../../positioning/results';

  export interface OtherTest {
    label: string;
    load(): Promise<{ points: readonly Point[]; warnings: readonly string[] }>;
  }
</script>

<script lang="ts">
  import { answerTo } from '$lib/ui/answer.svelte';
  import Details from '$lib/ui/Details.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import type { Details as Written } from '../../positioning/axis-test';
  import type { Fact } from '../../positioning/describe';
  import { resultsOf } from '../../positioning/results';
  import Compensation, { type LoadTable } from './Compensation.svelte';
  import DeviationPlot from './DeviationPlot.svelte';
  import FiguresTable from './FiguresTable.svelte';
  import Report from './Report.svelte';

  interface Props {
    points: readonly Point[];
    axis?: string;
    facts: readonly Fact[];
    warnings: readonly string[];
    notes: readonly string[];
    /** Points may be missing in a way that those which are there cannot show. */
    isDamaged?: boolean;
    others: readonly OtherTest[];
    initial?: Written;
    ondetails?(details: Written): void;
    save(ending: string, text: string): void;
    load?: LoadTable;
  }
  const { points, axis, facts, warnings, notes, others, save, load, ...rest }: Props = $props();

  const TABS = [
    { id: 'results', label: 'Results' },
    { id: 'compensation', label: 'Compensation' },
    { id: 'report', label: 'Test report' },
  ] as const;

  let tab = $state<(typeof TABS)[number]['id']>('results');
  let picked = $state('');
  // svelte-ignore state_referenced_locally
  let details = $state.raw(rest.initial ?? {});
  const results = $derived({ ...resultsOf(points), ...(rest.isDamaged && { isComplete: false }) });
  const compared = answerTo(async () => {
    const chosen = others.find(({ label }) => label === picked);
    const loaded = await chosen?.load();
    return (
      chosen && loaded && { ...loaded, label: chosen.label, results: resultsOf(loaded.points) }
    );
  });
  const other = $derived(compared.value);
  const targetsIn = ({ targets, directions }: typeof results): string =>
    [targets.at(0)?.targetMm, targets.at(-1)?.targetMm, ...directions].join();
  const cautions = $derived([
    ...warnings,
    ...(other?.warnings ?? []),
    ...(other && targetsIn(other.results) !== targetsIn(results)
      ? ['The other test covers another travel or other directions, so the figures do not compare.']
      : []),
  ]);

  function write(change: Written): void {
    details = { ...details, ...change };
    rest.ondetails?.(details);
  }
</script>

{#if cautions.length > 0}<Notice tone="warning"><Details lines={cautions} /></Notice>{/if}
<Tabs label="What comes of the test" tabs={TABS} bind:selected={tab}>
  {#if tab === 'results'}
    <div class="with-side" style:--side="35rem">
      <Panel><DeviationPlot {points} {other} /></Panel>
      <Panel>
        <FiguresTable
          {results}
          other={other?.results}
          limits={details.limits ?? {}}
          onlimits={(limits) => write({ limits })}
        />
        {#if others.length > 0}
          <label>
            Compare with
            <select class="grow" bind:value={picked}>
              <option value="">No other test</option>
              {#each others as { label }, i (i)}<option value={label}>{label}</option>{/each}
            </select>
          </label>
        {/if}
        {#each notes as note (note)}<p class="muted small">{note}</p>{/each}
      </Panel>
    </div>
  {:else if tab === 'compensation'}
    <Compensation {results} {axis} {save} {load} />
  {:else}
    <Report
      {points}
      {results}
      {other}
      {facts}
      doubts={[...cautions, ...notes]}
      {details}
      ondetails={write}
    />
  {/if}
</Tabs>
