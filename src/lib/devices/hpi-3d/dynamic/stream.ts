import { marksOf } from '../wire/conditions';
import { statusIn } from '../wire/frames';
import { continues, FAST, isFastHeader, unpackFast, unpackSlow } from '../wire/packing';
import { layoutAt } from './rates';

/** Takes samples in order. A missing one has its place in time, and a count of NaN. */
export interface Sink {
  add(counts: Float64Array, marks: number): void;
}

export interface Tally {
  samples: number;
  /** Those taken under an error flag. */
  marked: number;
  gaps: number;
  /** Frames that did not begin where the one before them ended. */
  jumps: number;
  frames: number;
}

const MISSING = new Float64Array(1024).fill(NaN);
/** Below this, a real movement can fall between two frames. */
const SMOOTH_FROM_HZ = 1000;

/**
 * Turns frames into samples and gaps. A fast frame has no checksum, so it is held until what
 * follows shows that it was whole: the next frame must come straight after it, and carry on from it.
 */
export class SampleStream {
  readonly tally: Tally = { samples: 0, marked: 0, gaps: 0, jumps: 0, frames: 0 };
  /** The newest sample that has been passed on, or NaN in a gap. */
  latest = NaN;
  readonly rateHz: number;
  readonly #layout: ReturnType<typeof layoutAt>;
  readonly #sink: Sink;
  #last: Float64Array;
  #next: Float64Array;
  #hasLast = false;
  #isHeld = false;
  #heldMarks = 0;
  /** Whether the held frame is known to begin at a true header. */
  #isAnchored = true;
  #isInGap = false;
  #lostBytes = 0;

  constructor(rateHz: number, sink: Sink) {
    this.rateHz = rateHz;
    this.#layout = layoutAt(rateHz);
    this.#sink = sink;
    this.#last = new Float64Array(this.#layout.samples);
    this.#next = new Float64Array(this.#layout.samples);
  }

  take(frame: Uint8Array, marks = marksOf(statusIn(frame))): void {
    if (frame[0] !== this.#layout.start) return this.skip(frame);
    if (this.#lostBytes > 0) {
      this.#miss(Math.ceil(this.#lostBytes / this.#layout.bytes) * this.#layout.samples);
      this.#lostBytes = 0;
    }
    const counts = this.#next;
    if (this.#layout === FAST) unpackFast(frame, counts);
    else unpackSlow(frame, counts);
    this.tally.frames++;
    if (this.#hasLast) {
      this.#isAnchored = this.rateHz < SMOOTH_FROM_HZ || continues(this.#last, counts);
      if (this.#isAnchored) this.#release();
      else {
        this.tally.jumps++;
        this.#isHeld = false;
        this.#miss(this.#layout.samples);
      }
    }
    this.#next = this.#last;
    this.#last = counts;
    this.#hasLast = this.#isHeld = true;
    this.#heldMarks = marks;
    if (this.#layout !== FAST) this.#release();
  }

  /** Bytes came that are no frame of this stream. */
  skip(bytes: Uint8Array): void {
    // A header in the right place vouches for the length of the frame before it.
    if (isFastHeader(bytes, 0)) this.settle();
    this.#break();
    this.#lostBytes += bytes.length;
  }

  /** Nothing came for this many samples. */
  lose(samples: number): void {
    this.#break();
    this.#miss(samples);
  }

  /** The line has gone quiet with no byte left over, so no frame will come to vouch for the last. */
  settle(): void {
    if (this.#isAnchored) this.#release();
  }

  #break(): void {
    if (this.#isHeld) this.#lostBytes += this.#layout.bytes;
    this.#hasLast = this.#isHeld = this.#isAnchored = false;
  }

  #release(): void {
    if (!this.#isHeld) return;
    const counts = this.#last;
    this.#isHeld = this.#isInGap = false;
    this.tally.samples += counts.length;
    if (this.#heldMarks) this.tally.marked += counts.length;
    this.latest = counts[counts.length - 1];
    this.#sink.add(counts, this.#heldMarks);
  }

  #miss(samples: number): void {
    if (!this.#isInGap) this.tally.gaps++;
    this.#isInGap = true;
    this.latest = NaN;
    for (let left = samples; left > 0; left -= MISSING.length) {
      this.#sink.add(MISSING.subarray(0, left), 0);
    }
  }
}

/** A loss makes one jump. A wrong guess at the packing makes one at nearly every frame. */
export const isMisread = ({ jumps, frames }: Tally): boolean => jumps >= 3 && jumps > frames / 4;
