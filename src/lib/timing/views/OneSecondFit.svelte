<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { counted } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { shown, type TwstftQueries } from '../inspect/twstft-queries';
  import StabilityPanel from './StabilityPanel.svelte';

  const { ask }: Pick<FormatViewProps<TwstftQueries>, 'ask'> = $props();

  let nominalLengthS = $state<number>();
  const fit = answerTo(() => ask.fit(nominalLengthS));
</script>

{#if fit.value}
  {@const { measuredNs, timeS, rmsNs, samples, actualLengthS, referenceDelayNs, unclipped } =
    fit.value}
  <div class="with-side">
    <Panel title="Readings less their quadratic fit">
      <Plot xLabel="Time (UTC)" yLabel="Residual (ns)" time="utc" source={ask.residualPlot} />
    </Panel>
    <Panel title="Track">
      <Facts
        facts={[
          ['TW', `${shown(measuredNs / 1e9, 12)} s`],
          [
            `TW with the ${counted(unclipped.samples - samples, 'outlier')}`,
            `${shown(unclipped.measuredNs / 1e9, 12)} s`,
          ],
          ['At', describeUtc(timeS)],
          ['DRMS', `${shown(rmsNs, 3)} ns`],
          ['SMP', String(samples)],
          ['ATL', `${actualLengthS} s`],
          ['REFDELAY', `${shown(referenceDelayNs / 1e9, 12)} s`],
        ]}
      />
      <label>
        Nominal length, NTL
        <NumberInput
          label="Nominal track length"
          unit="s"
          min={0}
          decimals={0}
          value={fit.value.nominalLengthS}
          onchange={(typed) => (nominalLengthS = typed)}
        />
      </label>
      <p class="muted small">
        The file does not state NTL, so it is inferred. TW holds for its middle.
      </p>
    </Panel>
  </div>
  <StabilityPanel
    title="Stability of the residuals"
    source={(options) => ask.residualStability(options)}
  />
{/if}
