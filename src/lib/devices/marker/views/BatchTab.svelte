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
    isFinished,
    outcomeOf,
    progresses,
    recordOf,
    type Batch,
    type BatchProgress,
  } from '../batch/store';
  import type { MarkerState, MarkerTasks } from '../driver';
  import { start, stop } from '../model/settings';
  import BatchQuestion from './BatchQuestion.svelte';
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
  const marked = $derived(progress?.tally?.marked ?? 0);
  const isDone = $derived(progress !== undefined && isFinished(progress));
  const isSent = $derived(sent === batch?.rows.length);
  /** Over the network, Resume can ask each field's FIFO. */
  const canLook = $derived(connection.optionsInForce.transport !== 'serial');
  const isAsking = $derived(
    !isRunning &&
      !isDone &&
      (progress?.question !== undefined || (progress?.isInDoubt && !canLook)),
  );
  const title = $derived.by(() => {
    if (isDone) return 'Every part is marked';
    if (isAsking) return 'Halted';
    if (isSent) return 'Every row is sent';
    if (!isRunning) return 'Paused';
    return feeder?.isWaiting ? 'The FIFO is full' : 'Sending';
  });

  function cellsOf(all: Batch, now: BatchProgress, row: number): string[] {
    const isInHand = isRunning && row === sent;
    const time = now.takenAtMs[row] ? localTime(now.takenAtMs[row]).slice(11) : '';
    return [
      String(all.firstRow + row),
      row < marked ? 'Marked' : isInHand ? 'Next' : outcomeOf(all, now, row),
      time,
      ...all.rows[row],
    ];
  }

  function close({ name }: Batch): Promise<void> {
    const selections = [
      { store: 'recordings', id: BATCH_ID },
      { store: 'settings', id: BATCH_ID },
    ] as const;
    const isEmptied = !isDone && connection.isOpen;
    const question = {
      title: 'Close the batch before its end?',
      text: isEmptied
        ? `${counted(marked, 'part')} marked. The rows that wait in the FIFO are taken out, and are not marked.`
        : 'The marker is not connected, so rows may still wait in its FIFO, and be marked with no record.',
      action: 'Close the batch',
    };
    return attempt.run(
      async () => {
        if (isEmptied) await tasks.abandonBatch();
        await discardWithUndo(`The batch ${name}, with its record,`, selections);
      },
      isDone ? undefined : question,
    );
  }
</script>

{#if batch && progress}
  {#if isAsking}
    <BatchQuestion {connection} {batch} {progress} />
  {:else if progress.isInDoubt && !isRunning && !isDone}
    <Notice tone="warning">
      The reply to row {batch.firstRow + sent} was lost. Resume asks each field's FIFO what it holds.
    </Notice>
  {/if}
  {#if feeder?.problem && feeder.problem !== progress.question && !isDone}
    <Notice tone="error">{feeder.problem}</Notice>
  {/if}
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
        selected={isDone ? undefined : marked}
        rows={(first, count) =>
          batch && progress
            ? batch.rows
                .slice(first, first + count)
                .map((_, i) => cellsOf(batch, progress, first + i))
            : []}
      />
    </Panel>
    <Panel {title}>
      <Progress
        label="{grouped(marked)} of {counted(batch.rows.length, 'part')} marked"
        fraction={marked / batch.rows.length}
      />
      <p class="muted small figures">
        {grouped(sent)} of {counted(batch.rows.length, 'row')} sent.
        {#each batch.fixed ?? [] as { field, text } (field)}Field {field} gets "{text}" with each.
        {/each}
      </p>
      {#if isRunning}
        <button onclick={() => attempt.run(() => tasks.pauseBatch())}>Pause</button>
      {:else if !isDone && !isAsking && (!isSent || batch.fixed?.length)}
        <button
          class:primary={!isSent}
          disabled={!connection.isArmed}
          onclick={() => attempt.run(() => tasks.resumeBatch())}
        >
          Resume
        </button>
      {/if}
      <Outcome
        {attempt}
        help={isDone
          ? 'The FIFO stays on and empty, so that no part can get the last row again.'
          : isRunning || connection.isArmed
            ? 'Rows in the FIFO are marked while the marker is in printing mode, also during a pause.'
            : 'Connect and arm to go on.'}
      />
      {#if !isDone}
        <ActionRow
          {connection}
          id="start"
          row={{
            ...start,
            help: 'One mark at each trigger. Zero marks is to the end of the batch.',
          }}
        />
        <ActionRow {connection} id="stop" row={stop} />
      {/if}
    </Panel>
  </div>
{:else}
  <BatchSetup {connection} />
{/if}
