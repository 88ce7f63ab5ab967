import type { PlotView, Series } from '$lib/columns/reduce';
import { Envelope, rangeOf } from './dynamic/envelope';
import { History } from './dynamic/history';
import { motionOf, QUANTITIES, type Quantity, type Samples } from './dynamic/motion';
import { LARGEST_WINDOW, spectrumOf, type Spectrum } from './dynamic/spectrum';
import { SampleStream } from './dynamic/stream';
import { Recorder } from './recording/recorder';

export interface ScopeView extends PlotView {
  spanS: number;
  /** How many samples a difference reaches to either side. */
  reach: number;
}

/** One run of dynamic measurement: its samples go to the scope, and to a recording if there is one. */
export class Measurement {
  readonly stream: SampleStream;
  recorder?: Recorder;
  readonly #history = new History();
  #held?: Samples;

  constructor(rateHz: number) {
    this.stream = new SampleStream(rateHz, {
      add: (counts, marks) => {
        this.#history.add(counts, marks);
        this.recorder?.add(counts, marks);
      },
    });
  }

  get isHeld(): boolean {
    return this.#held !== undefined;
  }

  /** Freezes the scope and the spectrum. A recording goes on. */
  hold(isHeld: boolean): void {
    this.#held = isHeld ? this.#history.latest() : undefined;
  }

  record(caveat?: string): void {
    if (this.recorder?.isRunning) throw new Error('A recording is already running.');
    this.recorder = new Recorder(this.stream.rateHz, caveat);
  }

  /** Against seconds before the newest sample. */
  trace(quantity: Quantity, { spanS, reach, widthPx, zoom }: ScopeView): Series[] {
    const { rateHz } = this.stream;
    const samples = this.#latest(Math.ceil(spanS * rateHz));
    const first = 1 - samples.counts.length;
    const envelope = new Envelope(...rangeOf(zoom, rateHz, [first, 1]), widthPx);
    envelope.addAll(first, motionOf(samples.counts, rateHz, quantity, reach), samples);
    return envelope.series(QUANTITIES[quantity].label, (index) => index / rateHz);
  }

  /** Of the last ten seconds at most, so that it follows a change at the low rates too. */
  spectrum(quantity: Quantity, view: PlotView): Spectrum {
    const { rateHz } = this.stream;
    const samples = this.#latest(Math.min(2 * LARGEST_WINDOW, Math.max(256, 10 * rateHz)));
    return spectrumOf(samples, rateHz, quantity, view);
  }

  /** Over the last 40 ms, which is the period of the laser's own reports. */
  velocityMmPerS(): number {
    const { rateHz } = this.stream;
    const { counts } = this.#history.latest(Math.ceil(rateHz / 25) + 1);
    if (counts.includes(NaN)) return NaN;
    const perSample = (counts[counts.length - 1] - counts[0]) / (counts.length - 1);
    return perSample * rateHz * QUANTITIES.velocity.perCount;
  }

  #latest(count: number): Samples {
    if (!this.#held) return this.#history.latest(count);
    return { counts: this.#held.counts.subarray(-count), marks: this.#held.marks.subarray(-count) };
  }
}
