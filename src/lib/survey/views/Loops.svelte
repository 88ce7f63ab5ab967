<script lang="ts">
  import { fixed } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Empty from '$lib/ui/Empty.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { SurveyClient } from './survey-client.svelte';

  interface Props {
    client: SurveyClient;
    count: number;
    /** With the rows of the loop that is shown. */
    onloop: (rows: number[]) => void;
    onshow: (row: number) => void;
  }
  const { client, count, onloop, onshow }: Props = $props();

  const COLUMNS = [
    { label: 'Closed by', width: 12, grows: true },
    { label: 'Length (m)', width: 9, isNumber: true },
    { label: 'Misclosure (m)', width: 12, isNumber: true },
    { label: '%', width: 4, isNumber: true },
    { label: 'Deviations', width: 9, isNumber: true },
    { label: 'Verdict', width: 9 },
  ];
  const STATIONS_LISTED = 40;

  let chosen = $state(0);
  const selected = $derived(Math.max(0, Math.min(chosen, count - 1)));
  const loop = answerTo(() => client.ask((worker) => worker.loop(selected)));
  $effect(() => onloop(loop.value?.rows ?? []));
</script>

{#if count === 0}
  <Empty title="No loops">
    Where a leg returns to a known station, pick it in the book and press <kbd>T</kbd> to tie it in.
  </Empty>
{:else}
  <Panel flush>
    <DataTable
      label="Loops, worst first"
      columns={COLUMNS}
      {count}
      rows={(first, length) => client.ask((worker) => worker.loops(first, length))}
      {selected}
      onselect={(index) => (chosen = index)}
      visibleRows={7}
    >
      {#snippet cell(cells: string[], column: number)}
        {#if column < COLUMNS.length - 1}{cells[column]}{:else}<Badge
            tone={cells[column] === 'bad' ? 'error' : 'ok'}
          >
            {cells[column]}
          </Badge>{/if}
      {/snippet}
    </DataTable>
  </Panel>
  {#if loop.value}
    {@const { stations, facts, isBad, suspects } = loop.value}
    {#each suspects as { row, text, remainingM, remedy }, i (i)}
      <Notice tone={i === 0 ? 'warning' : 'note'}>
        {i === 0 ? 'Most likely:' : 'Or:'}
        {text} The loop would then miss by {fixed(remainingM, 2)} m.
        {#snippet actions()}
          <button onclick={() => onshow(row)}>Show</button>
          <button onclick={() => client.edit(remedy)}>Correct it</button>
        {/snippet}
      </Notice>
    {:else}
      {#if isBad}
        <Notice tone="warning">
          No single blunder explains this loop. Check the declination of its trips, and its sensors
          for magnetic disturbance.
        </Notice>
      {/if}
    {/each}
    <Facts {facts} />
    <p class="muted small">
      {stations.slice(0, STATIONS_LISTED).join(' – ')} – {stations.length > STATIONS_LISTED
        ? '…'
        : stations[0]}
    </p>
  {/if}
{/if}
