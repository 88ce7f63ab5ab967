<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { hex } from '$lib/bytes/hex';
  import { datedName } from '$lib/instrument/backup/file';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Fetched from '$lib/instrument/views/Fetched.svelte';
  import { csvTable } from '$lib/text/csv';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import type { RaycusTasks } from '../driver';
  import type { FaultRecord } from '../faults';
  import { inWords } from '../protocol';
  import { PARAMETERS } from '../settings';

  const { connection, tab }: DeviceViewProps = $props();
  const tasks = $derived(connection.tasks<RaycusTasks>());

  const STATE_COLUMNS = [
    { label: 'Id', width: 5 },
    { label: 'Unit', width: 4, isNumber: true },
    { label: 'Name', width: 24, grows: true },
    { label: 'Type', width: 14 },
    { label: 'Value', width: 24, grows: true },
  ];
  const FAULT_COLUMNS = [
    { label: 'No.', width: 4, isNumber: true },
    { label: 'Time', width: 17 },
    { label: 'Fault', width: 50, grows: true },
  ];
  const cellsOf = ({ number, time, faults }: FaultRecord): string[] => [
    String(number),
    time,
    faults.join('; '),
  ];

  function save(records: FaultRecord[]): void {
    const table = csvTable(['number', 'time', 'fault'], records.map(cellsOf));
    download(datedName('raycus', 'faults', Date.now(), 'csv'), new Blob([...table]));
  }
</script>

{#if tab === 'Parameters'}
  <Fetched {connection} title="What the laser reports" fetch={() => tasks.state()}>
    {#snippet children(all)}
      <DataTable
        label="Reported parameters"
        columns={STATE_COLUMNS}
        count={all.length}
        visibleRows={8}
        rows={(first, count) =>
          all
            .slice(first, first + count)
            .map((each) => [
              hex(each.id, 4),
              String(each.owner & 0xf),
              PARAMETERS.get(each.id)?.label ?? 'Not documented',
              each.type,
              inWords(each),
            ])}
      />
    {/snippet}
  </Fetched>
{:else if tab === 'Fault history'}
  <Fetched {connection} title="Fault history" fetch={() => tasks.faultHistory()}>
    {#snippet tools(records)}
      <button onclick={() => save(records)}><Download />Export CSV</button>
    {/snippet}
    {#snippet children(records)}
      {@const newestFirst = records.toSorted((a, b) => b.time.localeCompare(a.time))}
      {#if records.length === 0}
        <Empty title="No faults">The laser has recorded none.</Empty>
      {:else}
        <DataTable
          label="Fault history"
          columns={FAULT_COLUMNS}
          count={records.length}
          rows={(first, count) => newestFirst.slice(first, first + count).map(cellsOf)}
        />
      {/if}
    {/snippet}
  </Fetched>
{/if}
