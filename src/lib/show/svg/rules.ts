import { defineRules } from '$lib/inspection/finding';
import { grouped } from '$lib/text/numbers';
import { MOST_STROKES } from '../generators/order';

export const RULES = defineRules('svg', {
  malformed: 'error',
  notSvg: 'error',
  tooDetailed: 'error',
  nothingVisible: 'error',
  badPath: 'warning',
  badValue: 'warning',
  brokenReference: 'warning',
  strayText: 'warning',
  text: 'warning',
  image: 'warning',
  animation: 'warning',
  leftOut: 'warning',
  approximated: 'warning',
  offPage: 'note',
});

/** Tells of something at a line of the file. The same thing at the same line is told once. */
export type Tell = (rule: keyof typeof RULES, at: { line: number }, message: string) => void;

export const MOST_VERTICES = 500_000;

/** Elements can use one another, so a small file can hold a vast drawing. */
const LIMITS = {
  elements: 50_000,
  /** Counted by their marks, before a parser makes objects of them. */
  tags: 200_000,
  attributes: 400_000,
  styles: 1_000_000,
  /** Of attributes, as often as they are used. */
  characters: 40e6,
  /** Before hidden lines are taken away, and after. */
  vertices: MOST_VERTICES,
  litVertices: 100_000,
  lines: MOST_STROKES,
  comparisons: 30e6,
  clippedVertices: 8e6,
};

export const DEEPEST = 64;

export class TooDetailed extends Error {
  constructor() {
    super(
      `The drawing is too detailed for a laser, which takes ${grouped(LIMITS.lines)} lines and ${grouped(LIMITS.litVertices)} vertices at most. Simplify it.`,
    );
  }
}

/** Counts work, and throws `TooDetailed` past its limit. */
export type Spend = (what: keyof typeof LIMITS, amount?: number) => void;

export function budget(): Spend {
  const left = { ...LIMITS };
  return (what, amount = 1) => {
    if (!((left[what] -= amount) >= 0)) throw new TooDetailed();
  };
}
