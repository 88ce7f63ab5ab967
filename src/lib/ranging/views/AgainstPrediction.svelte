<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { fixed, grouped } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Empty from '$lib/ui/Empty.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { CrdQueries } from '../inspect/crd-queries';
  import TypedStation from './TypedStation.svelte';

  interface Props extends Pick<FormatViewProps<CrdQueries>, 'ask' | 'reread'> {
    pass: number;
  }
  let { ask, reread, pass = $bindable() }: Props = $props();

  const CORRECTIONS = {
    lightTimeM: 'Light time',
    refractionM: 'Refraction',
    relativityM: 'Relativity',
    centreOfMassM: 'Centre of mass',
  } as const;
  const PLOTS = {
    oMinusCM: 'Observed minus predicted',
    after: 'Less the two biases',
    ...CORRECTIONS,
  } as const;
  const COLUMNS = [
    { label: 'Pass', width: 5, isNumber: true },
    { label: 'Station', width: 9 },
    { label: 'Start (UTC)', width: 19, grows: true },
    ...['Ranges', 'Mean (m)', 'Range bias (m)', 'Time bias (ms)', 'RMS after (m)'].map((label) => ({
      label,
      width: 14,
      isNumber: true,
    })),
  ];

  let term = $state<keyof typeof PLOTS>('oMinusCM');
  const comparison = answerTo(() => ask.comparison(pass));
  const listed = answerTo(() => ask.passes([pass]));
  const all = answerTo(() => ask.allBiases());
  const pad = $derived(listed.value?.[0].pad);
  const rows = $derived(all.value ?? []);

  const shown = (value: number): string => (Number.isFinite(value) ? grouped(value, 4) : '–');
</script>

{#if typeof comparison.value === 'object'}
  {@const { biases, terms, doubts, prediction, stationM, stationSource } = comparison.value}
  {#each doubts as doubt (doubt)}<Notice tone="warning">{doubt}</Notice>{/each}
  <div class="with-side" style:--side="24rem">
    <Panel>
      <select aria-label="What is plotted" bind:value={term}>
        {#each Object.entries(PLOTS) as [id, label] (id)}<option value={id}>{label}</option>{/each}
      </select>
      {#key pass}
        <Plot
          xLabel="Time (UTC)"
          time="utc"
          yLabel="{PLOTS[term]} (m, one way)"
          source={(view) => ask.termPlot(pass, term, view)}
        />
      {/key}
    </Panel>
    <Panel>
      <Facts
        headline
        facts={[
          ['Range bias (m)', shown(biases.rangeBiasM)],
          ['Time bias (ms)', shown(biases.timeBiasMs)],
          ['RMS after (m)', shown(biases.rmsAfterM)],
        ]}
      />
      <Facts
        facts={[
          ...Object.entries(CORRECTIONS).map(([id, label]) => {
            const ends = terms[id as keyof typeof CORRECTIONS].map(shown);
            return [label, `${[...new Set(ends)].join(' to ')} m`] as const;
          }),
          ['Prediction', prediction],
          [`Station (${stationSource})`, stationM.map((metres) => fixed(metres, 3)).join(', ')],
        ]}
      />
      <TypedStation {pad} isTyped={stationSource === 'typed'} {reread} />
    </Panel>
  </div>
{:else if comparison.value}
  <Panel>
    <Notice>Pass {pass + 1} has no residuals. {comparison.value}</Notice>
    <TypedStation {pad} {reread} />
  </Panel>
{:else if listed.value}
  <Panel>
    <Empty title="No prediction is open">
      Drop the target's CPF file to see observed minus predicted. The first time, add SINEX files of
      the stations' coordinates and eccentricities.
    </Empty>
  </Panel>
{/if}
{#if rows.length > 1}
  <Panel title="Biases of each pass" flush>
    <DataTable
      label="Biases"
      columns={COLUMNS}
      count={rows.length}
      visibleRows={8}
      selected={rows.some(({ index }) => index === pass)
        ? rows.findIndex(({ index }) => index === pass)
        : undefined}
      onselect={(row) => (pass = rows[row].index)}
      rows={(first, count) =>
        rows
          .slice(first, first + count)
          .map((each) => [
            String(each.index + 1),
            each.station,
            describeUtc(each.startS),
            grouped(each.shots),
            ...[each.meanM, each.rangeBiasM, each.timeBiasMs, each.rmsAfterM].map(shown),
          ])}
    />
  </Panel>
{/if}
