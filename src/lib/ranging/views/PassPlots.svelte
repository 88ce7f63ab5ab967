<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { CrdQueries } from '../inspect/crd-queries';
  import SkyTrack from './SkyTrack.svelte';
  import TrendResiduals from './TrendResiduals.svelte';

  interface Props extends Pick<FormatViewProps<CrdQueries>, 'ask' | 'options' | 'choose'> {
    pass: number;
  }
  const { ask, pass, options, choose }: Props = $props();

  const TIME = { xLabel: 'Time (UTC)', time: 'utc' } as const;
  const FIELDS = [
    { yLabel: 'Pressure (hPa)', ids: ['20'], field: 'pressure_hpa' },
    { yLabel: 'Temperature (K)', ids: ['20'], field: 'temperature_k' },
    { yLabel: 'Humidity (%)', ids: ['20'], field: 'humidity_percent' },
    { yLabel: 'Calibration: system delay (ps)', ids: ['40', '41'], field: 'system_delay_ps' },
  ];

  // Fitting a long pass keeps the worker busy, so the range is drawn first.
  let hasRange = $state(false);
  const fits = answerTo(() => (hasRange ? ask.fits(pass, options) : []));
  const sky = answerTo(() => ask.skyTrack(pass));
</script>

<div class="with-side">
  <Panel><TrendResiduals {ask} {pass} {options} {choose} fits={fits.value ?? []} /></Panel>
  <Panel>
    <Plot
      xLabel="Residual (ps)"
      yLabel="Shots"
      heightPx={210}
      source={() => (hasRange ? ask.histogram(pass, options) : [])}
    />
  </Panel>
  <Panel>
    <Plot
      {...TIME}
      yLabel="One-way range (km)"
      heightPx={210}
      empty="This pass has no ranges."
      source={(view) => ask.rangePlot(pass, view).finally(() => (hasRange = true))}
    />
  </Panel>
  <Panel><SkyTrack angles={sky.value ?? []} /></Panel>
</div>
<div class="columns" style:--column="17rem">
  {#each hasRange ? FIELDS : [] as { yLabel, ids, field } (field)}
    <Panel>
      <Plot
        {...TIME}
        {yLabel}
        heightPx={120}
        empty="Not recorded."
        source={(view) => ask.fieldPlot(pass, ids, field, view)}
      />
    </Panel>
  {/each}
</div>
