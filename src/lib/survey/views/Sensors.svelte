<script lang="ts">
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { TripFacts } from '../model/survey';
  import type { SurveyClient } from './survey-client.svelte';
  import TripChoice from './TripChoice.svelte';

  const { client, trips }: { client: SurveyClient; trips: readonly TripFacts[] } = $props();
  const tripCount = $derived(trips.length);
  let chosen = $derived(tripCount - 1);
</script>

<Panel title="Along the trip">
  {#snippet actions()}<TripChoice {trips} bind:chosen />{/snippet}
  <p class="muted">
    All three should stay between the grey lines. A step in field or dip means iron, a lamp or a
    battery near the X1. One in gravity means that it moved.
  </p>
  {#each ['Gravity (g)', 'Magnetic field (µT)', 'Dip (°)'] as yLabel, quantity (yLabel)}
    <Plot
      {yLabel}
      xLabel="Shot"
      heightPx={130}
      empty="This trip has no sensor readings."
      source={(view) => client.ask((worker) => worker.sensors(chosen, quantity, view))}
    />
  {/each}
</Panel>
