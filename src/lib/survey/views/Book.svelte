<!-- All of the open survey that is no map. -->
<script lang="ts">
  import { counted, grouped } from '$lib/text/numbers';
  import Facts from '$lib/ui/Facts.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import type { Overview } from '../worker/survey-worker';
  import BookTable from './BookTable.svelte';
  import Calibration from './Calibration.svelte';
  import type { Cavway } from './cavway.svelte';
  import Journal from './Journal.svelte';
  import Leads from './Leads.svelte';
  import Loops from './Loops.svelte';
  import Notebook from './Notebook.svelte';
  import Place from './Place.svelte';
  import RowPanel from './RowPanel.svelte';
  import Sensors from './Sensors.svelte';
  import Trips from './Trips.svelte';
  import TypedShot from './TypedShot.svelte';

  interface Props {
    cavway: Cavway;
    overview: Overview;
    /** With the rows of the loop that is shown. */
    onloop: (rows: number[]) => void;
    onstation: (name: string) => void;
  }
  const { cavway, overview, onloop, onstation }: Props = $props();
  const { client } = $derived(cavway);
  const { totals, counts, trips, leads, strayStrokes } = $derived(overview);
  const { part } = $derived(client);

  function show(row: number): void {
    client.pick(row);
    client.part = 'book';
  }

  async function find(station: string): Promise<void> {
    const row = await client.call((worker) => worker.find(station));
    if (row !== undefined) show(row);
    else if (station) tell('note', `No leg reaches a station ${station}.`);
  }
  let sought = $state('');
</script>

{#if counts.rows > 0}
  <div class="totals" class:aside={part === 'notebook'}>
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
{/if}
{#if counts.pieces > 1}
  <Notice tone="warning">
    The survey is in {counts.pieces} pieces that no leg joins, all drawn from one point. Check the station
    names, or equate or fix them under Place.
  </Notice>
{/if}
{#if overview.coarseness > 1 && part === 'loops'}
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
{#if strayStrokes > 0}
  <Notice tone="warning">
    {counted(strayStrokes, 'stroke is', 'strokes are')} kept and not drawn: the survey no longer has the
    stations. Put their legs back to see them.
  </Notice>
{/if}
<div class="parts">
  <Tabs
    label="Parts of the survey"
    bind:selected={client.part}
    tabs={[
      { id: 'book', label: 'Book' },
      { id: 'notebook', label: 'Typing' },
      { id: 'leads', label: 'Leads', count: leads.filter(({ isDone }) => !isDone).length },
      { id: 'loops', label: 'Loops', count: Math.max(totals.loops, counts.loops) },
      { id: 'trips', label: 'Trips', count: trips.length },
      { id: 'place', label: 'Place' },
      { id: 'sensors', label: 'Sensors' },
      { id: 'shots', label: 'Shots', count: counts.journal },
      { id: 'calibration', label: 'Calibration' },
    ]}
  >
    <!-- The notebook stays, because its first row may be what makes the survey. -->
    {#key part === 'notebook' || overview.id}
      {#if part === 'book'}
        {#if counts.rows > 0}
          <BookTable {client} count={counts.rows} />
          <RowPanel {client} />
          <div class="row">
            <label>
              Find a station
              <input size="8" bind:value={sought} onchange={() => find(sought.trim())} />
            </label>
            <button disabled={!sought.trim()} onclick={() => onstation(sought.trim())}>
              Open its menu
            </button>
          </div>
        {:else}
          <p class="muted">Legs and splays are listed here as they come.</p>
        {/if}
        <TypedShot {client} />
      {:else if part === 'notebook'}
        <Notebook {client} {trips} />
      {:else if part === 'leads'}
        <Leads {client} {leads} onshow={onstation} />
      {:else if part === 'loops'}
        <Loops {client} count={counts.loops} {onloop} onshow={show} />
      {:else if part === 'trips'}
        <Trips {client} {overview} />
      {:else if part === 'place'}
        <Place {client} {overview} />
      {:else if part === 'sensors'}
        <Sensors {client} {trips} />
      {:else if part === 'shots'}
        <Journal {client} count={counts.journal} />
      {:else}
        <Calibration {cavway} />
      {/if}
    {/key}
  </Tabs>
</div>

<style>
  .totals :global(dl) {
    column-gap: var(--space-4);
  }
  .parts :global([role='tablist']) {
    flex-wrap: nowrap;
    overflow-x: auto;
    scrollbar-width: thin;
  }
  .parts :global([role='tab']) {
    flex: 1 0 auto;
    gap: var(--space-1);
    padding: 0 0.4rem;
  }
  /* A phone's keyboard leaves little room. */
  @media (max-width: 60rem) {
    .aside {
      display: none;
    }
  }
  @media (max-height: 30rem) {
    .totals {
      order: 1;
    }
  }
</style>
