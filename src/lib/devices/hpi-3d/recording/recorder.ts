import { messageOf } from '$lib/text/errors';
import type { Samples } from '../dynamic/motion';
import type { Sink } from '../dynamic/stream';
import { chunks, idOf, LEAD, outlineOf, outlines, recordings, RECORDINGS } from './store';
import type { Recording } from './store';

/** Seconds that may wait for the disk. More would let memory grow without end. */
const LONGEST_BACKLOG = 60;

/** Stores samples a second at a time. A crash loses only what was not yet written. */
export class Recorder implements Sink {
  readonly recording: Recording;
  isRunning = true;
  /** Why it ended by itself. All that came before is kept. */
  problem?: string;
  #chunk: Samples;
  #filled = 0;
  #lead: ArrayLike<number> = [NaN, NaN];
  #isInGap = false;
  #backlog = 0;
  #hasFailed = false;
  #saving: Promise<void> = Promise.resolve();

  constructor(rateHz: number, caveat?: string) {
    const startMs = Date.now();
    const id = RECORDINGS + new Date(startMs).toISOString();
    const tally = { length: 0, samples: 0, marked: 0, gaps: 0 };
    this.recording = { id, version: 1, startMs, rateHz, ...tally, isFinished: false };
    if (caveat) this.recording.caveat = caveat;
    this.#chunk = this.#emptyChunk();
  }

  add(counts: Float64Array, marks: number): void {
    const { recording } = this;
    for (let i = 0; i < counts.length && this.isRunning; i++) {
      const isMissing = Number.isNaN(counts[i]);
      if (isMissing && !this.#isInGap) recording.gaps++;
      if (!isMissing) recording.samples++;
      if (marks) recording.marked++;
      this.#isInGap = isMissing;
      this.#chunk.counts[this.#filled] = counts[i];
      this.#chunk.marks[this.#filled++] = marks;
      if (this.#filled === recording.rateHz) this.#saveChunk();
    }
  }

  /** Resolves once all is on disk, or has failed with a `problem`. */
  async finish(): Promise<void> {
    if (this.isRunning) {
      this.isRunning = false;
      if (this.#filled > 0) this.#saveChunk();
      const finished = { ...this.recording, isFinished: true };
      if (finished.length > 0) this.#inTurn(() => recordings.put(finished));
    }
    await this.#saving;
  }

  #emptyChunk(): Samples {
    const { rateHz } = this.recording;
    return { counts: new Float64Array(rateHz), marks: new Uint8Array(rateHz) };
  }

  #saveChunk(): void {
    const { counts, marks } = this.#chunk;
    const [filled, lead] = [this.#filled, this.#lead];
    const second = this.recording.length / this.recording.rateHz;
    const samples =
      filled === counts.length
        ? this.#chunk
        : { counts: counts.slice(0, filled), marks: marks.slice(0, filled) };
    [this.#chunk, this.#filled, this.#lead] = [this.#emptyChunk(), 0, counts.slice(-LEAD)];
    this.recording.length += filled;
    const recording = { ...this.recording };
    this.#inTurn(async () => {
      const outline = outlineOf(samples, lead, recording.rateHz);
      await Promise.all([
        chunks.put({ id: idOf(recording, 'samples', second), ...samples }),
        outlines.put({ id: idOf(recording, 'outline', second), ...outline }),
      ]);
      // Last, so that it never counts samples that are not on disk.
      await recordings.put(recording);
    });
    if (this.#backlog > LONGEST_BACKLOG) this.#end('The disk is too slow. Choose a lower rate.');
  }

  #inTurn(save: () => Promise<void>): void {
    this.#backlog++;
    this.#saving = this.#saving
      .then(() => (this.#hasFailed ? undefined : save()))
      .catch((thrown: unknown) => {
        this.#hasFailed = true;
        this.#end(messageOf(thrown));
      })
      .finally(() => this.#backlog--);
  }

  #end(cause: string): void {
    this.isRunning = false;
    this.problem = `The recording has ended early, and what came before is kept. ${cause}`;
  }
}
