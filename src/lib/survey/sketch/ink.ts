// One view's sketch as columns that cross to the page in one piece.
import type { Bounds } from '../drawing/projection';
import { PEN_NAMES } from '../model/strokes';
import { randomId } from '../model/survey';
import { boxOf, noBounds } from './geometry';
import type { Figure } from './place';

/** After the pens: the splays of a cross-section, and the way to its station. */
export const [RAY, LEADER] = [PEN_NAMES.length, PEN_NAMES.length + 1];

export interface Ink {
  points: Float32Array;
  /** Where each line begins among the points, and last where the last one ends. */
  starts: Int32Array;
  /** For each line: its pen, and its left, top, right and bottom. */
  pens: Uint8Array;
  boxes: Float32Array;
  words: (NonNullable<Figure['words']> & { pen: number })[];
  bounds: Bounds;
  /** The count of changes after which an open survey was like this. */
  changes?: number;
  /** While it stays the same, lines and words are only added at the end. */
  run?: string;
}

/** Gives the same name to each list of figures that only adds to the one before. */
export class InkRuns {
  #last: readonly Figure[] = [];
  #run = randomId();

  runOf(figures: readonly Figure[]): string {
    if (this.#last.some((figure, i) => figure !== figures[i])) this.#run = randomId();
    this.#last = figures;
    return this.#run;
  }
}

export function inkOf(figures: readonly Figure[]): Ink {
  const [lines, pens, words, bounds]: [number[][], number[], Ink['words'], Bounds] = [
    [],
    [],
    [],
    noBounds(),
  ];
  for (const figure of figures) {
    const { box, guides } = figure;
    const pen = PEN_NAMES.indexOf(figure.stroke.pen);
    lines.push(...figure.lines, ...guides);
    pens.push(
      ...figure.lines.map(() => pen),
      ...guides.map((_, i) => (i < guides.length - 1 ? RAY : LEADER)),
    );
    if (figure.words) words.push({ ...figure.words, pen });
    boxOf([box.left, box.top, box.right, box.bottom], bounds);
  }
  const points = new Float32Array(lines.reduce((sum, line) => sum + line.length, 0));
  const [starts, boxes] = [new Int32Array(lines.length + 1), new Float32Array(4 * lines.length)];
  lines.forEach((line, i) => {
    const { left, top, right, bottom } = boxOf(line);
    points.set(line, starts[i]);
    boxes.set([left, top, right, bottom], 4 * i);
    starts[i + 1] = starts[i] + line.length;
  });
  return { points, starts, pens: Uint8Array.from(pens), boxes, words, bounds };
}
