<script lang="ts">
  import Details from '$lib/ui/Details.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import { localTime } from '../clock';
  import type { ReplayState } from '../log/replay';
  import type { Connection } from './connection.svelte';

  const { connection, replay }: { connection: Connection; replay: ReplayState } = $props();
  const { startMs, endMs, atMs, isPlaying, warnings } = $derived(replay);

  function seek(toMs: number, plays: boolean): void {
    connection.ask((worker) => worker.seek(toMs, plays)).catch(tellFailure);
  }
</script>

<div class="row">
  <button onclick={() => seek(atMs < endMs ? atMs : startMs, !isPlaying)}>
    {isPlaying ? 'Pause' : 'Play'}
  </button>
  <input
    class="grow"
    type="range"
    aria-label="Place in the log"
    aria-valuetext={localTime(atMs)}
    min="0"
    max={endMs - startMs}
    step="any"
    value={atMs - startMs}
    oninput={({ currentTarget }) => seek(startMs + currentTarget.valueAsNumber, isPlaying)}
  />
  <span class="figures">{localTime(atMs)}</span>
</div>
{#if warnings.length > 0}
  <Notice tone="warning">The log has faults:<Details lines={warnings} /></Notice>
{/if}
