// Colours for the legs, by what the user wants to see. A shade is a place in a list of colours.
import { fixed, grouped } from '$lib/text/numbers';
import { LINE, POINT_SIZE, type Drawing } from './columns';

export const SHADES = 6;
/** For a leg of which the thing is not known. */
export const NO_SHADE = SHADES;

export const COLOURINGS = {
  plain: 'Nothing',
  depth: 'Depth',
  survey: 'Survey',
  date: 'Date',
  error: 'Loop error',
};
export type Colouring = keyof typeof COLOURINGS;

export interface Shading {
  /** One for each row. */
  shades: Uint8Array;
  legend: { shade: number; text: string }[];
}

const ERROR_STEPS = [8, 4, 3, 2, 1];

/** In equal steps over the legs that are shown, the highest first. */
function inSteps(
  { kinds }: Drawing,
  valueOf: (row: number) => number,
  textOf: (low: number, high: number) => string,
  unknown: string,
): Shading {
  let [low, high] = [Infinity, -Infinity];
  kinds.forEach((kind, row) => {
    const value = kind > LINE.splay ? valueOf(row) : NaN;
    if (value < low) low = value;
    if (value > high) high = value;
  });
  const step = (high - low) / SHADES;
  const shades = kinds.map((_, row) => {
    const value = valueOf(row);
    return Number.isNaN(value)
      ? NO_SHADE
      : Math.max(0, Math.min(SHADES - 1, Math.floor((high - value) / (step || 1))));
  });
  const used = [...new Set(shades.filter((_, row) => kinds[row] > LINE.splay))].sort();
  const legend = used.map((shade) => ({
    shade,
    text: shade === NO_SHADE ? unknown : textOf(high - (shade + 1) * step, high - shade * step),
  }));
  return { shades, legend };
}

/** Trips of one survey share a colour. Where there are no surveys, each trip has its own. */
export function tripShadesOf({ trips }: Pick<Drawing, 'trips'>): number[] {
  const isNested = new Set(trips.map(({ section }) => section)).size > 1;
  const numbers = new Map<string, number>();
  return trips.map(({ id, section }) => {
    const key = isNested ? section : id;
    if (!numbers.has(key)) numbers.set(key, numbers.size % SHADES);
    return numbers.get(key) ?? 0;
  });
}

export function shadingOf(drawing: Drawing, colouring: Colouring): Shading | undefined {
  const { kinds, lines, trips, tripOfRow, errors, baseM } = drawing;
  if (colouring === 'depth') {
    const heightOf = (row: number): number =>
      baseM + (lines[2 * row * POINT_SIZE + 2] + lines[(2 * row + 1) * POINT_SIZE + 2]) / 2;
    const textOf = (low: number, high: number): string =>
      `${[low, high].map((each) => grouped(each, high - low < 2 ? 1 : 0)).join(' to ')} m`;
    return inSteps(drawing, heightOf, textOf, '');
  }
  if (colouring === 'date') {
    const times = trips.map(({ date }) => Date.parse(date));
    const textOf = (low: number, high: number): string =>
      [
        ...new Set(
          [low, high].map((ms) => new Date(ms).toISOString().slice(0, high - low > 6e10 ? 4 : 10)),
        ),
      ].join(' to ');
    return inSteps(drawing, (row) => times[tripOfRow[row]], textOf, 'No date');
  }
  if (colouring === 'survey') {
    const ofTrips = tripShadesOf(drawing);
    return { shades: kinds.map((_, row) => ofTrips[tripOfRow[row]]), legend: [] };
  }
  if (colouring !== 'error') return undefined;
  const shades = kinds.map((_, row) =>
    Number.isNaN(errors[row]) ? NO_SHADE : ERROR_STEPS.filter((step) => errors[row] <= step).length,
  );
  const texts = [
    ...ERROR_STEPS.map((step) => `Over ${fixed(step, 0)} σ`),
    'Up to 1 σ',
    'In no loop',
  ];
  return { shades, legend: texts.map((text, shade) => ({ shade, text })) };
}
