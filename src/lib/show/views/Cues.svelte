<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { OutputState } from '../output/output';
  import { cues, listCues, recordsOf, swapCues, type Cue } from '../output/show-records';
  import type { ShowClient } from './show-client.svelte';

  const { show, output }: { show: ShowClient; output: OutputState } = $props();

  let changes = $state(0);
  let name = $state('');
  let takenId = $state('');
  let isForAll = $state(false);
  const stored = answerTo(() => (void changes, listCues().catch(() => [])));
  const list = $derived(stored.value ?? []);
  const next = $derived(list[(list.findIndex(({ id }) => id === takenId) + 1) % list.length]);

  $effect(() => cues.watch(() => changes++));

  async function add(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const named = name.trim() || output.source.name;
    name = '';
    await show.act((worker) => worker.addCue(output.id, named));
  }

  async function take(cue: Cue): Promise<void> {
    const ids = (isForAll ? show.outputs : [output]).map(({ id }) => id);
    takenId = cue.id;
    await show.act((worker) => worker.takeCue(ids, cue));
  }
</script>

<Panel title="Cues">
  {#snippet actions()}
    {#if show.outputs.length > 1}
      <label><input type="checkbox" bind:checked={isForAll} />For all projectors</label>
    {/if}
    {#if list.length > 1}<button onclick={() => take(next)}>Next cue</button>{/if}
  {/snippet}
  {#if list.length > 0}
    <ol>
      {#each list as cue, i (cue.id)}
        <li class="row">
          <button class="grow cue" aria-pressed={cue.id === takenId} onclick={() => take(cue)}>
            <span class="figures">{i + 1}</span>{cue.name}
          </button>
          <button
            class="quiet"
            aria-label="Move {cue.name} up"
            disabled={i === 0}
            onclick={() => swapCues(cue, list[i - 1]).catch(tellFailure)}
          >
            <ArrowUp />
          </button>
          <button
            class="quiet"
            aria-label="Delete {cue.name}"
            onclick={() =>
              discardWithUndo(`The cue "${cue.name}"`, recordsOf(cue.id)).catch(tellFailure)}
          >
            <Trash2 />
          </button>
        </li>
      {/each}
    </ol>
  {:else}
    <p class="muted small">
      A cue keeps a source with all its parameters. Set one up, and add it here.
    </p>
  {/if}
  <form class="row" onsubmit={add}>
    <input class="grow" aria-label="Cue name" placeholder="Name" maxlength="80" bind:value={name} />
    <button disabled={output.source.kind === 'none'}>Add as a cue</button>
  </form>
</Panel>

<style>
  ol {
    display: grid;
    gap: var(--space-1);
    padding: 0;
  }
  .cue {
    justify-content: start;
    gap: var(--space-3);
    overflow-wrap: anywhere;
    text-align: left;
  }
</style>
