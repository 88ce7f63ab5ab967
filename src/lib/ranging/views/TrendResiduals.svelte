<script lang="ts">
  import Lasso from '@lucide/svelte/icons/lasso';
  import type { Series } from '$lib/columns/reduce';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { fixed, grouped } from '$lib/text/numbers';
  import Notice from '$lib/ui/Notice.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { CrdQueries, FitSummary } from '../inspect/crd-queries';
  import { outlineText } from '../normal-points/options';
  import type { Outline } from '../track/trend';
  import ShotDensity from './ShotDensity.svelte';

  interface Props extends Pick<FormatViewProps<CrdQueries>, 'ask' | 'options' | 'choose'> {
    pass: number;
    fits: readonly FitSummary[];
  }
  const { ask, options, choose, pass, fits }: Props = $props();

  const SIGNAL_RMS = 7;
  const SCALES = { signal: 'The signal', near: 'Near the signal', gate: 'The whole gate' };

  let withRejected = $state(true);
  let scale = $state<keyof typeof SCALES>('signal');
  let isDrawing = $state(false);
  const outlines = $derived(options.outline?.split('/') ?? []);
  const ofOtherPasses = $derived(outlines.filter((text) => !text.startsWith(`${pass + 1}:`)));
  const limitPs = $derived.by(() => {
    const signalPs = SIGNAL_RMS * Math.max(5, ...fits.map(({ rmsPs }) => rmsPs || 0));
    const gatePs = Math.max(signalPs, ...fits.map((fit) => fit.gatePs));
    if (scale === 'gate' || fits.every(({ kept }) => kept === 0)) return gatePs;
    return scale === 'near' ? 20 * signalPs : signalPs;
  });
  // The series only span the axes and name the colours.
  const series = $derived(
    fits.map(({ label, spanS }): Series => ({
      label,
      x: Float64Array.from(new Set(spanS)),
      y: new Float64Array(2).fill(NaN),
    })),
  );

  function outlined(outline: Outline): void {
    choose({ outline: [...outlines, outlineText(pass + 1, outline)].join('/') });
    [isDrawing, scale] = [false, 'signal'];
  }
</script>

<Plot
  xLabel="Time (UTC)"
  time="utc"
  yLabel="Residual about the trend (ps, two-way)"
  yRange={[-limitPs, limitPs]}
  heightPx={230}
  source={() => series}
>
  {#snippet overlay(area)}
    <ShotDensity
      {area}
      {withRejected}
      source={(cells) => ask.residualDensity(pass, options, cells)}
      onoutline={isDrawing ? outlined : undefined}
    />
  {/snippet}
</Plot>
<div class="row wide small">
  <select aria-label="Scale of the residuals" bind:value={scale}>
    {#each Object.entries(SCALES) as [id, label] (id)}<option value={id}>{label}</option>{/each}
  </select>
  <label><input type="checkbox" bind:checked={withRejected} />Show noise</label>
  <button aria-pressed={isDrawing} onclick={() => (isDrawing = !isDrawing)}>
    <Lasso />Draw round the track
  </button>
  {#if ofOtherPasses.length < outlines.length}
    <button class="link" onclick={() => choose({ outline: ofOtherPasses.join('/') || undefined })}>
      Forget the outline
    </button>
  {/if}
  {#each fits as { label, kept, shots, degree, rmsPs, isPredicted }, i (i)}
    {#if kept > 0}
      <span class="muted">
        {label}: {grouped(kept)} of {grouped(shots)} kept, degree {degree}{isPredicted
          ? ' on the prediction'
          : ''}, RMS {fixed(rmsPs, 1)} ps
      </span>
    {/if}
  {/each}
</div>
{#each fits.flatMap(({ doubts }) => doubts) as doubt, i (i)}<Notice tone="warning">
    {doubt}
  </Notice>{/each}
