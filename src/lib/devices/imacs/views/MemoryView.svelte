<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { datedName } from '$lib/instrument/backup/file';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Fetched from '$lib/instrument/views/Fetched.svelte';
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import HexView from '$lib/ui/HexView.svelte';
  import type { ImacsTasks } from '../driver';
  import { AREA_IDS, AREAS, type Area } from '../frames';

  const { connection }: DeviceViewProps = $props();

  const FOLLOW_MS = 1000;
  let area = $state<Area>('io');
  let follows = $state(false);
  let panel = $state<{ refresh(): Promise<void> }>();
  const isFollowing = $derived(follows && connection.isOpen);

  $effect(() => {
    if (!isFollowing) return;
    let isWanted = true;
    const again = (): unknown =>
      setTimeout(() => isWanted && panel?.refresh().then(again), FOLLOW_MS);
    again();
    return () => (isWanted = false);
  });
</script>

<div class="row" role="group" aria-label="Area">
  {#each AREA_IDS as id (id)}
    <button aria-pressed={id === area} onclick={() => (area = id)}>{AREAS[id].label}</button>
  {/each}
  <label><input type="checkbox" bind:checked={follows} />Keep reading</label>
</div>
{#key area}
  <Fetched
    bind:this={panel}
    {connection}
    title={AREAS[area].label}
    fetch={() => connection.tasks<ImacsTasks>().memory(area)}
  >
    {#snippet tools(bytes)}
      <button
        onclick={() =>
          download(datedName('imacs', area, Date.now(), 'bin'), new Blob([bytes.slice()]))}
      >
        <Download />Save
      </button>
    {/snippet}
    {#snippet children(bytes)}
      {#if bytes.length === 0}
        <Empty title="Empty">This controller has no such data. Pick another area.</Empty>
      {:else}
        <HexView
          size={bytes.length}
          visibleRows={12}
          bytes={(offset, length) => bytes.subarray(offset, offset + length)}
        />
      {/if}
    {/snippet}
  </Fetched>
{/key}
