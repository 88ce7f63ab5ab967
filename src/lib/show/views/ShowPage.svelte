<script lang="ts">
  import { onMount } from 'svelte';
  import { claimDrops } from '$lib/ui/drops';
  import Notice from '$lib/ui/Notice.svelte';
  import Page from '$lib/ui/Page.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import { onTrial } from '$lib/ui/trial';
  import Finder from './Finder.svelte';
  import MonitorPanel from './MonitorPanel.svelte';
  import OutputControls from './OutputControls.svelte';
  import ProjectorBar from './ProjectorBar.svelte';
  import ProjectorPanel from './ProjectorPanel.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show }: { show: ShowClient } = $props();

  let isMonitor = $state(false);
  let isAdding = $state(false);

  onMount(() => claimDrops(open));
  onTrial(async () => {
    if (show.connected.length === 0) await simulate();
  });

  async function selectedId(): Promise<number> {
    return show.selected?.id ?? (await show.ask((worker) => worker.firstId()));
  }

  /** Takes the first show among the files, and returns the others. */
  async function open(files: File[]): Promise<File[]> {
    // This also starts the worker, since the page is given its carried files at once.
    const id = await selectedId();
    for (const file of files) {
      // A show that cannot be played has been told about, and is not passed on.
      if ((await show.act((worker) => worker.open([id], file))) === false) continue;
      isMonitor = false;
      return files.filter((other) => other !== file);
    }
    return files;
  }

  async function pick(files: File[]): Promise<void> {
    if ((await open(files)).length > 0) {
      show.failure = `${files[0].name} is no ILDA, IDN or SVG file. Inspect it to see what it is.`;
    }
  }

  async function simulate(): Promise<void> {
    isAdding = false;
    show.selectedId = (await show.act((worker) => worker.useSimulator())) ?? 0;
  }
</script>

<Page
  title="Show"
  lead={isMonitor
    ? 'Be a projector for other show software.'
    : 'Play files and live figures to IDN projectors.'}
>
  {#snippet actions()}
    <button aria-pressed={!isMonitor} onclick={() => (isMonitor = false)}>Output</button>
    <button aria-pressed={isMonitor} onclick={() => (isMonitor = true)}>Monitor</button>
  {/snippet}
  {#if show.failure || show.loss}<Notice tone="error">{show.failure || show.loss}</Notice>{/if}
  {#each show.outputs as { id, projector, problem, notice, isGuarding } (id)}
    {@const name = show.outputs.length > 1 && projector ? `${projector.name}: ` : ''}
    {#if problem}<Notice tone="error">{name}{problem}</Notice>{/if}
    {#if notice}<Notice>{name}{notice}</Notice>{/if}
    {#if isGuarding}
      <Notice tone="warning">
        {name}Standing beam: too much light falls on one small area, so the guard is blanking it.
      </Notice>
    {/if}
  {/each}
  {#if isMonitor}
    <MonitorPanel {show} />
  {:else if show.selected}
    {@const output = show.selected}
    {#if show.outputs.length > 1}<ProjectorBar {show} />{/if}
    <OutputControls {show} {output} onfiles={pick}>
      {#if output.projector}<ProjectorPanel
          {show}
          {output}
          onadd={() => (isAdding = !isAdding)}
        />{/if}
      {#if !output.projector || isAdding}
        <Panel title={output.projector ? 'Add a projector' : 'Projector'}>
          <Finder {show} onsimulate={simulate} onconnect={() => (isAdding = false)} />
        </Panel>
      {/if}
    </OutputControls>
  {/if}
  <SafetyNote />
</Page>
