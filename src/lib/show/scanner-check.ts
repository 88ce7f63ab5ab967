// Whether a pair of scanners can draw a show well.
import { clamp, counted, grouped } from '$lib/bytes/numbers';
import { StillGuard, USUAL_STILL_MS } from './output/still-guard';
import { FIELD_WIDTH, lightOf, type Points } from './points';
import { scansPerSecond } from './timing';

export interface Scanner {
  /** The rate at which it draws the ILDA test pattern properly. */
  ratedPointsPerS: number;
}

export interface Scanned {
  points: Points;
  /** Its frame number or its time, to find it by. */
  at: number;
  pointsPerS: number;
  /** A piece of a wave has no frame rate, and is not repeated. */
  isWave?: boolean;
}

export interface ScannerProblem {
  kind: 'flicker' | 'jump' | 'still';
  frames: number;
  /** The worst frame. */
  at: number;
  message: string;
}

export interface ScannerReport {
  frames: number;
  problems: ScannerProblem[];
}

const FLICKER_HZ = 20;
/** The share of the field that a scanner at its rated speed can cross from one point to the next. */
const LARGEST_STEP = 1 / 4;
/** How far the mirrors may still be from a point when the lit beam must leave it. */
const MOST_LAG = 0.05;

/**
 * Follows the points with mirrors that move at most `step` at a time, and gives the worst lag that
 * can be seen. A jump does no harm if the beam waits, or stays dark, until the mirrors are there.
 */
function worstLag({ points: { x, y, colour }, isWave }: Scanned, step: number): number {
  let before = isWave ? 0 : x.length - 1;
  let [mirrorX, mirrorY, lag, worst] = [x[before], y[before], 0, 0];
  // A frame's first point comes again after its last.
  for (let n = 0; n < x.length + (isWave ? 0 : 1); n++) {
    const i = n % x.length;
    const waits = x[i] === x[before] && y[i] === y[before] && lightOf(colour[before]) !== 0;
    if (lightOf(colour[i]) && !waits) worst = Math.max(worst, lag);
    mirrorX += clamp(x[i] - mirrorX, -step, step);
    mirrorY += clamp(y[i] - mirrorY, -step, step);
    lag = Math.max(Math.abs(x[i] - mirrorX), Math.abs(y[i] - mirrorY));
    before = i;
  }
  return worst / FIELD_WIDTH;
}

export function checkScanner(show: Iterable<Scanned>, { ratedPointsPerS }: Scanner): ScannerReport {
  const problems = new Map<ScannerProblem['kind'], ScannerProblem & { excess: number }>();
  const waveGuard = new StillGuard();
  let frames = 0;
  for (const scanned of show) {
    const { points, at, pointsPerS, isWave } = scanned;
    /** `excess` is above 1 when the limit is passed. */
    const note = (kind: ScannerProblem['kind'], excess: number, message: () => string): void => {
      if (excess <= 1) return;
      const known = problems.get(kind);
      const worst =
        known && known.excess >= excess ? known : { kind, excess, at, message: message() };
      problems.set(kind, { ...worst, frames: (known?.frames ?? 0) + 1 });
    };
    frames++;
    const rateHz = scansPerSecond(points.x.length, pointsPerS);
    if (!isWave && points.colour.some(lightOf)) {
      note('flicker', FLICKER_HZ / rateHz, () => {
        return `Flicker: ${counted(points.x.length, 'point')} are drawn only ${grouped(rateHz, 1)} times a second. Use fewer points, or a higher scan rate.`;
      });
    }
    const lag = worstLag(scanned, (LARGEST_STEP * FIELD_WIDTH * ratedPointsPerS) / pointsPerS);
    note('jump', lag / MOST_LAG, () => {
      return `Jumps: the beam is lit while the mirrors are still ${grouped(100 * lag)} % of the field behind. Add blanked points, or lower the scan rate.`;
    });
    const stillUs = isWave
      ? waveGuard.longestStillUs(points, 1e6 / pointsPerS)
      : StillGuard.longestStillUsInFrame(points, 1e6 / pointsPerS);
    note('still', stillUs / 1000 / USUAL_STILL_MS, () => {
      const time = stillUs === Infinity ? 'all the time' : `for ${grouped(stillUs / 1000, 1)} ms`;
      return `Standing beam: the lit beam stays on one spot ${time}. That can burn; Fieldbeam's output blanks it.`;
    });
  }
  const listed = [...problems.values()].map(({ kind, frames, at, message }) => ({
    kind,
    frames,
    at,
    message,
  }));
  return { frames, problems: listed };
}
