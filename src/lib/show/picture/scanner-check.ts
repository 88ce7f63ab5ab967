// Whether a pair of scanners can draw a show well.
import { clamp } from '$lib/maths/clamp';
import { counted, grouped } from '$lib/text/numbers';
import { BeamGuard, STANDING_US, USUAL_STILL_MS } from './beam-load';
import { FIELD_WIDTH, lightOf, type Points } from './points';
import { scansPerFrame, scansPerSecond } from './timing';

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

/** What the output's guard blanks of a show, as how many points of each frame, by its `at`. */
export function guardedFrames(show: Iterable<Scanned>): Map<number, number> {
  const [guard, cut] = [new BeamGuard(), new Map<number, number>()];
  let playedUs = 0;
  function play({ points, at, pointsPerS, isWave }: Scanned): void {
    const { blanked } = guard;
    const scans = isWave ? 1 : scansPerFrame(points.x.length, pointsPerS);
    guard.guard(points, 1e6 / pointsPerS, 1000 * USUAL_STILL_MS, scans);
    playedUs += (1e6 * scans * Math.max(points.x.length, 1)) / pointsPerS;
    if (guard.blanked > blanked) cut.set(at, Math.max(guard.blanked - blanked, cut.get(at) ?? 0));
  }
  const opening: Scanned[] = [];
  for (const scanned of show) {
    if (playedUs < STANDING_US) opening.push(scanned);
    play(scanned);
  }
  // A short show loops.
  while (opening.length > 0 && playedUs < STANDING_US) opening.forEach(play);
  return cut;
}

export function checkScanner(show: Iterable<Scanned>, scanner: Scanner): ScannerReport {
  const motion = new MotionCheck(scanner);
  const cut = guardedFrames(
    (function* () {
      for (const scanned of show) yield (motion.take(scanned), scanned);
    })(),
  );
  const report = motion.report();
  if (cut.size === 0) return report;
  const [at, points] = [...cut].reduce((worst, each) => (each[1] > worst[1] ? each : worst));
  const message = `Standing beam: too much light falls on one small area. That can burn, so Fieldbeam's output blanks up to ${counted(points, 'point')} of a frame.`;
  report.problems.push({ kind: 'still', frames: cut.size, at, message });
  return report;
}

/** Flicker and jumps alone. */
export function checkMotion(show: Iterable<Scanned>, scanner: Scanner): ScannerReport {
  const motion = new MotionCheck(scanner);
  for (const scanned of show) motion.take(scanned);
  return motion.report();
}

class MotionCheck {
  readonly #scanner: Scanner;
  readonly #problems = new Map<ScannerProblem['kind'], ScannerProblem & { excess: number }>();
  #frames = 0;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  take(scanned: Scanned): void {
    const [problems, { ratedPointsPerS }] = [this.#problems, this.#scanner];
    const { points, at, pointsPerS, isWave } = scanned;
    /** `excess` is above 1 when the limit is passed. */
    const note = (kind: ScannerProblem['kind'], excess: number, message: () => string): void => {
      if (excess <= 1) return;
      const known = problems.get(kind);
      const worst =
        known && known.excess >= excess ? known : { kind, excess, at, message: message() };
      problems.set(kind, { ...worst, frames: (known?.frames ?? 0) + 1 });
    };
    this.#frames++;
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
  }

  report(): ScannerReport {
    const problems = [...this.#problems.values()].map(({ kind, frames, at, message }) => {
      return { kind, frames, at, message };
    });
    return { frames: this.#frames, problems };
  }
}
