<script lang="ts">
  import Save from '@lucide/svelte/icons/save';
  import { onMount } from 'svelte';
  import { claimDrops } from '$lib/ui/drops';
  import Dialog from '$lib/ui/Dialog.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Page from '$lib/ui/Page.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import { onTrial } from '$lib/ui/trial';
  import Desk from './Desk.svelte';
  import MonitorPanel from './MonitorPanel.svelte';
  import { openFiles, saveShow } from './opening';
  import ProjectorBar from './ProjectorBar.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show }: { show: ShowClient } = $props();

  let isMonitor = $state(false);
  let isTimeline = $state(false);
  let savedAs = $state<string>();
  let opening: Promise<unknown> | undefined;

  onMount(() => claimDrops(drop));
  onTrial(async () => {
    if (show.connected.length === 0) await simulate();
  });

  /** Returns the files that are not for the desk. */
  async function open(files: File[]): Promise<File[]> {
    const work = openFiles(show, files);
    opening = work.catch(() => {});
    const { others, kind } = await work;
    if (kind && !show.isUnderWay) isMonitor = false;
    if (kind === 'music' && !show.isUnderWay) isTimeline = true;
    return others;
  }

  const refusalOf = ([{ name }]: File[]): string =>
    `${name} is no ILDA, IDN, SVG, sound or show file. Inspect it to see what it is.`;

  /** The desk is left for the inspector only while nothing can be lit, and only if none of the files was for it. */
  async function drop(files: File[]): Promise<File[]> {
    const others = await open(files);
    const isBusy = show.isUnderWay || show.outputs.some(({ isArmed }) => isArmed);
    if (others.length === 0 || (others.length === files.length && !isBusy)) return others;
    tell('warning', refusalOf(others));
    return [];
  }

  async function pick(files: File[]): Promise<void> {
    const others = await open(files);
    if (others.length > 0) show.failure = `${refusalOf(others)} ${show.failure}`;
  }

  async function simulate(): Promise<void> {
    // Otherwise the sample would take the place of a file that is on its way.
    await opening;
    show.selectedId = (await show.act((worker) => worker.useSimulator())) ?? 0;
  }

  function save(): void {
    void saveShow(show, savedAs?.trim() || show.timeline.value.name);
    savedAs = undefined;
  }
</script>

<div class="show" class:desk={!isMonitor}>
  <Page title="Show" lead={isMonitor ? 'Be a projector for other show software.' : undefined}>
    {#snippet actions()}
      {#if !isMonitor && show.outputs.length > 1}<ProjectorBar {show} />{/if}
      {#if !isMonitor}<button onclick={() => (savedAs = show.timeline.value.name)}>
          <Save />Save the show…
        </button>{/if}
      <button aria-pressed={!isMonitor} onclick={() => (isMonitor = false)}>Output</button>
      <button aria-pressed={isMonitor} onclick={() => (isMonitor = true)}>Monitor</button>
    {/snippet}
    {#if show.failure || show.loss}<Notice tone="error">{show.failure || show.loss}</Notice>{/if}
    {#if show.timeline.problem}<Notice tone="error">{show.timeline.problem}</Notice>{/if}
    {#if show.isSilenced}
      <Notice tone="warning">
        The sound card does not run, so the light goes on without sound. Click on the page, or check
        the sound output.
      </Notice>
    {/if}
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
    {#if show.doing}<Progress label={show.doing} oncancel={() => show.loader.cancel()} />{/if}
    {#if isMonitor}
      <MonitorPanel {show} />
    {:else if show.selected}
      <Desk {show} output={show.selected} bind:isTimeline onfiles={pick} onsimulate={simulate} />
    {/if}
    <SafetyNote />
  </Page>
</div>

{#if savedAs !== undefined}
  <Dialog title="Save the show" onclose={() => (savedAs = undefined)}>
    <label class="field">Name<input maxlength="60" bind:value={savedAs} /></label>
    <p class="muted small">
      One file holds the cues with their files, the timeline and the music. Zones, geometry and
      colour stay here, with their projectors.
    </p>
    {#snippet actions()}
      <button onclick={() => (savedAs = undefined)}>Cancel</button>
      <button class="primary" onclick={save}>Save</button>
    {/snippet}
  </Dialog>
{/if}

<style>
  /* One screen, with room left for the Stop bar, so that arming moves nothing out of sight. */
  @media (min-width: 70rem) {
    .desk {
      --reminder: 0rem;

      margin-block: calc(-1 * var(--space-2)) calc(var(--reminder) - 3rem);
    }
    :global(body:has(aside[aria-label='Reminder'])) .desk {
      --reminder: 2.25rem;
    }
    .desk > :global(.stack) {
      height: calc(100dvh - 7.25rem - var(--reminder));
      min-height: 36rem;
      gap: var(--space-2);
    }
    .desk > :global(.stack > header) {
      margin: 0;
    }
  }
</style>
