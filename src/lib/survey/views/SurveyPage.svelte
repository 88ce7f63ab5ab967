<!-- It takes the whole window: a bar, the map with the book beside or over it, and the last shot. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { counted, grouped } from '$lib/text/numbers';
  import { fragment } from '$lib/ui/address';
  import { claimDrops } from '$lib/ui/drops';
  import { onLinkedRecord } from '$lib/ui/linked-record';
  import Notice from '$lib/ui/Notice.svelte';
  import { preference, setPreference } from '$lib/ui/preferences';
  import Progress from '$lib/ui/Progress.svelte';
  import { onTrial } from '$lib/ui/trial';
  import type { Cavway } from './cavway.svelte';
  import { handed } from './handed';
  import type { Sketching } from './sketching.svelte';
  import StatusBar from './StatusBar.svelte';
  import SurveyBar from './SurveyBar.svelte';
  import Workspace from './Workspace.svelte';

  const { cavway, sketching }: { cavway: Cavway; sketching: Sketching } = $props();
  const { client, phase } = $derived(cavway);
  const { problem, silence, oddPackets, lineErrors, history } = $derived(cavway.state);

  /** Only a wide screen has room for the book beside the map. */
  const hasRoom = matchMedia('(min-width: 60.01rem) and (min-height: 30.01rem)').matches;
  let isBookOpen = $state(hasRoom && preference('survey-book') !== 'closed');

  function toggleBook(): void {
    isBookOpen = !isBookOpen;
    if (hasRoom) setPreference('survey-book', isBookOpen ? 'open' : 'closed');
  }

  onTrial(() => cavway.trySimulator());
  onLinkedRecord('open', (id) => client.run((worker) => worker.open(id)));
  onMount(() => {
    client.start();
    for (const { name, survey, warnings } of handed.splice(0))
      void client.take(name, survey, warnings);
    if (fragment() === 'resume') void cavway.resume();
    return claimDrops(async (files) => (await client.import(files)).map(({ file }) => file));
  });
</script>

<svelte:head><title>Survey · Fieldbeam</title></svelte:head>

<div class="survey" class:mapped={!isBookOpen}>
  <h1 class="unseen">Survey</h1>
  {#if client.overview}
    <SurveyBar {cavway} {sketching} overview={client.overview} {isBookOpen} onbook={toggleBook} />
  {/if}
  <div class="notices">
    {#if phase === 'connected'}
      {#if problem}<Notice tone="error">{problem}</Notice>{/if}
      {#if silence}<Notice tone="warning">{silence}</Notice>{/if}
      {#if oddPackets}
        <Notice tone="warning">
          {counted(oddPackets, 'packet')} from the X1 made no shot, and went into no survey. Shots lists
          it. Check that no leg is missing.
        </Notice>
      {/if}
      {#if lineErrors}
        <Notice tone="warning">
          {counted(lineErrors, 'line error')} so far. Check the USB cable.
        </Notice>
      {/if}
      {#if history}
        <div class="history">
          <Progress
            label="History: {grouped(history.done)} of {history.total
              ? grouped(history.total)
              : '…'}"
            fraction={history.total ? history.done / history.total : undefined}
            oncancel={() => client.run((worker) => worker.cancelHistory())}
          />
        </div>
      {/if}
    {:else if phase === 'waiting'}
      <Notice>
        {cavway.cause} Waiting for {cavway.name}: it reconnects by itself once it is awake. If it
        does not, connect it again.
        {#snippet actions()}<button onclick={() => cavway.disconnect()}>
            Stop waiting
          </button>{/snippet}
      </Notice>
    {:else if cavway.cause}
      <Notice tone="error">
        {cavway.cause}
        {#snippet actions()}<button onclick={() => (cavway.cause = undefined)}>
            Close
          </button>{/snippet}
      </Notice>
    {/if}
    {#if client.overview?.problem}<Notice tone="error">{client.overview.problem}</Notice>{/if}
    {#if sketching.problem}
      <Notice tone="error">
        The last strokes are not stored. {sketching.problem}
        {#snippet actions()}
          <button onclick={() => sketching.store()}>Try again</button>
          <button onclick={() => sketching.discard()}>Discard them</button>
        {/snippet}
      </Notice>
    {/if}
  </div>
  <div class="work">
    {#if client.overview}
      <Workspace {cavway} {sketching} overview={client.overview} bind:isBookOpen />
    {/if}
  </div>
  <StatusBar {cavway} overview={client.overview} />
</div>

<style>
  .survey {
    display: flex;
    flex-direction: column;
    height: 100%;
    /* Two quick taps on a button are two presses, and no zoom. */
    touch-action: manipulation;
  }
  .work {
    flex: 1;
    min-height: 0;
  }
  .notices {
    flex: none;
    max-height: 35%;
    overflow: auto;
  }
  .history {
    padding: var(--space-2);
  }
  @media screen {
    :global(body:has(.survey)) {
      display: flex;
      flex-direction: column;
      height: 100dvh;
    }
    /* A drag that slips off the map must not reload the page. */
    :global(html:has(.survey)) {
      overscroll-behavior: none;
    }
    :global(body:has(.survey) #app) {
      display: contents;
    }
  }
  :global(body:has(.survey) main) {
    flex: 1;
    width: 100%;
    max-width: none;
    min-height: 0;
    padding: 0;
  }
  /* The reminder to export stands below the last shot. On a phone it comes with the book. */
  :global(body:has(.survey) aside[aria-label='Reminder']) {
    flex: none;
    height: auto;
    margin-top: 0;
  }
  @media (max-width: 40rem) {
    :global(body:has(.survey.mapped) aside[aria-label='Reminder']) {
      display: none;
    }
  }
  @media (max-height: 30rem) {
    :global(body:has(.survey) aside[aria-label='Reminder']) {
      display: none;
    }
  }
  /* Messages keep clear of the last shot and of the pens. */
  :global(body:has(.survey) .messages) {
    bottom: 4.5rem;
  }
  @media (max-width: 40rem) {
    :global(body:has(.survey) .messages) {
      inset: 10.5rem var(--space-4) auto auto;
    }
  }
  /* On a phone that lies on its side, the app's own bar comes and goes with the book. */
  @media (max-height: 30rem) {
    :global(body:has(.survey.mapped) .top > header) {
      display: none;
    }
  }
  /* For gloves. */
  @media (pointer: coarse) and (min-height: 30.01rem) {
    .survey {
      --control: 3rem;
    }
  }
</style>
