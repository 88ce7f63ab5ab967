<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { SvelteSet } from 'svelte/reactivity';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { counted, grouped } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { CrdQueries } from '../inspect/crd-queries';
  import type { ListedPass } from '../inspect/pass-list';
  import { DATA_TYPES } from '../records/header-records';

  interface Props extends Pick<FormatViewProps<CrdQueries>, 'ask' | 'file' | 'save'> {
    pass: number;
  }
  let { ask, file, save, pass = $bindable() }: Props = $props();

  const COLUMNS = [
    { label: 'Pass', width: 8 },
    { label: 'Verdict', width: 24 },
    { label: 'Target', width: 12 },
    { label: 'Station', width: 14 },
    { label: 'Start (UTC)', width: 19 },
    { label: 'Data', width: 13, grows: true },
    { label: 'Ranges', width: 10, isNumber: true },
  ];

  let station = $state('');
  let target = $state('');
  let isPlotted = $state(false);
  const ticked = new SvelteSet<number>();
  const overview = answerTo(() => ask.overview());
  const answer = answerTo(() => ask.passIndices({ station, target }));
  const listed = $derived(answer.value ?? []);
  const chosen = $derived(
    listed.some((index) => ticked.has(index))
      ? listed.filter((index) => ticked.has(index))
      : listed,
  );

  $effect(() => {
    if (listed.length > 0 && !listed.includes(pass)) pass = listed[0];
  });

  const cellsOf = (each: ListedPass): string[] => [
    each.target,
    `${each.station} ${each.pad}`,
    describeUtc(each.startS),
    DATA_TYPES[each.dataType] ?? 'unknown',
    grouped(each.endRange - each.firstRange),
  ];
</script>

<Panel title="Passes" flush>
  {#snippet actions()}
    {#if (overview.value?.stations.length ?? 0) > 1}
      <select aria-label="Station" bind:value={station}>
        <option value="">All stations</option>
        {#each overview.value?.stations ?? [] as name (name)}<option>{name}</option>{/each}
      </select>
    {/if}
    {#if (overview.value?.targets.length ?? 0) > 1}
      <select aria-label="Target" bind:value={target}>
        <option value="">All targets</option>
        {#each overview.value?.targets ?? [] as name (name)}<option>{name}</option>{/each}
      </select>
    {/if}
    <button aria-pressed={isPlotted} onclick={() => (isPlotted = !isPlotted)}>Over time</button>
    <button
      disabled={chosen.length === 0}
      onclick={() =>
        ask.passFile(chosen).then((made) => save(`passes-${file.name}`, made), tellFailure)}
    >
      <Download />Export {counted(chosen.length, 'pass', 'passes')}
    </button>
  {/snippet}
  {#if isPlotted}
    <div class="plot">
      <Plot
        xLabel="Start (UTC)"
        yLabel="Ranges in each pass"
        time="utc"
        heightPx={160}
        source={() => ask.passesOverTime({ station, target })}
      />
    </div>
  {/if}
  <DataTable
    label="Passes"
    columns={COLUMNS}
    count={listed.length}
    rows={(first, count) => ask.passes(listed.slice(first, first + count))}
    visibleRows={6}
    selected={Math.max(0, listed.indexOf(pass))}
    onselect={(row) => (pass = listed[row])}
  >
    {#snippet cell(each: ListedPass, column: number)}
      {@const { index, errors, warnings } = each}
      {#if column === 0}
        <label>
          <input
            type="checkbox"
            aria-label="Export pass {index + 1}"
            checked={ticked.has(index)}
            onchange={() => ticked.delete(index) || ticked.add(index)}
          />
          {index + 1}
        </label>
      {:else if column > 1}{cellsOf(each)[column - 2]}
      {:else if errors > 0}<Badge tone="error">Refused, {counted(errors, 'error')}</Badge>
      {:else if warnings > 0}<Badge tone="warning">Accepted, {counted(warnings, 'warning')}</Badge>
      {:else}<Badge tone="ok">Accepted</Badge>{/if}
    {/snippet}
  </DataTable>
</Panel>

<style>
  .plot {
    padding: var(--space-3);
  }
</style>
