<script lang="ts">
  import { tripTitle, type TripFacts } from '../model/survey';

  let { trips, chosen = $bindable() }: { trips: readonly TripFacts[]; chosen: number } = $props();
</script>

<select aria-label="Trip" bind:value={chosen}>
  {#each trips as trip, i (i)}<option value={i}>{tripTitle(trip, i)}</option>{/each}
</select>
