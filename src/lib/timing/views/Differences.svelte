<!-- The clock differences that all the open files give together. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { describeUtc } from '$lib/text/utc';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { shown, type Overview, type TwstftQueries } from '../inspect/twstft-queries';
  import type { Difference } from '../twstft/difference';
  import { mjdOf } from '../twstft/file';
  import StabilityPanel from './StabilityPanel.svelte';

  const {
    ask,
    save,
    overview,
  }: Pick<FormatViewProps<TwstftQueries>, 'ask' | 'save'> & { overview: Overview } = $props();

  const COLUMNS = [
    { label: 'UTC(1) − UTC(2)', width: 17 },
    { label: 'Difference (ns)', width: 14, isNumber: true },
    { label: 'MJD and time', width: 15 },
    { label: 'S', width: 2 },
    { label: 'Status', width: 13, grows: true },
  ];
  const CLOSURE_COLUMNS = [
    { label: 'Stations', width: 26 },
    { label: 'MJD and time', width: 15 },
    { label: 'Closure (ns)', width: 12, isNumber: true },
    { label: 'Tracks span (min)', width: 16, isNumber: true },
    { label: 'Status', width: 13, grows: true },
  ];

  let chosen = $state('');
  let selected = $state(0);
  const { pairs, closures } = $derived(overview);
  const listed = $derived(
    pairs.some(({ name }) => name === chosen) ? pairs.filter(({ name }) => name === chosen) : pairs,
  );
  const pair = $derived(listed.length === 1 ? listed[0].name : undefined);
  const count = $derived(listed.reduce((sum, each) => sum + each.count, 0));
  const picked = answerTo(() => (void overview, ask.differences(pair, selected, 1)));
  const longest = $derived(listed.reduce((a, b) => (b.count > a.count ? b : a)));

  const when = (timeS: number): string => `${mjdOf(timeS)} ${describeUtc(timeS).slice(11)}`;
  const cellsOf = (each: Difference): string[] => [
    each.stations.join(' − '),
    shown(each.ns, 3),
    when(each.timeS),
    String(each.calibrationSwitch),
    each.status,
  ];
</script>

<Panel title="Clock differences">
  {#snippet actions()}
    <select aria-label="Pair of stations" bind:value={chosen} onchange={() => (selected = 0)}>
      <option value="">All pairs</option>
      {#each pairs as { name } (name)}<option>{name}</option>{/each}
    </select>
    <button
      onclick={() =>
        ask.differencesFile().then((file) => save('clock-differences.csv', file), tellFailure)}
    >
      <Download />Export CSV
    </button>
  {/snippet}
  <Plot
    xLabel="Time (UTC)"
    yLabel="UTC(1) − UTC(2) (ns)"
    time="utc"
    source={(view) =>
      ask.differencePlot(
        listed.map(({ name }) => name),
        view,
      )}
  />
</Panel>

<div class="with-side">
  <Panel flush>
    <DataTable
      label="Clock differences"
      columns={COLUMNS}
      {count}
      rows={async (...window) =>
        (void overview, await ask.differences(pair, ...window)).map(cellsOf)}
      visibleRows={9}
      {selected}
      onselect={(index) => (selected = index)}
    />
  </Panel>
  {#each picked.value ?? [] as { stations, terms, ns, status }, i (i)}
    <Panel title="Terms of {stations.join(' − ')}, {status}">
      <Facts
        facts={[...terms, ['Sum', ns] as const].map(([label, value]) => [
          label,
          Number.isNaN(value) ? 'not known' : `${shown(value, 3)} ns`,
        ])}
      />
    </Panel>
  {/each}
</div>

{#if closures.length > 0}
  <Panel title="Triangle closure" flush>
    <DataTable
      label="Triangle closure"
      columns={CLOSURE_COLUMNS}
      count={closures.length}
      visibleRows={5}
      rows={(first, count) =>
        closures
          .slice(first, first + count)
          .map((each) => [
            each.stations.join(', '),
            when(each.timeS),
            shown(each.ns, 3),
            shown(each.spanS / 60, 0),
            each.status,
          ])}
    />
  </Panel>
{/if}

<StabilityPanel
  title="Stability of {longest.name}"
  source={(options) => ask.stability(longest.name, options)}
/>
