<!-- The open survey: its map, and beside it all that can be read and changed. -->
<script lang="ts">
  import { counted, grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Empty from '$lib/ui/Empty.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import { PRACTICE_ID } from '../worker/shot-store';
  import type { Overview } from '../worker/survey-worker';
  import BookTable from './BookTable.svelte';
  import Calibration from './Calibration.svelte';
  import CaveMap from './CaveMap.svelte';
  import type { Cavway } from './cavway.svelte';
  import Journal from './Journal.svelte';
  import Loops from './Loops.svelte';
  import Place from './Place.svelte';
  import RowPanel from './RowPanel.svelte';
  import Sensors from './Sensors.svelte';
  import Trips from './Trips.svelte';
  import TypedShot from './TypedShot.svelte';

  const { cavway, overview }: { cavway: Cavway; overview: Overview } = $props();
  const { client } = $derived(cavway);
  const { id, totals, counts, trips } = $derived(overview);

  let tab = $state<'book' | 'loops' | 'trips' | 'place' | 'sensors' | 'shots' | 'calibration'>(
    'book',
  );
  let loopRows = $state.raw<number[]>([]);
  const drawing = answerTo(() => client.ask((worker) => worker.drawing()));
  const marked = $derived.by(() => {
    const { first, last } = client.range ?? { first: 0, last: -1 };
    return tab === 'loops'
      ? loopRows
      : Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });

  function show(row: number | undefined): void {
    client.pick(row);
    if (row !== undefined) tab = 'book';
  }

  async function find(station: string): Promise<void> {
    const row = await client.call((worker) => worker.find(station));
    if (row !== undefined) show(row);
    else if (station) tell('note', `No leg reaches a station ${station}.`);
  }
</script>

{#if counts.badLoops > 0 && tab !== 'loops'}
  <Notice tone="warning">
    {counted(counts.badLoops, 'loop closes', 'loops close')} badly, and the map draws {counts.badLoops ===
    1
      ? 'it'
      : 'them'} dashed.
    {#snippet actions()}<button onclick={() => (tab = 'loops')}>Find the blunder</button>{/snippet}
  </Notice>
{/if}
{#if id === PRACTICE_ID && totals.legs > 0 && totals.loops === 0}
  <Notice>
    The last leg of this practice trip returns to station 3. Pick it and tie it in, to see whether
    the loop closes.
  </Notice>
{/if}
{#if counts.pieces > 1}
  <Notice tone="warning">
    The survey is in {counts.pieces} pieces that no leg joins, all drawn from one point. Check the station
    names, or equate or fix them under Place.
  </Notice>
{/if}
{#if overview.coarseness > 1 && tab === 'loops'}
  <Notice>
    The loops miss by about {grouped(overview.coarseness, 1)} times as much as the trips' accuracy allows,
    so each is judged against the others. Set the accuracy under Trips.
  </Notice>
{/if}
{#if overview.hasMixedNorths}
  <Notice tone="warning">
    Some trips have a declination and some do not, so they are turned against each other. Set it
    under Trips.
  </Notice>
{/if}

<div class:with-side={counts.rows > 0} style:--side="min(43rem, 56%)">
  {#if drawing.value && counts.rows > 0}
    <div class="stack map">
      {#key id}<CaveMap
          drawing={drawing.value}
          {marked}
          onpick={show}
          describe={(names) => client.ask((worker) => worker.stations(names))}
        />{/key}
      <Facts
        headline
        facts={[
          ['Length', `${grouped(totals.lengthM, 2)} m`],
          ['Depth', `${grouped(totals.depthM, 2)} m`],
          ['Extent, E–W × N–S', `${grouped(totals.eastWestM)} × ${grouped(totals.northSouthM)} m`],
          ['Legs', grouped(totals.legs)],
        ]}
      />
    </div>
  {:else if counts.rows > 0}
    <div></div>
  {/if}
  <Tabs
    label="Parts of the survey"
    bind:selected={tab}
    tabs={[
      { id: 'book', label: 'Book' },
      { id: 'loops', label: 'Loops', count: Math.max(totals.loops, counts.loops) },
      { id: 'trips', label: 'Trips', count: trips.length },
      { id: 'place', label: 'Place' },
      { id: 'sensors', label: 'Sensors' },
      { id: 'shots', label: 'Shots', count: counts.journal },
      { id: 'calibration', label: 'Calibration' },
    ]}
  >
    {#key id}
      {#if tab === 'book'}
        {#if counts.rows > 0}
          <BookTable {client} count={counts.rows} />
          <RowPanel {client} />
          <label>
            Find a station
            <input size="8" onchange={({ currentTarget }) => find(currentTarget.value.trim())} />
          </label>
        {:else}
          <Empty title="No shots yet">
            Switch the X1 on and connect: unsent shots come by themselves. Or import a survey, or
            drop one here.
          </Empty>
        {/if}
        <TypedShot {client} />
      {:else if tab === 'loops'}
        <Loops {client} count={counts.loops} onloop={(rows) => (loopRows = rows)} onshow={show} />
      {:else if tab === 'trips'}
        <Trips {client} {overview} />
      {:else if tab === 'place'}
        <Place {client} {overview} />
      {:else if tab === 'sensors'}
        <Sensors {client} {trips} />
      {:else if tab === 'shots'}
        <Journal {client} count={counts.journal} />
      {:else}
        <Calibration {cavway} />
      {/if}
    {/key}
  </Tabs>
</div>

<style>
  @media (min-width: 60.01rem) {
    .map {
      position: sticky;
      top: 4rem;
    }
  }
</style>
