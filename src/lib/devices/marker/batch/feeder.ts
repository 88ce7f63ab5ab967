import { Unavailable, type DriverHost } from '$lib/instrument/device';
import { pause } from '$lib/instrument/pause';
import { NoAnswer, type RequestQueue } from '$lib/instrument/queue';
import { messageOf } from '$lib/text/errors';
import type { Dialect } from '../model/dialect';
import { textBytes } from '../model/names';
import { printing } from '../model/settings';
import { sight, wasTaken, type Sighting } from './evidence';
import { BATCH_ID, batches, PROOF, progresses, type Batch, type BatchProgress } from './store';

export interface FeederState {
  isRunning: boolean;
  /** The FIFO is full, and the next row waits for a mark. */
  isWaiting?: boolean;
  /** Why it has paused by itself. */
  problem?: string;
}

const FULL_PAUSE_MS = 300;
const MOST_LOSSES = 3;
const NOT_ARMED = 'Arm the device first: a row in the FIFO may be marked at once.';

/** Feeds rows to the marker's FIFO, each exactly once. What it is about to send is stored first. */
export class Feeder {
  state: FeederState = { isRunning: false };
  readonly #marker: Dialect;
  readonly #queue: RequestQueue;
  readonly #host: DriverHost;
  #isPausing = false;

  constructor(marker: Dialect, queue: RequestQueue, host: DriverHost) {
    this.#marker = marker;
    this.#queue = queue;
    this.#host = host;
  }

  /** Empties the FIFO, which the user must have agreed to, and starts. */
  async begin(batch: Omit<Batch, 'id'>, isConfirmed: boolean): Promise<void> {
    const { fifo, longestText } = this.#marker;
    const { fields, rows, fifoSize, firstRow } = batch;
    if (!this.#queue.isArmed) throw new Error(NOT_ARMED);
    if (
      fields.length === 0 ||
      new Set(fields).size < fields.length ||
      fields.some((field) => field >= fifo.fields)
    ) {
      throw new Error(
        `Give each column that is marked a field of its own, from 0 to ${fifo.fields - 1}.`,
      );
    }
    for (const [row, cells] of rows.entries()) {
      try {
        for (const cell of cells) textBytes(cell, longestText);
      } catch (cause) {
        throw new Error(`Row ${firstRow + row}: ${messageOf(cause)}`, { cause });
      }
    }
    if (await batches.get(BATCH_ID)) throw new Error('There is a batch already. Close it first.');
    if (await this.#host.read(printing))
      throw new Error('Stop marking first: the FIFO is about to be emptied.');
    await fifo.resize(fifoSize, Math.max(...fields) + 1, { isConfirmed });
    const [proofs, takenAtMs] = [new Uint8Array(rows.length), new Float64Array(rows.length)];
    await progresses.put({ id: BATCH_ID, cells: 0, isInDoubt: false, proofs, takenAtMs });
    await batches.put({ ...batch, id: BATCH_ID });
    this.#host.note(`Batch ${batch.name} begun, with ${rows.length} rows`);
    await this.resume();
  }

  /** Resolves once it runs. */
  async resume(): Promise<void> {
    if (this.state.isRunning) return;
    if (!this.#queue.isArmed) throw new Error(NOT_ARMED);
    const stopped = this.#host.untilStop();
    [this.state, this.#isPausing] = [{ isRunning: true }, false];
    this.#run(stopped).then(
      () => (this.state = { isRunning: false }),
      (thrown: unknown) =>
        (this.state = {
          isRunning: false,
          problem: stopped.aborted && this.#queue.isOpen ? undefined : messageOf(thrown),
        }),
    );
  }

  /** The row in hand is finished first, unless the FIFO has no room for it. */
  pause(): void {
    this.#isPausing = true;
  }

  /** The user's answer about the cell that is in doubt. */
  async settle(isTaken: boolean): Promise<void> {
    const [batch, progress] = await this.#load();
    if (this.state.isRunning || !progress.isInDoubt) throw new Error('No row is in doubt.');
    await this.#conclude(batch, progress, isTaken ? PROOF.user : PROOF.none);
    this.state = { isRunning: false };
  }

  async #load(): Promise<[Batch, BatchProgress]> {
    const [batch, progress] = [await batches.get(BATCH_ID), await progresses.get(BATCH_ID)];
    if (!batch || !progress) throw new Error('There is no batch.');
    return [batch, progress];
  }

  async #run(stopped: AbortSignal): Promise<void> {
    const [batch, loaded] = await this.#load();
    const { fields, rows } = batch;
    await this.#refuseOtherFifo(batch);
    let progress = loaded.isInDoubt ? await this.#investigate(batch, loaded) : loaded;
    for (let losses = 0; progress.cells < rows.length * fields.length && !stopped.aborted;) {
      const [row, column] = [
        Math.floor(progress.cells / fields.length),
        progress.cells % fields.length,
      ];
      if (this.#isPausing && (column === 0 || this.state.isWaiting)) return;
      const before = await sight(this.#marker, fields[column]);
      const { cells } = progress;
      if (!before || before.fill < batch.fifoSize) {
        progress = await this.#change(progress, { isInDoubt: true });
        try {
          const isTaken =
            !stopped.aborted && (await this.#marker.writeText(fields[column], rows[row][column]));
          progress = await this.#conclude(
            batch,
            progress,
            isTaken ? PROOF.reply : PROOF.none,
          ).catch((cause: unknown) => {
            throw new NoAnswer(messageOf(cause), { cause });
          });
          losses = 0;
        } catch (thrown) {
          // Any other failure means that it was refused, or never left.
          if (!(thrown instanceof NoAnswer)) await this.#conclude(batch, progress, PROOF.none);
          if (!(thrown instanceof NoAnswer) || stopped.aborted) throw thrown;
          progress = await this.#investigate(batch, progress, before);
          if (progress.cells === cells && ++losses === MOST_LOSSES) throw thrown;
          continue;
        }
      }
      this.state = { isRunning: true, isWaiting: progress.cells === cells };
      if (this.state.isWaiting) await pause(FULL_PAUSE_MS, stopped);
    }
    if (!stopped.aborted) this.#host.note(`Batch ${batch.name}: every row is sent`);
  }

  /** Without its FIFO, the marker would take every row and mark only the last. */
  async #refuseOtherFifo({ fifoSize }: Batch): Promise<void> {
    const size = await this.#marker.fifo.size().catch((thrown: unknown) => {
      throw thrown instanceof Unavailable
        ? new Error(`A batch needs newer firmware. ${thrown.message}`)
        : thrown;
    });
    if (size === fifoSize) return;
    throw new Error(
      'The FIFO is no longer as this batch set it, so the marker may have restarted and lost rows. ' +
        'Find the last part that was marked, close this batch, and begin a new one at the next row.',
    );
  }

