<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { fixed, grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { CrdQueries } from '../inspect/crd-queries';
  import type { FormingOptions } from '../normal-points/form';
  import SkyTrack from './SkyTrack.svelte';

  interface Props extends Pick<FormatViewProps<CrdQueries>, 'ask'> {
    pass: number;
    options: FormingOptions;
  }
  const { ask, pass, options }: Props = $props();

  const TIME = { xLabel: 'Time (UTC)', time: 'utc' } as const;
  const FIELDS = [
    { yLabel: 'Pressure (hPa)', ids: ['20'], field: 'pressure_hpa' },
    { yLabel: 'Temperature (K)', ids: ['20'], field: 'temperature_k' },
    { yLabel: 'Humidity (%)', ids: ['20'], field: 'humidity_percent' },
    { yLabel: 'Calibration: system delay (ps)', ids: ['40', '41'], field: 'system_delay_ps' },
  ];

  let withRejected = $state(true);
  // Fitting a long pass keeps the worker busy, so the range is drawn first.
  let hasRange = $state(false);
  const fits = answerTo(() => (hasRange ? ask.fits(pass, options) : []));
  const sky = answerTo(() => ask.skyTrack(pass));
</script>

<div class="with-side">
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
  <Panel>
    <Plot
      {...TIME}
      yLabel="Residual about the trend (ps, two-way)"
      heightPx={210}
      source={(view) => (hasRange ? ask.residualPlot(pass, options, view, withRejected) : [])}
    />
    <div class="row wide small">
      <label><input type="checkbox" bind:checked={withRejected} />Show noise</label>
      {#each fits.value ?? [] as { label, kept, shots, degree, rmsPs }, i (i)}
        {#if kept > 0}
          <span class="muted">
            {label}: {grouped(kept)} of {grouped(shots)} kept, degree {degree}, RMS {fixed(
              rmsPs,
              1,
            )} ps
          </span>
        {/if}
      {/each}
    </div>
    {#each fits.value ?? [] as { doubt }, i (i)}{#if doubt}<Notice tone="warning">
          {doubt}
        </Notice>{/if}{/each}
  </Panel>
  <Panel>
    <Plot
      xLabel="Residual (ps)"
      yLabel="Shots"
      heightPx={210}
      source={() => (hasRange ? ask.histogram(pass, options) : [])}
    />
  </Panel>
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
