<!-- With several projectors: which one is being set up, and what is done to all of them. -->
<script lang="ts">
  import Badge from '$lib/ui/Badge.svelte';
  import { askToArm } from './arming';
  import type { ShowClient } from './show-client.svelte';

  const { show }: { show: ShowClient } = $props();

  const unarmed = $derived(show.connected.filter(({ isArmed }) => !isArmed));
  const armedIds = $derived(show.connected.filter(({ isArmed }) => isArmed).map(({ id }) => id));
  const playingIds = $derived(
    show.connected.filter(({ isPlaying }) => isPlaying).map(({ id }) => id),
  );
</script>

<div class="row bar">
  <div class="row" role="group" aria-label="Projectors">
    {#each show.outputs as { id, projector, isArmed, isPlaying } (id)}
      <button aria-pressed={id === show.selected?.id} onclick={() => (show.selectedId = id)}>
        {projector?.name ?? 'Not connected'}
        {#if isArmed}<Badge tone="warning">{isPlaying ? 'Lit' : 'Armed'}</Badge>{/if}
      </button>
    {/each}
  </div>
  <div class="row">
    <label><input type="checkbox" bind:checked={show.isForAll} />For all projectors</label>
    <button disabled={unarmed.length === 0} onclick={() => askToArm(show, unarmed)}>Arm all</button>
    <button
      disabled={armedIds.length === 0}
      onclick={() => show.act((worker) => worker.play(armedIds))}
    >
      Play all
    </button>
    <button
      disabled={playingIds.length === 0}
      onclick={() => show.act((worker) => worker.pause(playingIds))}
    >
      Pause all
    </button>
  </div>
</div>

<style>
  .bar {
    justify-content: space-between;
  }
</style>
