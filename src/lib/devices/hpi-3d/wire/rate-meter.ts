const WINDOW_MS = 500;
/** A worker that is held up spoils two windows: the slow one, and the one in which it catches up. */
const WINDOWS = 3;
/** The laser's rates are at least twice apart. */
const TOLERANCE = 1.6;

/** Measures how fast samples really come, since the command's encoding of the rate is assumed. */
export class RateMeter {
  /** What it has measured, while that is not the rate that was asked for. */
  wrongHz?: number;
  readonly #askedHz: number;
  #sinceMs?: number;
  #samples = 0;
  #ratesHz: number[] = [];

  constructor(askedHz: number) {
    this.#askedHz = askedHz;
  }

  add(samples: number): void {
    const nowMs = performance.now();
    if (this.#sinceMs === undefined) return void (this.#sinceMs = nowMs);
    this.#samples += samples;
    if (nowMs - this.#sinceMs < WINDOW_MS) return;
    const rateHz = (this.#samples * 1000) / (nowMs - this.#sinceMs);
    [this.#ratesHz, this.#sinceMs, this.#samples] = [
      [...this.#ratesHz, rateHz].slice(-WINDOWS),
      nowMs,
      0,
    ];
    const [least, most] = [Math.min(...this.#ratesHz), Math.max(...this.#ratesHz)];
    if (this.#ratesHz.length < WINDOWS || most > least * TOLERANCE) return;
    const isOff = most * TOLERANCE < this.#askedHz || least > this.#askedHz * TOLERANCE;
    const meanHz = this.#ratesHz.reduce((sum, each) => sum + each) / WINDOWS;
    this.wrongHz = isOff ? Number(meanHz.toPrecision(2)) : undefined;
  }
}
