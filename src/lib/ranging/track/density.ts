// Finds a track among noise by its density. Over a short window the track is a straight line in the
// residuals. So each window is sheared at many slopes and counted into bins of many widths, and the
// fullest pair of bins is weighed against the bins on its fuller side:
//
//     ·  . ·   ·  ˙ .˙          ▏side
//       ·   ·_.-•••˙ ·          ▇▇▇▇▇  k shots in 2 bins
//     .••••˙  ·  .   ·          ▏side: m shots in 32 bins
//
// Were it all noise, each of those k + m shots would lie in the pair with a chance of 2 in 34.
import { rowsWhere } from '$lib/columns/rows';
import { robustSpread } from '$lib/maths/fit';

const SLOPES = 16;
const SIDE_BINS = 32;
const MOST_BINS = 4096;
const NARROWEST_PS = 40;
const MOST_WIDTHS = 7;
/** The log of the odds against chance. A pass tries about e¹⁵ lines. */
const SIGNIFICANT = 19;

function logOdds(inPair: number, inSide: number): number {
  const [all, chance] = [inPair + inSide, 2 / (2 + SIDE_BINS)];
  if (inPair <= all * chance) return 0;
  const ofSide = inSide > 0 ? inSide * Math.log(inSide / (all * (1 - chance))) : 0;
  return inPair * Math.log(inPair / (all * chance)) + ofSide;
}

/** Counts the shots into bins at one width and slope. Returns the lower bin of the fullest pair. */
function fullestPair(
  counts: Uint32Array,
  offPs: Float64Array,
  u: Float64Array,
  perPs: number,
  slope: number,
): number {
  counts.fill(0);
  let bin = 0;
  let inPair = 0;
  for (let row = 0; row < u.length; row++) {
    const place = offPs[row] * perPs - slope * u[row] + MOST_BINS / 2;
    if (!(place >= SIDE_BINS + 3 && place < MOST_BINS - SIDE_BINS - 3)) continue;
    const at = place | 0;
    const own = ++counts[at];
    if (own + counts[at - 1] <= inPair && own + counts[at + 1] <= inPair) continue;
    bin = counts[at - 1] > counts[at + 1] ? at - 1 : at;
    inPair = counts[bin] + counts[bin + 1];
  }
  return bin;
}

export interface Line {
  rows: Uint32Array;
  /** The log of the odds against chance, or 0 if there is no line. */
  score: number;
  /** Of a bin. */
  widthPs: number;
}

/** The most telling line through the rows from `first` to `end`. */
export function lineIn(
  allTimesS: Float64Array,
  allPs: Float64Array,
  [first, end]: [number, number],
): Line {
  const [timesS, residualsPs] = [allTimesS.subarray(first, end), allPs.subarray(first, end)];
  const { length } = timesS;
  const { centre, sigma } = robustSpread(residualsPs);
  const [firstS, spanS] = [timesS[0], timesS[length - 1] - timesS[0] || 1];
  const u = timesS.map((timeS) => (timeS - firstS) / spanS - 0.5);
  const counts = new Uint32Array(MOST_BINS);
  const offPs = residualsPs.map((ps) => ps - centre);
  let best = { score: SIGNIFICANT, perPs: 0, slope: 0, bin: NaN };

  let widthPs = Math.max(sigma / 4, NARROWEST_PS);
  for (let scale = 0; scale < MOST_WIDTHS && widthPs >= NARROWEST_PS; scale++, widthPs /= 3) {
    const perPs = 1 / widthPs;
    // At the widest, the sides reach out of the gate, and would make any of it seem dense.
    const sideBins = Math.min(SIDE_BINS, Math.max(1, Math.floor(sigma * perPs) - 1));
    const weight = sigma > 4 * NARROWEST_PS ? SIDE_BINS / sideBins : 1;
    const reach = weight === 1 ? SIDE_BINS : sideBins;
    for (let slope = -SLOPES; slope <= SLOPES; slope++) {
      const bin = fullestPair(counts, offPs, u, perPs, slope);
      const inPair = counts[bin] + counts[bin + 1];
      let below = 0;
      let above = 0;
      for (let i = 0; i < reach && inPair > 0; i++) {
        below += counts[bin - 2 - i];
        above += counts[bin + 3 + i];
      }
      const score = logOdds(inPair, Math.max(below, above) * weight);
      if (score > best.score) best = { score, perPs, slope, bin };
    }
  }
  const { perPs, slope, bin, score } = best;
  const rows = rowsWhere(length, (row) => {
    const place = offPs[row] * perPs - slope * u[row] + MOST_BINS / 2;
    return place >= bin && place < bin + 2;
  });
  return {
    rows: rows.map((row) => first + row),
    score: rows.length > 0 ? score : 0,
    widthPs: 1 / perPs,
  };
}

/** Cuts so many rows into windows of about `size`, each as its first row and its end. */
export function windowsOf(length: number, size: number): [number, number][] {
  const count = Math.max(1, Math.round(length / size));
  const edge = (i: number): number => Math.round((i * length) / count);
  return Array.from({ length: count }, (_, i) => [edge(i), edge(i + 1)]);
}

export const SMALLEST_WINDOW = 40;

/** Each window's line. Short windows suit a track that bends, and long ones a faint track. */
export function denseLines(timesS: Float64Array, residualsPs: Float64Array): Line[] {
  const { length } = timesS;
  const sizes = new Set([48, 16, 5].map((count) => Math.max(SMALLEST_WINDOW, length / count)));
  const found = [...sizes].map((size) =>
    windowsOf(length, size).map((window) => lineIn(timesS, residualsPs, window)),
  );
  const scoreOf = (lines: Line[]): number => lines.reduce((sum, { score }) => sum + score, 0);
  return found.reduce((best, lines) => (scoreOf(lines) > scoreOf(best) ? lines : best));
}
