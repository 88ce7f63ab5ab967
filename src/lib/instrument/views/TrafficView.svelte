<script lang="ts">
  import type { Snippet } from 'svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { showBytes, type TrafficCounts, type TrafficRow } from '../traffic';

  interface Props {
    counts: TrafficCounts;
    rows: (first: number, count: number, withReads: boolean) => Promise<TrafficRow[]>;
    isText?: boolean;
    /** More controls for the heading. */
    tools?: Snippet;
  }
  const { counts, rows, isText, tools }: Props = $props();

  const COLUMNS = [
    { label: 'Time', width: 12 },
    { label: 'Way', width: 4 },
    { label: 'Meaning', width: 40, grows: true },
    { label: 'Bytes', width: 34, grows: true },
  ];

  let withReads = $state(true);
  let picked = $state.raw<{ index: number; row: TrafficRow }>();

  const timeOf = (timeMs: number): string =>
    new Date(timeMs).toLocaleTimeString('en-GB', {
      hour: '2-digit',
      minute: '2-digit',
      second: '2-digit',
      fractionalSecondDigits: 3,
    });
</script>

<div class="with-side">
  <Panel title="Traffic" flush>
    {#snippet actions()}
      <label>
        <input type="checkbox" bind:checked={withReads} onchange={() => (picked = undefined)} />
        Show reads
      </label>
      {@render tools?.()}
    {/snippet}
    <DataTable
      label="Traffic"
      columns={COLUMNS}
      count={withReads ? counts.all : counts.withoutReads}
      rows={(first, count) => (counts.ever > 0 ? rows(first, count, withReads) : [])}
      selected={picked?.index}
      onselect={(index, row) => (picked = row && { index, row })}
      follow={!picked}
      visibleRows={16}
      mono
    >
      {#snippet cell({ timeMs, direction, kind, summary, text }: TrafficRow, column: number)}
        <span class:bad={kind === 'noise' || kind === 'damaged'}>
          {[timeOf(timeMs), direction === 'sent' ? 'out' : 'in', summary, text][column]}
        </span>
      {/snippet}
    </DataTable>
  </Panel>
  <Panel title="Frame">
    {#snippet actions()}
      {#if picked}
        <button class="quiet" onclick={() => (picked = undefined)}>Follow the log</button>
      {/if}
    {/snippet}
    {#if picked}
      {@const { summary, text, fields, bytes } = picked.row}
      <p>{summary}</p>
      <p class="mono">{text}</p>
      <table>
        <tbody>
          {#each fields as { label, value, offset, length }, i (i)}
            <tr>
              <th scope="row">{label}</th>
              <td class="mono">{showBytes(bytes.subarray(offset, offset + length), isText)}</td>
              <td>{value}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    {:else}
      <p class="muted">Pick a row to see its fields. The log holds still while you look.</p>
    {/if}
  </Panel>
</div>

<style>
  .bad {
    color: var(--error);
  }
  th {
    color: var(--muted);
    font-weight: 400;
  }
</style>
