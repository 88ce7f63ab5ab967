import { handOver } from '$lib/columns/hand-over';
import { STANDING_US } from '../picture/beam-load';
import { copyPoints, type Points } from '../picture/points';
import { checkMotion } from '../picture/scanner-check';
import { Chain } from './chain';
import { fadedOf, nextFrame } from './lanes';
import { clockUs, Playback, Playhead } from './playback';

export interface Preview {
  points: Points;
  levels: Uint8Array;
  positionUs: number;
  /** Of the source's own frame. Missing for a wave, and where no frame is due. */
  frame?: { points: number; rateHz: number };
  /** How long that frame takes to scan. */
  scanUs: number;
  advice: string[];
  /** The guard would blank some of it. */
  isGuarded: boolean;
}

/** So that a warning can be read, and does not flicker with the frames. */
export const GUARD_SHOWN_MS = 3000;

/** Runs a copy of a playback by itself, so that looking never disturbs the stream. */
export class Previewer {
  readonly #copy = new Playback();
  readonly #run = new Playhead(this.#copy, (timeUs) => clockUs() + timeUs);
  readonly #chain = new Chain();
  #guardedAtMs = -Infinity;

  /** What would be sent at a position. `sent` takes the place of its picture. */
  look(playback: Playback, positionUs: number, isMoving: boolean, sent?: Points): Preview {
    if (this.#copy.source !== playback.source) this.#guardedAtMs = -Infinity;
    Object.assign(this.#copy, playback, { leader: undefined, from: { positionUs } });
    const due = nextFrame(this.#run, 0);
    const { points, periodUs, shape, lastsUs } = due;
    const { guard } = this.#chain;
    const { blanked } = guard;
    if (!isMoving) guard.forget();
    const shaped = this.#chain.runFrame(
      fadedOf(due),
      periodUs,
      playback,
      isMoving ? lastsUs : STANDING_US,
    );
    const isCut = guard.blanked > blanked;
    if (isCut || !isMoving) this.#guardedAtMs = isCut ? performance.now() : -Infinity;
    const [pointsPerS, setPerS] = [1e6 / periodUs, playback.settings.pointsPerS];
    const { problems } = checkMotion([{ points, at: 0, pointsPerS, isWave: shape === 'wave' }], {
      ratedPointsPerS: Math.max(pointsPerS, setPerS),
    });
    const count = shaped.x.length;
    return handOver({
      points: copyPoints(sent ?? shaped),
      levels: this.#run.levels(0),
      positionUs,
      frame:
        shape === 'wave' || due.isGap ? undefined : { points: count, rateHz: pointsPerS / count },
      scanUs: count * periodUs,
      advice: [
        playback.source.adviceAt?.(setPerS) ?? [],
        problems.map(({ message }) => message),
      ].flat(),
      isGuarded: performance.now() - this.#guardedAtMs < GUARD_SHOWN_MS,
    });
  }
}
