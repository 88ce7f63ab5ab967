// Finds the satellite's track among the shots of a pass.
//
//   1. A curve follows the majority. In clean data that is the track, and in noise it is the gate.
//   2. Unless that is sharp, the densest lines about it are sought, and a curve follows those.
//   3. The ILRS's clipping settles on the better of the two.
//
// A large pass is searched and fitted in samples, since a normal point hardly depends on its trend.
// All of its shots are then clipped once.
import { marksAt, marksIn, rowsWhere, valuesAt } from '$lib/columns/rows';
import { momentsOf } from '$lib/maths/fit';
import {
  curveThrough,
  isSame,
  LEAST_CLIP_PS,
  MOST_ROUNDS,
  robustCurve,
  sampleOf,
  someOf,
  type Curve,
  type Majority,
  type Shots,
} from './curve';
import { denseLines, lineIn, SMALLEST_WINDOW, windowsOf } from './density';
import { oddsOfNoise, rivalOf, rowsWithin, vouchedFor } from './noise';

export interface Clipping {
  /** Times the RMS. Without it, it depends on whether the shots are filtered already. */
  sigmas?: number;
  /** A station or a person has picked these shots as data. */
  isFiltered: boolean;
}

export interface Track {
  /** If there is no signal, it follows the gate. */
  curve: Curve;
  /** Of every shot, about the curve. */
  residualsPs: Float64Array;
  /** The shots on it. Empty if there is no signal. */
  rows: Uint32Array;
  rmsPs: number;
  /** The noise shots among `rows` for each rejected one near them. */
  odds: number;
  /** Rows of a dense line that the curve does not follow. */
  strays: number[];
  /** Where a second track runs beside it that is nearly as strong. */
  rivalPs?: number;
}

export const USUAL_CLIP_SIGMAS = 2.5;
/** Shots that a station has marked as data are clipped already. Only gross outliers go. */
const FILTERED_CLIP_SIGMAS = 5;
/** A filter that let more noise through than this is not worth the name. */
const MOST_WRONGLY_FILTERED = 0.25;
/** The quality checks' limit on a session's RMS. */
export const PLAUSIBLE_RMS_PS = 667;
const SHOTS_PER_TERM = 6;
export const SHARP_PS = 100;
/** No ranging system scatters more. */
const WIDEST_SIGNAL_PS = 5000;
/** Shots that are spread so widely and so evenly fill a gate. */
const NARROWEST_GATE_PS = 400;
const CERTAIN_SCORE = 40;
const SEEDS = 3;
const GROWING_ROUNDS = 80;
const RIVAL_SHARE = 0.8;
const FLAT_KURTOSIS = -0.9;
const FEWEST_DENSE = 12;
const SAMPLES = { clean: 3000, quick: 6000, noisy: 30_000, faint: 240_000 };
/** A track that has some shots in each of so many parts of the pass has no stretch left to find. */
const COVER = { parts: 24, shots: 8 };
const NONE = new Uint32Array();

/** The shots within the limit of a curve, and their RMS. */
function clipped(
  residualsPs: Float64Array,
  rmsPs: number,
  { sigmas, isFiltered }: Clipping,
): Pick<Track, 'rows' | 'odds'> {
  const within = (limitPs: number): Uint32Array => rowsWithin(residualsPs, limitPs);
  const limitAt = (times: number): number => Math.max(times * rmsPs, LEAST_CLIP_PS);
  if (isFiltered) {
    const rows = within(limitAt(FILTERED_CLIP_SIGMAS));
    if (rows.length >= (1 - MOST_WRONGLY_FILTERED) * residualsPs.length)
      return { rows: sigmas ? within(limitAt(sigmas)) : rows, odds: 0 };
  }
  const limitPs = limitAt(sigmas ?? USUAL_CLIP_SIGMAS);
  const odds = oddsOfNoise(residualsPs, limitPs);
  return { rows: vouchedFor(within(limitPs), odds), odds };
}

const rmsOf = (residualsPs: Float64Array, rows: Uint32Array): number =>
  momentsOf(valuesAt(residualsPs, rows)).rms;

const fitted = (shots: Shots, rows: Uint32Array): Curve =>
  curveThrough(sampleOf(someOf(shots, rows), SAMPLES.clean));

