<script lang="ts">
  import { untrack } from 'svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import type { OutputState } from '../output/output';
  import { changeCue, type Cue } from '../output/show-records';
  import { CUE_PAGES } from '../show-file/show-file';
  import type { ShowClient } from './show-client.svelte';

  interface Props {
    show: ShowClient;
    output: OutputState;
    cue: Cue;
    onclose: () => void;
  }
  const { show, output, cue, onclose }: Props = $props();

  let name = $state(untrack(() => cue.name));
  let page = $state(untrack(() => cue.page ?? 0));
  let takesValues = $state(false);

  async function save(): Promise<void> {
    await show.attempt(async () => {
      const { values } = takesValues
        ? await show.ask((worker) => worker.programme(output.id))
        : cue;
      await changeCue(cue, { name: name.trim() || cue.name, page, values });
    });
    onclose();
  }
</script>

<Dialog title="Edit {cue.name}" {onclose}>
  <label class="field">Name<input maxlength="80" bind:value={name} /></label>
  <label class="field">
    Page
    <select bind:value={page}>
      {#each { length: CUE_PAGES }, i}<option value={i}>{i + 1}</option>{/each}
    </select>
  </label>
  {#if output.source.cueId === cue.id}
    <label>
      <input type="checkbox" bind:checked={takesValues} />Keep its parameters as they are set now
    </label>
  {:else}
    <p class="muted small">To change its parameters, take the cue, set them, and come back here.</p>
  {/if}
  {#snippet actions()}
    <button onclick={onclose}>Cancel</button>
    <button class="primary" onclick={save}>Save</button>
  {/snippet}
</Dialog>
