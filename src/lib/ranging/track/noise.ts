// How much of what lies on a track is there by chance.
import { rowsWhere, valuesAt } from '$lib/columns/rows';
import { clamp } from '$lib/maths/clamp';
import { medianOf } from '$lib/maths/fit';

const BLOCKS = 60;
const SMALLEST_BLOCK = 30;
const FEWEST_TO_JUDGE = 10;
/** A shot is vouched for by this many neighbours on the track. */
const NEIGHBOURS = 8;
/**
 * How many of those noise may be expected to give. A curve can bend to meet a few, so it is far fewer,
 * unless all of the track is faint.
 */
const BY_CHANCE = { usual: 0.25, faint: 1.5 };

/** The chance of `count` or more, where `expected` come on average. */
export function chanceOf(count: number, expected: number): number {
  if (count > 10 * expected + 20) return 0;
  let [logTerm, fewer] = [-expected, 0];
  for (let k = 0; k < count; logTerm += Math.log(expected / ++k)) fewer += Math.exp(logTerm);
  return 1 - fewer;
}

/**
 * How many noise shots fall within `limitPs` of the track for each one that is rejected. It is read
 * from the bands beside the track, or from the whole gate where those are too thin to tell.
 */
export function oddsOfNoise(residualsPs: Float64Array, limitPs: number): number {
  // Away from the track the curve is wild, and the residuals say nothing of the gate.
  const perBlock = Math.max(SMALLEST_BLOCK, residualsPs.length / BLOCKS);
  const onTrack = new Uint32Array(BLOCKS + 1);
  for (let row = 0; row < residualsPs.length; row++)
    if (Math.abs(residualsPs[row]) <= limitPs) onTrack[Math.floor(row / perBlock)]++;
  const fewest = 0.3 * Math.max(...onTrack);
  const rows = rowsWhere(
    residualsPs.length,
    (row) =>
      Math.abs(residualsPs[row]) > 2 * limitPs && onTrack[Math.floor(row / perBlock)] >= fewest,
  );
  if (rows.length < FEWEST_TO_JUDGE) return 0;
  const far = valuesAt(residualsPs, rows).sort();
  const [lowPs, highPs] = [0.05, 0.95].map((share) => far[Math.floor(share * far.length)]);
  const bandPs = 4 * limitPs;
  // An echo can fill one band, so the middle one of three counts.
  const besides = [-1, 1].map((side) => {
    const counts = [0, 0, 0];
    for (const ps of far) {
      const band = Math.floor((side * ps - 2 * limitPs) / bandPs);
      if (band >= 0 && band < counts.length) counts[band]++;
    }
    return counts.sort((a, b) => a - b)[1] / bandPs / far.length;
  });
  const overGate = 0.9 / (Math.max(highPs, 0) - Math.min(lowPs, 0));
  return 2 * limitPs * Math.max(overGate, ...besides);
}

/** Of the rows on the track, those that are not merely what noise leaves in a gap or past its end. */
export function vouchedFor(rows: Uint32Array, odds: number): Uint32Array {
  if (odds === 0 || rows.length <= NEIGHBOURS) return rows;
  const isVouched = new Uint8Array(rows.length);
  const expected = Float64Array.from(
    rows.subarray(NEIGHBOURS),
    (row, i) => odds * (row - rows[i] - NEIGHBOURS),
  );
  const most = clamp(3 * medianOf(expected), BY_CHANCE.usual, BY_CHANCE.faint);
  for (let i = NEIGHBOURS; i < rows.length; i++) {
    if (expected[i - NEIGHBOURS] > most) continue;
    for (let at = i - NEIGHBOURS; at <= i; at++) isVouched[at] = 1;
  }
  return rows.filter((_, i) => isVouched[i]);
}

/** The fullest band beside the track, where an echo would lie: its middle and its shots. */
export function rivalOf(
  residualsPs: Float64Array,
  limitPs: number,
): { atPs: number; shots: number } {
  const rows = rowsWhere(residualsPs.length, (row) => Math.abs(residualsPs[row]) > limitPs);
  const far = valuesAt(residualsPs, rows).sort();
  let best = { atPs: NaN, shots: 0 };
  for (let first = 0, last = 0; last < far.length; last++) {
    while (far[last] - far[first] > 2 * limitPs) first++;
    if (last - first >= best.shots)
      best = { atPs: far[(first + last) >> 1], shots: last - first + 1 };
  }
  return best;
}
