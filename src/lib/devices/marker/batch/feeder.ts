// Feeds rows to the marker's FIFOs, each exactly once. What it is about to send is stored first.
// Where that is not enough to know what the FIFOs hold, it asks which part was marked last, empties
// them all, and goes on from the next row. So a row is never mended cell by cell on anyone's word.
import type { DriverHost } from '$lib/instrument/device';
import { pause } from '$lib/instrument/pause';
import { NoAnswer, type RequestQueue } from '$lib/instrument/queue';
import { messageOf } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import type { Dialect } from '../model/dialect';
import { messageName } from '../model/names';
import { fifoSize } from '../model/settings';
import { ACTIVITY, type Status } from '../model/status';
import { fits, isAtRest, sight, wasTaken, type Sighting } from './evidence';
import { atRest, fifoSizeOf, prepare, resetFifo } from './prepare';
import { BATCH_ID, batches, isFinished, markedAt, mostMarked, PROOF, progresses } from './store';
import type { Batch, BatchProgress } from './store';

export interface FeederState {
  isRunning: boolean;
  /** The FIFO is full, and the next row waits for a mark. */
  isWaiting?: boolean;
  /** Why it has paused by itself. */
  problem?: string;
}

const FULL_PAUSE_MS = 300;
const LOOK_PAUSE_MS = 130;
const MOST_LOSSES = 3;
const MOST_LOOKS = 12;
const OTHER_FIFO =
  'The FIFO is no longer as this batch set it, so the marker may have restarted and lost rows.';
const NOT_ARMED = 'Arm the device first: a row in the FIFO may be marked at once.';

/** Without storage there is no batch. */
const stored = (): Promise<BatchProgress | undefined> =>
  progresses.get(BATCH_ID).catch(() => undefined);

/** A second tab could take a row that is on its way for one that was lost. */
function inOneTab(work: () => Promise<void>): Promise<void> {
  if (!globalThis.navigator?.locks) return work();
  return navigator.locks.request('fieldbeam/marker/batch', { ifAvailable: true }, (lock) =>
    lock ? work() : Promise.reject(new Error('Another tab is sending this batch.')),
  );
}

export class Feeder {
  state: FeederState = { isRunning: false };
  readonly #marker: Dialect;
  readonly #queue: RequestQueue;
  readonly #host: DriverHost;
  #isPausing = false;
  /** This link has fed or started the batch, so it may also end it. */
  #isOwn = false;
  #seenMarks?: number;

  constructor(marker: Dialect, queue: RequestQueue, host: DriverHost) {
    this.#marker = marker;
    this.#queue = queue;
    this.#host = host;
  }

  async isOpen(): Promise<boolean> {
    const progress = await stored();
    return progress !== undefined && !isFinished(progress);
  }

