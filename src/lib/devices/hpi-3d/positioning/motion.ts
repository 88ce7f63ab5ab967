import { meanOf, UM_PER_MM, type Direction } from './results';

/** Follows the laser's reports, to tell whether the axis stands, and from which side it came. */
export class Motion {
  /** Of the last move that was more than a servo's overshoot. */
  direction?: Direction;
  readonly #window: number[] = [];
  readonly #size: number;
  readonly #turnMm: number;
  #farthestMm?: number;

  /** `size` readings make a stand, and going back by `turnMm` makes a turn. */
  constructor(size: number, turnMm: number) {
    [this.#size, this.#turnMm] = [size, turnMm];
  }

  get latestMm(): number | undefined {
    return this.#window.at(-1);
  }

  /** Infinite until there are enough readings. */
  get spreadUm(): number {
    if (this.#window.length < this.#size) return Infinity;
    return (Math.max(...this.#window) - Math.min(...this.#window)) * UM_PER_MM;
  }

  /** Of the later half, which has the least of the settling in it. */
  get meanMm(): number {
    return meanOf(this.#window.slice(this.#size >> 1));
  }

  add(mm: number): void {
    if (this.#window.push(mm) > this.#size) this.#window.shift();
    const stepMm = mm - (this.#farthestMm ??= mm);
    const way = stepMm > 0 ? '+' : '-';
    if (way !== this.direction && Math.abs(stepMm) <= this.#turnMm) return;
    [this.direction, this.#farthestMm] = [way, mm];
  }

  forget(): void {
    this.#window.length = 0;
    this.direction = this.#farthestMm = undefined;
  }
}