  async #investigate(
    batch: Batch,
    progress: BatchProgress,
    before?: Sighting,
  ): Promise<BatchProgress> {
    const { fields, rows, firstRow } = batch;
    const [row, column] = [
      Math.floor(progress.cells / fields.length),
      progress.cells % fields.length,
    ];
    const now = await sight(this.#marker, fields[column]);
    const isTaken = now && wasTaken(rows[row][column], rows[row - 1]?.[column], now, before);
    if (isTaken === undefined)
      throw new Error(
        `The reply to row ${firstRow + row} was lost, and the FIFO does not show whether the marker took it.`,
      );
    return this.#conclude(batch, progress, isTaken ? PROOF.fifo : PROOF.none);
  }

  #conclude({ fields }: Batch, progress: BatchProgress, proof: number): Promise<BatchProgress> {
    if (proof === PROOF.none) return this.#change(progress, { isInDoubt: false });
    const { cells, proofs, takenAtMs } = progress;
    const row = Math.floor(cells / fields.length);
    proofs[row] = Math.max(proofs[row], proof);
    takenAtMs[row] = Date.now();
    return this.#change(progress, { cells: cells + 1, isInDoubt: false, proofs, takenAtMs });
  }

  /** Fails if anything else has moved the batch on, so that two tabs cannot both send a row. */
  #change(known: BatchProgress, change: Partial<BatchProgress>): Promise<BatchProgress> {
    return progresses.update(BATCH_ID, (stored) => {
      if (stored?.cells !== known.cells || stored.isInDoubt !== known.isInDoubt) {
        throw new Error('Another tab has changed this batch.');
      }
      return { ...stored, ...change };
    });
  }
}