/** Fits, clips and repeats until nothing changes. */
function settled(
  shots: Shots,
  start: Uint32Array,
  clipping: Clipping,
  rounds = MOST_ROUNDS,
): Track {
  let [rows, odds] = [start, 0];
  for (let round = 1; ; round++) {
    const curve = fitted(shots, rows);
    const residualsPs = curve.residualsOf(shots);
    const rmsPs = rmsOf(residualsPs, rows);
    const next = clipped(residualsPs, rmsPs, clipping);
    if (next.rows.length > 0) odds = next.odds;
    if (round === rounds || next.rows.length === 0 || isSame(next.rows, rows))
      return { curve, residualsPs, rows, rmsPs, odds, strays: [] };
    rows = next.rows;
  }
}

/** Looks again wherever the track has few shots. Its own curve is wild there, so the gate's is used. */
function straysFrom(timesS: Float64Array, gatePs: Float64Array, { rows }: Track): number[] {
  const isKept = marksAt(timesS.length, rows);
  const size = Math.max(SMALLEST_WINDOW / 2, timesS.length / 40);
  return windowsOf(timesS.length, size).flatMap(([first, end]) => {
    const kept = marksIn(isKept.subarray(first, end));
    if (kept / (end - first) > rows.length / timesS.length / 2) return [];
    const line = lineIn(timesS, gatePs, [first, end]);
    // A mere swelling of the noise is broad and weak.
    const isTrack = line.widthPs <= WIDEST_SIGNAL_PS / 2 || line.score > CERTAIN_SCORE;
    return isTrack && line.rows.length > 3 * kept ? [...line.rows] : [];
  });
}

function isGate(residualsPs: Float64Array, rows: Uint32Array, clipping: Clipping): boolean {
  const { rms, kurtosis } = momentsOf(valuesAt(residualsPs, rows));
  const isFlat = rms > NARROWEST_GATE_PS && kurtosis < FLAT_KURTOSIS && rows.length >= 50;
  return rms > WIDEST_SIGNAL_PS || (isFlat && !clipping.isFiltered);
}

/** Moves to a stronger track beside this one, if there is one, and notes what is left over. */
function reviewed(
  shots: Shots,
  gatePs: Float64Array,
  found: Track,
  clipping: Clipping,
  mayMove = true,
): Track {
  const { residualsPs } = found;
  const limitPs = Math.max(USUAL_CLIP_SIGMAS * found.rmsPs, LEAST_CLIP_PS);
  const { atPs, shots: count } = rivalOf(residualsPs, limitPs);
  if (count > found.rows.length && mayMove) {
    const rows = rowsWhere(
      residualsPs.length,
      (row) => Math.abs(residualsPs[row] - atPs) <= limitPs,
    );
    return reviewed(shots, gatePs, settled(shots, rows, clipping), clipping, false);
  }
  const rivalPs = count > RIVAL_SHARE * found.rows.length ? atPs : undefined;
  return { ...found, rivalPs, strays: straysFrom(shots.timesS, gatePs, found) };
}

/**
 * One curve through all the lines bridges any gap. Where the lines disagree, as with a strong echo,
 * the track is grown from the best of them instead.
 */
function byDensity(shots: Shots, gate: Curve, clipping: Clipping): Track | undefined {
  const gatePs = gate.residualsOf(shots);
  const lines = denseLines(shots.timesS, gatePs);
  const dense = Uint32Array.from(lines.flatMap(({ rows }) => [...rows]));
  if (dense.length < FEWEST_DENSE) return undefined;
  let best: Track | undefined;
  function consider(start: Uint32Array, rounds?: number): void {
    const track = reviewed(shots, gatePs, settled(shots, start, clipping, rounds), clipping);
    // Clipping that finds nothing to hold on to widens until it has the whole gate.
    if (track.odds >= 0.5 || isGate(track.residualsPs, track.rows, clipping)) return;
    const worth = ({ rows, rmsPs }: Track): number => rows.length / Math.sqrt(rmsPs || 1);
    if (!best || worth(track) > worth(best)) best = track;
  }
  const throughMost = (rows: Uint32Array, degree: number): Uint32Array =>
    robustCurve(someOf(shots, rows), degree).rows.map((row) => rows[row]);

  consider(throughMost(dense, gate.degree));
  const seeds = lines.toSorted((a, b) => b.score - a.score).slice(0, SEEDS);
  for (const { rows: seed } of seeds.filter(({ score }) => score > 0)) {
    if (best && best.strays.length === 0 && best.rmsPs <= SHARP_PS) break;
    consider(seed, GROWING_ROUNDS);
    if (!best?.strays.length) continue;
    const more = Uint32Array.from(new Set([...best.rows, ...best.strays])).sort();
    consider(throughMost(more, best.curve.degree));
  }
  return best;
}

