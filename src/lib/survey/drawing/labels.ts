// Finds each label a place beside its station that no other label has.
const MOST_WIDTHS = 100;

export class LabelPlacer {
  /** The boxes that touch each cell of a grid, as left, top, right and bottom. */
  readonly #cells = new Map<number, number[][]>();
  readonly #cellSize: number;

  /** @param gap between a label and its station, and between two labels */
  constructor(
    private readonly height: number,
    private readonly gap: number,
  ) {
    this.#cellSize = 4 * height;
  }

  /** The label's lower left corner, with y downwards. Undefined if there is no room. */
  place(x: number, y: number, width: number): [x: number, y: number] | undefined {
    const { height, gap } = this;
    if (width > MOST_WIDTHS * height) return undefined;
    for (let corner = 0; corner < 4; corner++) {
      const left = corner & 2 ? x - gap - width : x + gap;
      const top = corner & 1 ? y + gap : y - gap - height;
      if (this.claim(left, top, left + width + gap, top + height)) return [left, top + height];
    }
    return undefined;
  }

  /** Takes a box, if it is free. */
  claim(left: number, top: number, right: number, bottom: number): boolean {
    const size = this.#cellSize;
    const keys: number[] = [];
    for (let column = Math.floor(left / size); column * size <= right; column++) {
      for (let row = Math.floor(top / size); row * size <= bottom; row++) {
        const key = column * 0x8000 + row;
        for (const box of this.#cells.get(key) ?? []) {
          if (box[0] < right && left < box[2] && box[1] < bottom && top < box[3]) return false;
        }
        keys.push(key);
      }
    }
    const box = [left, top, right, bottom];
    for (const key of keys) if (!this.#cells.get(key)?.push(box)) this.#cells.set(key, [box]);
    return true;
  }
}