  /** Empties the FIFO, which the user must have agreed to, and starts. */
  async begin(plan: Omit<Batch, 'id'>, isConfirmed: boolean): Promise<void> {
    if (!this.#queue.isArmed) throw new Error(NOT_ARMED);
    if (await batches.get(BATCH_ID)) throw new Error('There is a batch already. Close it first.');
    const { batch, totalMarks } = await prepare(this.#marker, plan, isConfirmed);
    const { length } = batch.rows;
    await progresses.put({
      ...{ id: BATCH_ID, cells: 0, isInDoubt: false },
      ...{ proofs: new Uint8Array(length), takenAtMs: new Float64Array(length) },
      tally: {
        marked: 0,
        zero: totalMarks,
        columns: batch.fields.length,
        fifoSize: batch.fifoSize,
      },
    });
    await batches.put({ ...batch, id: BATCH_ID });
    this.#host.note(`Batch ${batch.name} begun, with ${length} rows`);
    await this.#host.read(fifoSize).catch(() => {});
    await this.resume();
  }

  /** Resolves once it runs. */
  async resume(): Promise<void> {
    if (this.state.isRunning) return;
    if (!this.#queue.isArmed) throw new Error(NOT_ARMED);
    const stopped = this.#host.untilStop();
    [this.state, this.#isPausing, this.#isOwn] = [{ isRunning: true }, false, true];
    inOneTab(() => this.#run(stopped)).then(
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

  /** How many marks to start with, so that the marker stops by itself after the last row. */
  async marksFor(asked: number): Promise<number> {
    if (!(await this.isOpen())) return asked;
    const [batch, progress] = await this.#load();
    if (progress.question && progress.tally?.zero === undefined) throw new Error(progress.question);
    const { status } = await this.#checkedSight(batch, progress, false);
    const left = batch.rows.length - (markedAt(progress, status.totalMarks) ?? 0);
    if (left === 0) throw new Error('Every row is marked.');
    this.#isOwn = true;
    return asked === 0 ? left : Math.min(asked, left);
  }

  /** Counts the parts from each status that is read, also during a pause. */
  async count(status: Status): Promise<void> {
    if (status.totalMarks === this.#seenMarks || status.activity & ACTIVITY.marking) return;
    const before = await stored();
    const marked = before && markedAt(before, status.totalMarks);
    if (before && marked !== undefined && marked !== before.tally?.marked) {
      // Marks that were made after the FIFO had gone bear no row of the batch.
      if ((await fifoSizeOf(this.#marker)) !== before.tally?.fifoSize)
        return this.#isOwn ? this.#halt(OTHER_FIFO) : this.#distrust(OTHER_FIFO);
      const progress = await progresses.update(BATCH_ID, (now) => {
        if (!now?.tally) throw new Error('There is no batch.');
        return {
          ...now,
          tally: { ...now.tally, marked: markedAt(now, status.totalMarks) ?? now.tally.marked },
        };
      });
      if (isFinished(progress)) {
        this.#host.note(`Batch: all ${counted(marked, 'part')} marked`);
        // The next trigger would find the FIFO empty, and raise an alarm.
        if (this.#isOwn && !isAtRest(status)) await this.#marker.stop();
      }
    }
    this.#seenMarks = status.totalMarks;
  }

  /** Goes on after `marked` rows, which the user has read off the last part. */
  settle(marked: number, isInsisted: boolean): Promise<void> {
    if (this.state.isRunning) return Promise.reject(new Error('Pause the batch first.'));
    return inOneTab(async () => {
      const [batch, loaded] = await this.#load();
      const [columns, { totalMarks }] = [batch.fields.length, await atRest(this.#marker)];
      const most = mostMarked(loaded, columns);
      if (!Number.isInteger(marked) || marked < 0 || marked > most)
        throw new Error(
          `No part can bear that row: the marker has had ${counted(most, 'whole row')}.`,
        );
      const count = markedAt(loaded, totalMarks);
      if (count !== undefined && count !== marked && !isInsisted)
        throw new Error(
          `The marker has counted ${counted(count, 'part')}, and not ${marked}. Look at the last part again.`,
        );
      const asking = await this.#change(loaded, {
        question: loaded.question ?? 'The FIFO was being emptied.',
      });
      await resetFifo(this.#marker, batch, true);
      if ((await atRest(this.#marker)).totalMarks !== totalMarks)
        throw new Error('A part was marked meanwhile. Look at the last part again.');
      const { proofs, takenAtMs } = asking;
      if (marked * columns > asking.cells) proofs[marked - 1] = PROOF.user;
      await this.#change(asking, {
        ...{ cells: marked * columns, isInDoubt: false, question: undefined },
        ...{ proofs: proofs.fill(PROOF.none, marked), takenAtMs: takenAtMs.fill(0, marked) },
        tally: { marked, zero: totalMarks - marked, columns, fifoSize: batch.fifoSize },
      });
      this.state = { isRunning: false };
      this.#host.note(`Batch ${batch.name}: FIFO emptied, with ${counted(marked, 'part')} marked`);
    });
  }

  /** Before an unfinished batch is closed: rows that wait would be marked with no record. */
  async abandon(): Promise<void> {
    if (this.state.isRunning) throw new Error('Pause the batch first.');
    const [batch] = await this.#load();
    if ((await fifoSizeOf(this.#marker)) === 0) return;
    await this.count(await atRest(this.#marker));
    await this.#change((await this.#load())[1], {
      question: 'The FIFO was emptied when the batch was closed.',
    });
    await resetFifo(this.#marker, batch, true);
  }

  async #load(): Promise<[Batch, BatchProgress]> {
    const [batch, progress] = [await batches.get(BATCH_ID), await progresses.get(BATCH_ID)];
    if (!batch || !progress) throw new Error('There is no batch.');
    return [batch, progress];
  }

  async #run(stopped: AbortSignal): Promise<void> {
    const [batch, loaded] = await this.#load();
    const { fields, rows } = batch;
    if (loaded.question) throw new Error(loaded.question);
    let progress = loaded.isInDoubt ? await this.#investigate(batch, loaded) : loaded;
    let seen = await this.#checkedSight(batch, progress);
    if (progress.cells > 0) await this.#feedFixed(batch);
    for (let losses = 0; progress.cells < rows.length * fields.length && !stopped.aborted;) {
      const { cells } = progress;
      const [row, column] = [Math.floor(cells / fields.length), cells % fields.length];
      // The count of parts can halt the batch too.
      if (progress.question) throw new Error(progress.question);
      if (this.#isPausing && (column === 0 || this.state.isWaiting)) return;
      if (column === 0 || this.state.isWaiting) seen = await this.#checkedSight(batch, progress);
      let isLost = false;
      if ((seen.fifos?.[column].fill ?? 0) < batch.fifoSize) {
        progress = await this.#change(progress, { isInDoubt: true });
        const outcome = await this.#send(fields[column], rows[row][column], stopped).catch(
          async (thrown: unknown) => {
            // It was refused, or never left.
            await this.#conclude(batch, progress, PROOF.none);
            throw thrown;
          },
        );
        isLost = outcome instanceof NoAnswer;
        if (isLost && stopped.aborted) throw outcome;
        progress = isLost
          ? await this.#investigate(batch, progress)
          : await this.#conclude(batch, progress, outcome ? PROOF.reply : PROOF.none);
        losses = isLost && progress.cells === cells ? losses + 1 : 0;
        if (losses === MOST_LOSSES) throw outcome;
      }
      if (progress.cells > cells && column === fields.length - 1) await this.#feedFixed(batch);
      this.state = { isRunning: true, isWaiting: progress.cells === cells && !isLost };
      if (this.state.isWaiting) await pause(FULL_PAUSE_MS, stopped);
    }
    if (!stopped.aborted) this.#host.note(`Batch ${batch.name}: every row is sent`);
  }

  /** Resolves with whether it was taken, or with why that is not known. */
  async #send(field: number, text: string, stopped: AbortSignal): Promise<boolean | NoAnswer> {
    if (stopped.aborted) return false;
    return this.#marker.writeText(field, text).catch((thrown: unknown) => {
      if (thrown instanceof NoAnswer) return thrown;
      throw thrown;
    });
  }

  /** These never change, so one too many does no harm, and a FIFO that is full has enough. */
  async #feedFixed({ fixed = [] }: Batch): Promise<void> {
    for (const { field, text } of fixed) {
      for (let tries = 1; ; tries++) {
        if (!this.#queue.isArmed) throw new Error(NOT_ARMED);
        const outcome = await this.#send(field, text, this.#host.untilStop());
        if (!(outcome instanceof NoAnswer)) break;
        if (tries === MOST_LOSSES) throw outcome;
      }
    }
  }

  /** Halts the batch unless the marker is as the record says. `isCounted` holds the FIFOs to it too. */
  async #checkedSight(batch: Batch, progress: BatchProgress, isCounted = true): Promise<Sighting> {
    if ((await fifoSizeOf(this.#marker)) !== batch.fifoSize) return this.#halt(OTHER_FIFO);
    for (let looks = 1; ; looks++) {
      const seen = await sight(this.#marker, batch.fields);
      const [was, is] = [batch.message ?? '', seen.status.message].map(messageName);
      if (!is.startsWith(was) && !was.startsWith(is))
        return this.#halt(
          `The message has changed from "${was}" to "${is}". Close the batch, or change it back on the marker.`,
        );
      // Beside a feeder that runs, the record may have moved on since it was read.
      const now = isCounted
        ? progress
        : { ...progress, ...(await stored()), tally: progress.tally };
      if (markedAt(now, seen.status.totalMarks) === undefined)
        return this.#halt("The marker's count of marks does not fit the rows that it was sent.");
      if (!isCounted || !seen.isSteady || fits(seen, progress)) return seen;
      if (looks === MOST_LOSSES)
        return this.#halt(
          'The FIFOs do not hold the rows that should be waiting. Another program may have changed them, or the message lacks one of the fields.',
        );
      await pause(LOOK_PAUSE_MS);
    }
  }

  /** The next part could bear the wrong text, so marking is stopped too. */
  async #halt(question: string): Promise<never> {
    const isStopped = await this.#marker.stop().then(
      () => true,
      () => false,
    );
    await this.#distrust(question);
    throw new Error(
      isStopped
        ? question
        : `${question} The marker did not confirm that it has stopped: press Stop.`,
    );
  }

  async #distrust(question: string): Promise<void> {
    await progresses.update(BATCH_ID, (now) => {
      if (!now) throw new Error('There is no batch.');
      return { ...now, question, tally: now.tally && { ...now.tally, zero: undefined } };
    });
  }

  async #investigate(batch: Batch, progress: BatchProgress): Promise<BatchProgress> {
    let seen = await this.#checkedSight(batch, progress, false);
    for (let looks = 0; seen.fifos && looks < MOST_LOOKS; looks++) {
      const isTaken = wasTaken(seen, batch, progress);
      if (isTaken !== undefined)
        return this.#conclude(batch, progress, isTaken ? PROOF.fifo : PROOF.none);
      await pause(LOOK_PAUSE_MS);
      seen = await sight(this.#marker, batch.fields);
    }
    const row = batch.firstRow + Math.floor(progress.cells / batch.fields.length);
    const question = `The reply to row ${row} was lost, and the FIFO does not show whether the marker took it.`;
    await this.#change(progress, { question });
    throw new Error(question);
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
    return progresses.update(BATCH_ID, (now) => {
      if (now?.cells !== known.cells || now.isInDoubt !== known.isInDoubt) {
        throw new Error('Another tab has changed this batch.');
      }
      return { ...now, ...change };
    });
  }
}
