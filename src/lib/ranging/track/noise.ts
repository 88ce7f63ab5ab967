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
/** Where the noise is nearly as dense as the track, as in a narrow gate, only many can vouch. */
const CROWD = { neighbours: 64, byChance: 28 };
/** So many shots tell how dense the noise is. */
const ENOUGH_TO_JUDGE = 10_000;

export function rowsWithin(residualsPs: Float64Array, limitPs: number): Uint32Array {
  const rows = new Uint32Array(residualsPs.length);
  let count = 0;
  for (let row = 0; row < residualsPs.length; row++) {
    // Without a branch, which could not be foreseen.
    rows[count] = row;
    count += Number(Math.abs(residualsPs[row]) <= limitPs);
  }
  return rows.subarray(0, count);
}

export function countWithin(residualsPs: Float64Array, limitPs: number): number {
  let count = 0;
  for (let row = 0; row < residualsPs.length; row++)
    count += Number(Math.abs(residualsPs[row]) <= limitPs);
  return count;
}

/** The residuals well off the track, in order of size. Of very many, an even sample. */
function farFrom(residualsPs: Float64Array, limitPs: number): Float64Array {
  const size = Math.ceil(Math.max(SMALLEST_BLOCK, residualsPs.length / BLOCKS));
  const blocks = Array.from({ length: Math.ceil(residualsPs.length / size) }, (_, i) =>
    residualsPs.subarray(i * size, (i + 1) * size),
  );
  // Away from the track the curve is wild, and the residuals say nothing of the gate.
  const onTrack = blocks.map((block) => countWithin(block, limitPs));
  const fewest = 0.3 * Math.max(...onTrack);
  const off = blocks.reduce(
    (sum, { length }, i) => sum + (onTrack[i] < fewest ? 0 : length - onTrack[i]),
    0,
  );
  const step = Math.max(1, Math.floor(off / ENOUGH_TO_JUDGE));
  const far: number[] = [];
  for (const block of blocks.filter((_, i) => onTrack[i] >= fewest))
    for (let row = 0; row < block.length; row += step)
      if (Math.abs(block[row]) > 2 * limitPs) far.push(block[row]);
  return Float64Array.from(far).sort();
}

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
  const far = farFrom(residualsPs, limitPs);
  if (far.length < FEWEST_TO_JUDGE) return 0;
  const [lowPs, highPs] = [0.05, 0.95].map((share) => far[Math.floor(share * far.length)]);
  const bandPs = 4 * limitPs;
  // An echo can fill one band, so the middle one of three counts.
  const besides = [-1, 1].map((side) => {
    const counts = [0, 0, 0];
    for (let i = 0; i < far.length; i++) {
      const band = Math.floor((side * far[i] - 2 * limitPs) / bandPs);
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
  const expectedAt = (i: number, neighbours: number): number =>
    odds * (rows[i + neighbours] - rows[i] - neighbours);
  const starts = rows.length - NEIGHBOURS;
  const judged = Math.min(starts, ENOUGH_TO_JUDGE);
  const usual = medianOf(
    new Float64Array(judged).map((_, i) =>
      expectedAt(Math.floor((i * starts) / judged), NEIGHBOURS),
    ),
  );
  const isCrowded = 2 * usual > BY_CHANCE.faint && rows.length > 4 * CROWD.neighbours;
  return isCrowded
    ? inRuns(rows, CROWD.neighbours, CROWD.byChance / odds)
    : inRuns(rows, NEIGHBOURS, clamp(3 * usual, BY_CHANCE.usual, BY_CHANCE.faint) / odds);
}

/** The rows that are in a run of so many neighbours with at most `mostBetween` other rows among them. */
function inRuns(rows: Uint32Array, neighbours: number, mostBetween: number): Uint32Array {
  const kept = new Uint32Array(rows.length);
  let count = 0;
  let until = -1;
  for (let i = 0; i < rows.length; i++) {
    const last = i + neighbours;
    if (last < rows.length && rows[last] - rows[i] - neighbours <= mostBetween) until = last;
    if (i <= until) kept[count++] = rows[i];
  }
  return kept.subarray(0, count);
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
