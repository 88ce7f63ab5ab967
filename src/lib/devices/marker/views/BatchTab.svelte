<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { datedName } from '$lib/instrument/backup/file';
  import { localTime } from '$lib/instrument/clock';
  import ActionRow from '$lib/instrument/views/ActionRow.svelte';
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import { storedUnder } from '$lib/instrument/views/live-records.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { counted, grouped } from '$lib/text/numbers';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import { download } from '$lib/ui/download';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import {
    BATCH_ID,
    batches,
    outcomeOf,
    progresses,
    recordOf,
    type Batch,
    type BatchProgress,
  } from '../batch/store';
  import type { MarkerState, MarkerTasks } from '../driver';
  import { start, stop } from '../model/settings';
  import BatchSetup from './BatchSetup.svelte';

  const { connection }: DeviceViewProps = $props();
  const tasks = $derived(connection.tasks<MarkerTasks>());

  const attempt = new Attempt();
  const [storedBatch, storedProgress] = [
    storedUnder(batches, () => BATCH_ID),
    storedUnder(progresses, () => BATCH_ID),
  ];
  const batch = $derived(storedBatch.all.at(0));
  const progress = $derived(storedProgress.all.at(0));
  const feeder = $derived(connection.own<MarkerState>()?.batch);
  const isRunning = $derived(connection.isOpen && feeder?.isRunning === true);
  const sent = $derived(batch && progress ? Math.floor(progress.cells / batch.fields.length) : 0);
  const isDone = $derived(sent === batch?.rows.length);

  function cellsOf(all: Batch, now: BatchProgress, row: number): string[] {
    const isInHand = isRunning && row === sent;
    const time = now.takenAtMs[row] ? localTime(now.takenAtMs[row]).slice(11) : '';
    return [
      String(all.firstRow + row),
      isInHand ? 'Next' : outcomeOf(all, now, row),
      time,
      ...all.rows[row],
    ];
  }

  function close({ name }: Batch): Promise<void> {
    const selections = [
      { store: 'recordings', id: BATCH_ID },
      { store: 'settings', id: BATCH_ID },
    ] as const;
    return attempt.run(() => discardWithUndo(`The batch ${name}, with its record,`, selections));
  }
</script>

{#if batch && progress}
  {@const column = progress.cells % batch.fields.length}
  {#if progress.isInDoubt && !isRunning}
    <Notice tone="warning">
      <div class="stack">
        <p>
          <strong>Did the marker take row {batch.firstRow + sent}?</strong>
          "{batch.rows[sent][column]}" was sent to field {batch.fields[column]}, but no reply came.
          Let the FIFO run empty, and see whether the last part bears this text.
        </p>
        <div class="row">
          <button
            disabled={!connection.isOpen}
            onclick={() => attempt.run(() => tasks.settleBatch(true))}
          >
            It has it: go on to the next
          </button>
          <button
            disabled={!connection.isOpen}
            onclick={() => attempt.run(() => tasks.settleBatch(false))}
          >
            It does not: send it again
          </button>
        </div>
      </div>
    </Notice>
  {/if}
  {#if feeder?.problem}<Notice tone="error">{feeder.problem}</Notice>{/if}
  <div class="with-side">
    <Panel title={batch.name} flush>
      {#snippet actions()}
        <button
          onclick={() =>
            download(
              datedName('marker', 'batch', Date.now(), 'csv'),
              new Blob([...recordOf(batch, progress)]),
            )}
        >
          <Download />Save the record
        </button>
        <button class="quiet" disabled={isRunning} onclick={() => close(batch)}>
          Close the batch
        </button>
      {/snippet}
      <DataTable
        label="Record of the batch"
        columns={[
          { label: 'Row', width: 5, isNumber: true },
          { label: 'Outcome', width: 20 },
          { label: 'Sent', width: 8 },
          ...batch.headings.map((label) => ({ label, width: 14, grows: true })),
        ]}
        count={batch?.rows.length ?? 0}
        visibleRows={10}
        selected={isDone ? undefined : sent}
        rows={(first, count) =>
          batch && progress
            ? batch.rows
                .slice(first, first + count)
                .map((_, i) => cellsOf(batch, progress, first + i))
            : []}
      />
    </Panel>
    <Panel
      title={isDone
        ? 'Every row is sent'
        : !isRunning
          ? 'Paused'
          : feeder?.isWaiting
            ? 'The FIFO is full'
            : 'Sending'}
    >
      <Progress
        label="{grouped(sent)} of {counted(batch.rows.length, 'row')} sent"
        fraction={sent / batch.rows.length}
      />
      {#if isRunning}
        <button onclick={() => attempt.run(() => tasks.pauseBatch())}>Pause</button>
      {:else if !isDone}
        <button
          class="primary"
          disabled={!connection.isArmed}
          onclick={() => attempt.run(() => tasks.resumeBatch())}
        >
          Resume
        </button>
      {/if}
      <Outcome
        {attempt}
        help={isRunning || isDone || connection.isArmed
          ? 'Rows in the FIFO are marked while the marker is in printing mode, also during a pause.'
          : 'Connect and arm to go on.'}
      />
      <ActionRow {connection} id="start" row={start} />
      <ActionRow {connection} id="stop" row={stop} />
    </Panel>
  </div>
{:else}
  <BatchSetup {connection} />
{/if}
