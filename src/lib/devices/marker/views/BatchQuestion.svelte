<!-- Asks for the last part that was marked. The FIFOs are then emptied, and filled from the next row. -->
<script lang="ts">
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { Connection } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { mostMarked, type Batch, type BatchProgress } from '../batch/store';
  import type { MarkerTasks } from '../driver';

  const {
    connection,
    batch,
    progress,
  }: { connection: Connection; batch: Batch; progress: BatchProgress } = $props();

  const attempt = new Attempt();
  let typedRow = $state<number>();
  const { firstRow, rows, fields } = $derived(batch);
  const inHand = $derived(Math.floor(progress.cells / fields.length));
  /** By the marker, if its count can be trusted. */
  const count = $derived(progress.tally?.zero === undefined ? undefined : progress.tally.marked);
  const marked = $derived(typedRow === undefined ? count : typedRow - firstRow + 1);
  const hasRunEmpty = $derived(progress.isInDoubt && count !== undefined && count >= inHand);
  const textOf = (done: number): string =>
    done === 0 ? 'no part is marked yet' : `the last part bears "${rows[done - 1]?.join(' · ')}"`;

  function settle(done: number, mayInsist = false): Promise<void> {
    const isInsisted = mayInsist && done !== count;
    const question = {
      title: `Go on at row ${firstRow + done}?`,
      text: `Only do so if ${textOf(done)}. ${count === undefined ? '' : `By the marker's count, ${textOf(count)}.`}`,
      action: 'Go on',
    };
    return attempt.run(
      () => connection.tasks<MarkerTasks>().settleBatch(done, isInsisted),
      isInsisted ? question : undefined,
    );
  }
</script>

<Notice tone="warning">
  <div class="stack">
    <p>
      <strong>Which part was marked last?</strong>
      {progress.question ?? `The reply to row ${firstRow + inHand} was lost.`}
      Stop marking between two parts, and look at the last one. Every FIFO is then emptied, and the batch
      goes on from the next row.
      {#if count !== undefined}By the marker's count, {textOf(count)}.{/if}
    </p>
    {#if hasRunEmpty}
      <p>Does the last part bear row {firstRow + inHand}, "{rows[inHand].join(' · ')}"?</p>
      <div class="row">
        <button disabled={!connection.isOpen} onclick={() => settle(inHand + 1)}>
          It has it: go on to the next
        </button>
        <button disabled={!connection.isOpen} onclick={() => settle(inHand)}>
          It does not: send it again
        </button>
      </div>
    {/if}
    <div class="row">
      <label>
        Last row marked ({firstRow - 1} for none)
        <NumberInput
          label="Last row marked"
          min={firstRow - 1}
          max={firstRow - 1 + mostMarked(progress, fields.length)}
          decimals={0}
          value={marked === undefined ? undefined : firstRow - 1 + marked}
          onchange={(row) => (typedRow = row)}
        />
      </label>
      <button
        disabled={!connection.isOpen || marked === undefined}
        onclick={() => settle(marked ?? 0, true)}
      >
        Go on after this row
      </button>
    </div>
    <Outcome {attempt} />
  </div>
</Notice>
