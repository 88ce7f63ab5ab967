import { BLANKED, FIELD_WIDTH, joinPoints, lightOf, slicePoints, type Points } from '../points';

export const USUAL_STILL_MS = 5;
/** A beam that stays this near to one place counts as standing still. */
export const SPOT_RADIUS = FIELD_WIDTH / 200;

/**
 * Counts how long the beam has been lit on one spot. Only light somewhere else starts the count
 * again, so a dot cannot get past it by blinking, or by moving about in the dark.
 */
export class StillGuard {
  #x = Infinity;
  #y = Infinity;
  #litUs = 0;

  /** For a frame that a projector repeats by itself. Infinite if all its light is on one spot. */
  static longestStillUsInFrame(frame: Points, periodUs: number): number {
    const guard = new StillGuard();
    const once = guard.longestStillUs(frame, periodUs);
    const twice = guard.longestStillUs(frame, periodUs);
    return guard.longestStillUs(frame, periodUs) > Math.max(once, twice) ? Infinity : twice;
  }

  /** The frame as it may be repeated for any time. */
  static guardFrame(frame: Points, periodUs: number, limitUs: number): Points {
    const isStuck = StillGuard.longestStillUsInFrame(frame, periodUs) === Infinity;
    const twice = new StillGuard().guard(
      joinPoints([frame, frame]),
      periodUs,
      isStuck ? 0 : limitUs,
    );
    return slicePoints(twice, frame.x.length);
  }

  longestStillUs(points: Points, periodUs: number): number {
    let longestUs = 0;
    for (let i = 0; i < points.x.length; i++) {
      longestUs = Math.max(longestUs, this.#count(points, i, periodUs));
    }
    return longestUs;
  }

  /** Blanks what passes the limit. The points that it is given are left as they are. */
  guard(points: Points, periodUs: number, limitUs: number): Points {
    let { colour } = points;
    for (let i = 0; i < colour.length; i++) {
      if (this.#count(points, i, periodUs) <= limitUs) continue;
      if (colour === points.colour) colour = colour.slice();
      colour[i] = BLANKED;
    }
    return { ...points, colour };
  }

  #count({ x, y, colour }: Points, i: number, periodUs: number): number {
    if (!lightOf(colour[i])) return 0;
    if ((x[i] - this.#x) ** 2 + (y[i] - this.#y) ** 2 > SPOT_RADIUS ** 2) {
      this.#x = x[i];
      this.#y = y[i];
      this.#litUs = 0;
    }
    return (this.#litUs += periodUs);
  }
}