/** Takes a track that was found in a sample to all the shots. */
function extended(shots: Shots, sample: Shots, track: Track, clipping: Clipping): Track {
  if (sample === shots) return track;
  // Enough shots for a full fit, and for the RMS to within a percent or so.
  const enough = (2 * SAMPLES.clean * sample.timesS.length) / track.rows.length;
  const more = sampleOf(shots, Math.max(SAMPLES.noisy, Math.ceil(enough)));
  const { rows } = clipped(track.curve.residualsOf(more), track.rmsPs, clipping);
  if (rows.length === 0)
    return { ...track, residualsPs: track.curve.residualsOf(shots), rows, strays: [] };
  const curve = fitted(more, rows);
  const residualsPs = curve.residualsOf(shots);
  const rmsPs = rmsOf(more === shots ? residualsPs : curve.residualsOf(more), rows);
  const all = clipped(residualsPs, rmsPs, clipping);
  const strayTimes = new Set(track.strays.map((row) => sample.timesS[row]));
  const strays =
    strayTimes.size > 0
      ? rowsWhere(residualsPs.length, (row) => strayTimes.has(shots.timesS[row]))
      : [];
  return {
    ...track,
    ...all,
    curve,
    residualsPs,
    rmsPs: rmsOf(residualsPs, all.rows),
    strays: [...strays],
  };
}

/** The crest of a broad signal is dense too, but it is no track of its own. */
function outdoes(dense: Track, plain: Track, { isFiltered }: Clipping): boolean {
  const isTrusted = isFiltered && plain.rmsPs <= PLAUSIBLE_RMS_PS;
  const fewest = Math.max(
    SHOTS_PER_TERM * (dense.curve.degree + 1),
    (isTrusted ? 0.5 : 0.1) * plain.rows.length,
  );
  return dense.rmsPs < 0.6 * plain.rmsPs && dense.rows.length >= fewest;
}

/**
 * A supple curve can thread any few shots, and so make the rest look like outliers. Where the
 * majority is too small to vouch for its curve, it counts only if all the shots make no sense.
 */
function majorityOf(shots: Shots): Majority {
  const robust = robustCurve(shots);
  const { length } = shots.timesS;
  if (robust.rows.length >= SHOTS_PER_TERM * (robust.curve.degree + 1)) return robust;
  const [curve, rows] = [curveThrough(shots), rowsWhere(length, () => true)];
  const sigmaPs = rmsOf(curve.residualsOf(shots), rows);
  const isBetter = sigmaPs > PLAUSIBLE_RMS_PS && robust.rows.length >= 0.8 * length;
  return isBetter && robust.sigmaPs < sigmaPs / 5 ? robust : { curve, rows, sigmaPs };
}

/** Whether a small sample has told all that a larger one could. */
function isBeyondDoubt({ residualsPs, rows, rmsPs, rivalPs, strays }: Track): boolean {
  const counts = new Uint32Array(COVER.parts);
  for (const row of rows) counts[Math.floor((row * COVER.parts) / residualsPs.length)]++;
  const isWhole = counts.every((count) => count >= COVER.shots);
  return isWhole && rmsPs <= SHARP_PS && rivalPs === undefined && strays.length === 0;
}

/** `shots` must not be empty. */
export function findTrack(shots: Shots, clipping: Clipping): Track {
  const few = sampleOf(shots, SAMPLES.clean);
  const { curve, rows, sigmaPs } = majorityOf(few);
  const gatePs = curve.residualsOf(few);
  const plain = isGate(gatePs, rows, clipping) ? undefined : settled(few, rows, clipping);

  if (plain) {
    const dense = sigmaPs > SHARP_PS ? byDensity(few, curve, clipping) : undefined;
    const isDense = dense && outdoes(dense, plain, clipping);
    return extended(shots, few, isDense ? dense : reviewed(few, gatePs, plain, clipping), clipping);
  }
  const isLarge = shots.timesS.length > SAMPLES.noisy;
  for (const most of [...(isLarge ? [SAMPLES.quick] : []), SAMPLES.noisy, SAMPLES.faint]) {
    const sample = sampleOf(shots, most);
    const dense = byDensity(sample, curve, clipping);
    if (dense && (most !== SAMPLES.quick || isBeyondDoubt(dense)))
      return extended(shots, sample, dense, clipping);
    if (sample === shots) break;
  }
  const residualsPs = curve.residualsOf(shots);
  return { curve, residualsPs, rows: NONE, rmsPs: NaN, odds: 0, strays: [] };
}
