<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import FolderTree from '@lucide/svelte/icons/folder-tree';
  import Plus from '@lucide/svelte/icons/plus';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { isClutter } from '$lib/inspection/clutter';
  import { checkFileCount } from '$lib/inspection/limits';
  import { discardWithUndo } from '$lib/ui/discard';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import type { Overview } from '../worker/survey-worker';
  import ExportDialog from './ExportDialog.svelte';
  import JoinDialog from './JoinDialog.svelte';
  import type { SurveyClient } from './survey-client.svelte';
  import TextDialog from './TextDialog.svelte';

  const { client, overview }: { client: SurveyClient; overview: Overview } = $props();
  const { id, name, titles, canUndo, canRedo } = $derived(overview);
  let dialog = $state<'new' | 'export'>();

  const step = (way: 'undo' | 'redo'): Promise<boolean> => client.run((worker) => worker.step(way));

  async function importFiles(files: File[], isAdded: boolean): Promise<void> {
    for (const { file, why } of await client.import(files, isAdded))
      tell('error', `${file.name} is not imported. ${why}`);
  }

  function openFolder(): void {
    const input = Object.assign(document.createElement('input'), {
      type: 'file',
      webkitdirectory: true,
    });
    async function read(): Promise<void> {
      const files = [...(input.files ?? [])].filter((file) => !isClutter(file.webkitRelativePath));
      checkFileCount(files.length);
      if ((await client.import(files)).length > 0) tell('error', 'The folder holds no survey.');
    }
    input.onchange = () => read().catch(tellFailure);
    input.click();
  }

  function onkeydown(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    const isTyping = (event.target as Element).closest(
      'input:not([type=checkbox]), textarea, dialog',
    );
    if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    event.preventDefault();
    void step(key === 'y' || event.shiftKey ? 'redo' : 'undo');
  }
</script>

<svelte:window {onkeydown} />

<div class="row">
  {#if id}
    <select
      aria-label="Survey"
      value={id}
      onchange={({ currentTarget: { value } }) => client.run((worker) => worker.open(value))}
    >
      {#each titles as title (title.id)}<option value={title.id}>{title.name}</option>{/each}
    </select>
  {/if}
  <button onclick={() => (dialog = 'new')}><Plus />New survey</button>
  <FileButton label="Import" multiple onfiles={(files) => importFiles(files, false)} />
  <button onclick={openFolder}><FolderTree />Open a folder</button>
  {#if id}
    <FileButton label="Add a file" multiple onfiles={(files) => importFiles(files, true)} />
    <button onclick={() => (dialog = 'export')}><Download />Export</button>
    <span class="grow"></span>
    <button class="quiet" title="Ctrl+Z" disabled={!canUndo} onclick={() => step('undo')}>
      <Undo />Undo
    </button>
    <button class="quiet" title="Ctrl+Y" disabled={!canRedo} onclick={() => step('redo')}>
      <Redo />Redo
    </button>
    <button
      class="quiet"
      onclick={() => discardWithUndo(name, [{ store: 'surveys', id }]).catch(tellFailure)}
    >
      <Trash />Delete survey
    </button>
  {/if}
</div>
{#if client.question}
  {#key client.question}<JoinDialog {client} question={client.question} />{/key}
{:else if dialog === 'export'}
  <ExportDialog
    {client}
    {name}
    hasFixes={overview.counts.fixes > 0}
    onclose={() => (dialog = undefined)}
  />
{:else if dialog === 'new'}
  <TextDialog
    title="New survey"
    label="Cave name"
    hint="Shots go to the survey that is open."
    onanswer={(text) => client.call((worker) => worker.create(text.trim() || 'New cave'))}
    onclose={() => (dialog = undefined)}
  />
{/if}

<style>
  select {
    font-weight: 620;
  }
</style>
