<script lang="ts">
  import { grouped } from '$lib/bytes/numbers';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import { DATA_TYPES } from '../crd/header-records';
  import { describeUtc } from '../crd/passes';
  import type { CrdQueries } from '../crd/queries';
  import PassHeaders from './PassHeaders.svelte';
  import RecordTable from './RecordTable.svelte';

  const { ask, reveal }: FormatViewProps<CrdQueries> = $props();

  const COLUMNS = [
    { label: 'Pass', width: 5, isNumber: true },
    { label: 'Target', width: 12 },
    { label: 'Station', width: 16 },
    { label: 'Start (UTC)', width: 19 },
    { label: 'Data', width: 13, grows: true },
    { label: 'Ranges', width: 10, isNumber: true },
  ];
  const TABS = [
    { id: 'records', label: 'Records' },
    { id: 'headers', label: 'Headers' },
  ] as const;

  const passCount = answerTo(() => ask.passCount());
  let pass = $state(0);
  let tab = $state<(typeof TABS)[number]['id']>('records');

  async function rows(first: number, count: number): Promise<string[][]> {
    return (await ask.passes(first, count)).map((each, i) => [
      String(first + i + 1),
      each.target,
      `${each.station} ${each.pad}`,
      describeUtc(each.startS),
      DATA_TYPES[each.dataType] ?? 'unknown',
      grouped(each.endRange - each.firstRange),
    ]);
  }
</script>

{#if passCount.value}
  <Panel title="Range in pass {pass + 1}">
    {#key pass}
      <Plot
        xLabel="Time (UTC)"
        yLabel="One-way range (km)"
        time="utc"
        empty="This pass has no ranges."
        source={(view) => ask.rangePlot(pass, view)}
      />
    {/key}
  </Panel>
  <Panel title="Passes" flush>
    <DataTable
      label="Passes"
      columns={COLUMNS}
      count={passCount.value}
      {rows}
      visibleRows={6}
      selected={pass}
      onselect={(index) => (pass = index)}
    />
  </Panel>
  <Tabs label="Contents of the pass" tabs={TABS} bind:selected={tab}>
    {#if tab === 'records'}<RecordTable {ask} {pass} {reveal} />{:else}<PassHeaders
        {ask}
        {pass}
        {reveal}
      />{/if}
  </Tabs>
{:else if passCount.value === 0}
  <RecordTable {ask} {reveal} />
{/if}
