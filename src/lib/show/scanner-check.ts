// Whether a pair of scanners can draw a show well.
import { counted, grouped } from '$lib/bytes/numbers';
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

/** The largest step, as a share of the field, once the points that wait after it are allowed for. */
function largestStep({ points: { x, y }, isWave }: Scanned): number {
  let largest = 0;
  for (let i = isWave ? 1 : 0; i < x.length; i++) {
    const from = (i || x.length) - 1;
    const step = Math.max(Math.abs(x[i] - x[from]), Math.abs(y[i] - y[from]));
    if (step <= largest) continue;
    let waits = 1;
    while (i + waits < x.length && x[i + waits] === x[i] && y[i + waits] === y[i]) waits++;
    largest = Math.max(largest, step / waits);
  }
  return largest / FIELD_WIDTH;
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
    const [step, limit] = [largestStep(scanned), (LARGEST_STEP * ratedPointsPerS) / pointsPerS];
    note('jump', step / limit, () => {
      return `Jumps: the beam must cross ${grouped(100 * step)} % of the field in one point, and these scanners manage ${grouped(100 * limit)} %. Add blanked points, or lower the scan rate.`;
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
