// A prediction: a target's positions, and the way between them.
import type { Vector } from './earth';

export interface Orbit {
  /** Of its file. */
  name: string;
  target: string;
  ilrsId: number;
  provider: string;
  producedS: number;
  /** Its positions are for the light's two legs, as for the Moon, and not for a common epoch. */
  isLunar: boolean;
  isEarthFixed: boolean;
  /** The positions are those of the reflectors. */
  isAtReflectors: boolean;
  /** One way. NaN if it is not given. */
  centreOfMassM: number;
  /** The midnight, in seconds since 1970, that `timesS` count from. They skip no leap second. */
  originS: number;
  timesS: Float64Array;
  /** X, Y and Z in turn. */
  positionsM: Float64Array;
  /** From the day that begins at `midnightS`, UTC is behind the file's times by `seconds`. */
  leap?: { midnightS: number; seconds: number };
}

const POINTS = 10;
/** Of the longest step among the points to the shortest. Beyond it, records are missing. */
const MOST_UNEVEN = 1.5;

/** An epoch of UTC on the orbit's own scale. */
export function orbitTime(
  { originS, leap }: Orbit,
  midnightS: number,
  secondsOfDay: number,
): number {
  return (
    midnightS - originS + secondsOfDay + (leap && midnightS >= leap.midnightS ? leap.seconds : 0)
  );
}

/**
 * Returns the position at a time, by Lagrange's polynomial through five records on each side, or NaN
 * where there are not those. It is quickest for times that follow one another.
 *
 *     p(t) = Σ wⱼ pⱼ / (t − tⱼ) ÷ Σ wⱼ / (t − tⱼ),    wⱼ = 1 / Π (tⱼ − tₖ)
 */
export function interpolator({ timesS, positionsM }: Orbit): (timeS: number) => Vector {
  const weights = new Float64Array(POINTS);
  let first = -POINTS;

  function moveTo(timeS: number): void {
    let [low, high] = [-1, timesS.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (timesS[middle] <= timeS) low = middle;
      else high = middle;
    }
    first = high - POINTS / 2;
    const times = Array.from(weights, (_, j) => timesS[first + j] ?? NaN);
    const steps = times.slice(1).map((each, j) => each - times[j]);
    const isEven = Math.max(...steps) <= MOST_UNEVEN * Math.min(...steps);
    times.forEach((own, j) => {
      const product = times.reduce((all, each, k) => (k === j ? all : all * (own - each)), 1);
      weights[j] = isEven ? 1 / product : NaN;
    });
  }

  return (timeS) => {
    if (!(timeS >= timesS[first + POINTS / 2 - 1] && timeS < timesS[first + POINTS / 2]))
      moveTo(timeS);
    let [x, y, z, sum] = [0, 0, 0, 0];
    for (let j = 0; j < POINTS; j++) {
      const [share, at] = [weights[j] / (timeS - timesS[first + j] || 1e-30), 3 * (first + j)];
      x += share * positionsM[at];
      y += share * positionsM[at + 1];
      z += share * positionsM[at + 2];
      sum += share;
    }
    return [x / sum, y / sum, z / sum];
  };
}
