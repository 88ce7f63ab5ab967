<!-- The open survey: its map, and the book that slides in with all that can be read and changed. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Empty from '$lib/ui/Empty.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import { PRACTICE_ID } from '../worker/shot-store';
  import type { Overview } from '../worker/survey-worker';
  import Book from './Book.svelte';
  import CaveMap from './CaveMap.svelte';
  import type { Cavway } from './cavway.svelte';
  import type { Sketching } from './sketching.svelte';
  import SketchTools from './SketchTools.svelte';
  import StationMenu from './StationMenu.svelte';
  import type { Part } from './survey-client.svelte';

  interface Props {
    cavway: Cavway;
    sketching: Sketching;
    overview: Overview;
    isBookOpen: boolean;
  }
  let { cavway, sketching, overview, isBookOpen = $bindable() }: Props = $props();
  const { client } = $derived(cavway);
  const { id, totals, counts, shapes, changes, leads, current } = $derived(overview);

  let loopRows = $state.raw<number[]>([]);
  let picked = $derived<string | undefined>((void id, undefined));
  let dismissed = $state('');
  let map = $state<CaveMap>();
  let widthPx = $state(0);
  let bookPx = $state(0);
  // A stroke moves no leg, so the drawing is not asked for again after one.
  const drawing = answerTo(() => (void shapes, client.drawing()));
  const station = answerTo(() => {
    const name = picked;
    return name === undefined ? undefined : client.ask((worker) => worker.station(name));
  });
  const isCovered = $derived(isBookOpen && bookPx >= widthPx);
  const marks = $derived.by(() => {
    const { first, last } = client.range ?? { first: 0, last: -1 };
    const rows = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    return {
      rows: client.part === 'loops' && isBookOpen ? loopRows : rows,
      pinned: station.value ? [station.value.number] : [],
      leads: leads.flatMap(({ number, isDone }) => (isDone ? [] : (number ?? []))),
      current: current.number,
    };
  });
  const advice = $derived(
    counts.badLoops > 0
      ? `${counted(counts.badLoops, 'loop closes', 'loops close')} badly (dashed).`
      : id === PRACTICE_ID && totals.legs > 0 && totals.loops === 0
        ? 'For practice, tap station 3 and tie the last leg in.'
        : '',
  );

  function open(part: Part): void {
    [client.part, isBookOpen] = [part, true];
  }

  function ontap(name: string | undefined, row: number | undefined): void {
    picked = name;
    client.pick(name === undefined || (isBookOpen && client.part === 'book') ? row : undefined);
    if (name === undefined && row !== undefined && client.part !== 'notebook') client.part = 'book';
  }

  function show(name: string): void {
    picked = name;
    if (isCovered) isBookOpen = false;
  }

  function withStation(use: (name: string) => void): () => void {
    return () => {
      if (station.value) use(station.value.name);
      picked = undefined;
    };
  }
</script>

<div class="workspace" bind:clientWidth={widthPx}>
  <div class="map" inert={isCovered}>
    {#if drawing.value && counts.rows > 0}
      {#key id}<CaveMap
          bind:this={map}
          drawing={drawing.value}
          describe={(names) => client.ask((worker) => worker.stations(names))}
          inkOf={(view, hidden) => (
            void changes,
            client.call((worker) => worker.ink(view, hidden))
          )}
          {marks}
          {sketching}
          {ontap}
        >
          {#snippet head()}
            {#if advice && advice !== dismissed && !(isBookOpen && client.part === 'loops')}
              <div class="advice small">
                <Notice tone={counts.badLoops > 0 ? 'warning' : 'note'}>
                  {advice}
                  {#if counts.badLoops > 0}
                    <button class="link" onclick={() => open('loops')}>Find the blunder</button>
                  {/if}
                </Notice>
                <button
                  class="quiet"
                  aria-label="Put this away"
                  onclick={() => (dismissed = advice)}
                >
                  <X />
                </button>
              </div>
            {/if}
          {/snippet}
          {#snippet foot(kind)}
            {#if station.value}
              {#key station.value.name}
                <StationMenu
                  {client}
                  {leads}
                  station={station.value}
                  onpick={(name) => (picked = name)}
                  onsection={kind === '3d'
                    ? undefined
                    : withStation((name) => sketching.choose('section', name))}
                  onmeasure={withStation((name) => map?.measure(name))}
                />
              {/key}
            {:else if kind !== '3d'}
              <SketchTools {sketching} />
            {/if}
          {/snippet}
        </CaveMap>{/key}
    {:else if counts.rows === 0}
      <div class="stack start">
        <Empty title="No shots yet">
          Switch the X1 on and connect: unsent shots come by themselves. Or type them, import a
          survey from the File menu, or drop one here.
          {#snippet actions()}<button onclick={() => open('notebook')}>
              Type tape and compass
            </button>{/snippet}
        </Empty>
        <SafetyNote />
      </div>
    {/if}
  </div>
  {#if isBookOpen}
    <div class="stack book" bind:offsetWidth={bookPx}>
      <Book {cavway} {overview} onloop={(rows) => (loopRows = rows)} onstation={show} />
    </div>
  {/if}
</div>

<style>
  .workspace {
    position: relative;
    display: flex;
    height: 100%;
    overflow: clip;
  }
  .map {
    flex: 1;
    min-width: 0;
  }
  .start {
    justify-content: safe center;
    max-width: 36rem;
    height: 100%;
    margin: auto;
    padding: var(--space-3);
    overflow: auto;
    text-align: center;
  }
  .advice {
    position: relative;
    max-width: min(100%, 34rem);
  }
  .advice > :global(.notice) {
    min-height: var(--control);
    padding-right: var(--control);
  }
  .advice .quiet {
    position: absolute;
    inset: 0 0 0 auto;
    width: var(--control);
  }
  .book {
    position: relative;
    flex: none;
    width: min(38rem, 46%);
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    border-left: 1px solid var(--line);
    background: var(--page);
    animation: slide 0.15s ease-out;
  }
  .book > :global(*) {
    flex: none;
  }
  @media (max-width: 60rem) {
    .book {
      position: absolute;
      inset: 0 0 0 auto;
      width: min(100%, 36rem);
      padding-inline: var(--space-2);
    }
  }
  @keyframes slide {
    from {
      translate: 100% 0;
    }
  }
  @media (prefers-reduced-motion) {
    .book {
      animation: none;
    }
  }
</style>
