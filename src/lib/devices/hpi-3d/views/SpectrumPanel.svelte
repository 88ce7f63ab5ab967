<script lang="ts">
  import type { PlotView, Series } from '$lib/columns/reduce';
  import { counted } from '$lib/text/numbers';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { QUANTITIES, type Quantity } from '../dynamic/motion';
  import type { Spectrum } from '../dynamic/spectrum';
  import QuantityChoice from './QuantityChoice.svelte';

  interface Props {
    /** Asked again whenever state that it reads changes. */
    source: (quantity: Quantity, view: PlotView) => Promise<Spectrum | undefined>;
  }
  const { source }: Props = $props();

  let quantity = $state<Quantity>('position');
  let spectrum = $state.raw<Spectrum>();
  const { label, unit } = $derived(QUANTITIES[quantity]);
  const digits = (value: number, count: number): number => Number(value.toPrecision(count));

  async function series(view: PlotView): Promise<Series[]> {
    const answer = (spectrum = await source(quantity, view));
    return answer?.size ? [{ label, ...answer.curve }] : [];
  }
</script>

<Panel title="Vibration spectrum">
  {#snippet actions()}<QuantityChoice label="Spectrum of" bind:quantity />{/snippet}
  <Plot
    xLabel="Frequency (Hz)"
    yLabel="Amplitude ({unit})"
    logX
    logY
    empty="It needs 32 samples in a row with no gap and no error flag."
    source={series}
  />
  {#if spectrum?.size}
    <table aria-label="Peaks">
      <thead>
        <tr><th class="number">Peak (Hz)</th><th class="number">Amplitude ({unit})</th></tr>
      </thead>
      <tbody>
        {#each spectrum.peaks as { frequencyHz, amplitude }, i (i)}
          <tr>
            <td class="number">{frequencyHz.toFixed(frequencyHz < 10 ? 2 : 1)}</td>
            <td class="number">{digits(amplitude, 3)}</td>
          </tr>
        {:else}
          <tr><td colspan="2" class="muted">No peak stands out.</td></tr>
        {/each}
      </tbody>
    </table>
    <p class="muted small">
      Zero to peak, from {counted(spectrum.size, 'sample')} under a Hann window. Resolution {digits(
        spectrum.resolutionHz,
        3,
      )} Hz.
    </p>
  {/if}
</Panel>
