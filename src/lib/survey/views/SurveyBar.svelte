<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import Crosshair from '@lucide/svelte/icons/crosshair';
  import Download from '@lucide/svelte/icons/download';
  import Folder from '@lucide/svelte/icons/folder';
  import FolderTree from '@lucide/svelte/icons/folder-tree';
  import Plus from '@lucide/svelte/icons/plus';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Save from '@lucide/svelte/icons/save';
  import Share from '@lucide/svelte/icons/share-2';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { isClutter } from '$lib/inspection/clutter';
  import { checkFileCount } from '$lib/inspection/limits';
  import { discardWithUndo } from '$lib/ui/discard';
  import { download } from '$lib/ui/download';
  import FileButton from '$lib/ui/FileButton.svelte';
  import Menu from '$lib/ui/Menu.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import { fileNameOf } from '../files/common/targets';
  import type { Overview } from '../worker/survey-worker';
  import type { Cavway } from './cavway.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import InstrumentPanel from './InstrumentPanel.svelte';
  import JoinDialog from './JoinDialog.svelte';
  import { canShare, share, SURVEY_FILE_ENDING } from './send';
  import type { Sketching } from './sketching.svelte';
  import TextDialog from './TextDialog.svelte';

  interface Props {
    cavway: Cavway;
    sketching: Sketching;
    overview: Overview;
    isBookOpen: boolean;
    onbook: () => void;
  }
  const { cavway, sketching, overview, isBookOpen, onbook }: Props = $props();
  const { client } = $derived(cavway);
  const { id, name, titles, canUndo, canRedo } = $derived(overview);
  let dialog = $state<'new' | 'export'>();

  async function step(way: 'undo' | 'redo'): Promise<void> {
    await sketching.store();
    await client.run((worker) => worker.step(way));
  }

  async function send(way: (name: string, text: string) => unknown): Promise<void> {
    await sketching.store();
    await client.run(async (worker) =>
      way(fileNameOf(name, SURVEY_FILE_ENDING), await worker.file()),
    );
  }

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

<div class="bar">
  {#if id}
    <select
      aria-label="Survey"
      value={id}
      onchange={({ currentTarget: { value } }) => client.run((worker) => worker.open(value))}
    >
      {#each titles as title (title.id)}<option value={title.id}>{title.name}</option>{/each}
    </select>
  {/if}
  <Menu label="File" icon={Folder} closesOnClick>
    <button onclick={() => (dialog = 'new')}><Plus />New survey</button>
    <FileButton label="Import" multiple onfiles={(files) => importFiles(files, false)} />
    <button onclick={openFolder}><FolderTree />Open a folder</button>
    {#if id}
      <FileButton label="Add a file" multiple onfiles={(files) => importFiles(files, true)} />
      <hr />
      {#if canShare()}<button onclick={() => send(share)}><Share />Share the survey</button>{/if}
      <button onclick={() => send(download)}><Save />Save as one file</button>
      <button onclick={() => (dialog = 'export')}><Download />Export</button>
      <hr />
      <button onclick={() => discardWithUndo(name, [{ store: 'surveys', id }]).catch(tellFailure)}>
        <Trash />Delete survey
      </button>
    {/if}
  </Menu>
  <Menu label="Instrument" icon={Crosshair}><InstrumentPanel {cavway} /></Menu>
  <span class="grow"></span>
  <button class="quiet" title="Undo (Ctrl+Z)" disabled={!canUndo} onclick={() => step('undo')}>
    <Undo /><span class="word">Undo</span>
  </button>
  <button class="quiet" title="Redo (Ctrl+Y)" disabled={!canRedo} onclick={() => step('redo')}>
    <Redo /><span class="word">Redo</span>
  </button>
  <button aria-expanded={isBookOpen} class:primary={isBookOpen} onclick={onbook}>
    <BookOpen /><span class="word">Book</span>
  </button>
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
  .bar {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    padding: var(--space-1) var(--space-2);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  select {
    min-width: 0;
    max-width: 18rem;
    font-weight: 620;
    text-overflow: ellipsis;
  }
  .bar > :global(button) {
    flex: none;
    min-width: var(--control);
  }
  .bar > :global(button svg) {
    width: 1.25rem;
    height: 1.25rem;
  }
  @media (max-width: 36rem) {
    .bar {
      gap: 0;
    }
    .bar > :global(button) {
      padding: 0;
    }
    .bar :global(.word) {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
      white-space: nowrap;
    }
  }
</style>
