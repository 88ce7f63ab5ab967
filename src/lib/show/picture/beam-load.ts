// How much light falls on each small area of the field, over time.
//
// The field is cut into cells of 0.5 %. Each block of 2 × 2 cells is an area, so areas overlap and no
// spot can hide on a border. Each area has a bucket, which its light fills and time drains:
//
//   cap   ┤      ┌────────┐            Above the limit, light in the area is blanked.
//   limit ┤····╱···········╲·····      What is blanked fills the bucket too, so a beam
//         │  ╱   blanked     ╲         that stands stays dark until it moves on.
//       0 └╱───────────────────╲─ t
//
// It drains at `MOST_SHARE`. So in any time T, whatever the pattern of visits, an area gets at most
// the limit plus `MOST_SHARE` × T of light, as `#lightUs` counts it.
import { BLANKED, FIELD_WIDTH, lightOf, type Points } from './points';

export const USUAL_STILL_MS = 5;
/** Of the time, for one area. A fan of eight beams has a tenth on each. */
export const MOST_SHARE = 0.2;
/** A picture that stands is judged over this time. */
export const STANDING_US = 1e6;

const CELLS = 200;
const SIDE = CELLS + 1;
const AREA_WIDTH = (2 * FIELD_WIDTH) / CELLS;
/** For each microsecond that an area is dark. */
const DRAIN = MOST_SHARE / (1 - MOST_SHARE);
const CAP_IN_LIMITS = 2;
const NEIGHBOURS = [0, 1, SIDE, SIDE + 1];
const SETTLING_POINTS = 2;
/** Of each of those points. At a slow rate the mirrors stand for the rest of it. */
const MOST_SETTLING_US = 100;
const WHITE = 3 * 0xff;

const cellOf = (at: number): number => Math.floor(((at + FIELD_WIDTH / 2) * CELLS) / FIELD_WIDTH);

/** What it is given is left as it is. */
export class BeamGuard {
  /** How many points it has blanked so far. */
  blanked = 0;
  readonly #loadUs = new Float64Array(SIDE * SIDE);
  readonly #darkSinceUs = new Float64Array(SIDE * SIDE);
  #nowUs = 0;
  #sinceJump = SETTLING_POINTS;
  #x = 0;
  #y = 0;

  /**
   * For the next stretch of a wave, or for a frame that a projector scans `scans` times by itself.
   * A point that is too much in any of those scans is blanked in all.
   */
  guard(points: Points, periodUs: number, limitUs: number, scans = 1): Points {
    let { colour } = points;
    for (let scan = 0; scan < scans; scan++) {
      for (let i = 0; i < colour.length; i++) {
        if (!this.#isOver(points, i, periodUs, limitUs) || colour[i] === BLANKED) continue;
        if (colour === points.colour) colour = colour.slice();
        colour[i] = BLANKED;
        this.blanked++;
      }
    }
    return { ...points, colour };
  }

  /** Empties every bucket, for a picture that does not follow on from the last. */
  forget(): void {
    this.#loadUs.fill(0);
  }

  /**
   * A point that dwells counts in full, however dim, since diodes are not linear. The first two after
   * a jump spread light on the mirrors' way, and count for half to two thirds, by their power.
   */
  #lightUs({ x, y, colour }: Points, i: number, periodUs: number): number {
    const hasJumped =
      Math.abs(x[i] - this.#x) > AREA_WIDTH || Math.abs(y[i] - this.#y) > AREA_WIDTH;
    this.#sinceJump = hasJumped ? 0 : this.#sinceJump + 1;
    const light = lightOf(colour[i]);
    if (!light) return 0;
    if (this.#sinceJump >= SETTLING_POINTS) return periodUs;
    const power = ((light >> 16) + ((light >> 8) & 0xff) + (light & 0xff)) / WHITE;
    return periodUs - (1 / 2 - power / 6) * Math.min(periodUs, MOST_SETTLING_US);
  }

  #isOver(points: Points, i: number, periodUs: number, limitUs: number): boolean {
    const lightUs = this.#lightUs(points, i, periodUs);
    const nowUs = this.#nowUs;
    this.#nowUs += periodUs;
    this.#x = points.x[i];
    this.#y = points.y[i];
    if (lightUs === 0) return false;
    const first = cellOf(this.#y) * SIDE + cellOf(this.#x);
    let isOver = false;
    for (let n = 0; n < NEIGHBOURS.length; n++) {
      const area = first + NEIGHBOURS[n];
      const drainedUs = (nowUs - this.#darkSinceUs[area]) * DRAIN;
      const loadUs = Math.max(this.#loadUs[area] - drainedUs, 0) + lightUs;
      this.#loadUs[area] = Math.min(loadUs, CAP_IN_LIMITS * limitUs);
      this.#darkSinceUs[area] = nowUs + lightUs;
      isOver ||= loadUs > limitUs;
    }
    return isOver;
  }
}
