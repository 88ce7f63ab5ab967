// A recorded wave, at a rate that its consumer can take.
import { clamp } from '$lib/maths/clamp';
import { allocatePoints, BLANKED, lightOf, slicePoints, type Points } from '../picture/points';
import { FRAME_US, SCAN_RATE } from '../picture/timing';
import type { Scan } from './source';

/** Chunks last whole microseconds, so their rates scatter about the true one. */
export const RATE_TOLERANCE = 1.01;

/**
 * Each new point stands for `step` of the old ones, and is where the last of them is. It is dark if
 * any of them is, or a jump that was blanked would be drawn.
 */
function resampled(points: Points, from: number, step: number, count: number): Points {
  const fewer = allocatePoints(count);
  let first = from <= step ? 0 : from;
  for (let i = 0; i < count; i++) {
    const last = clamp(Math.ceil(from + (i + 1) * step) - 1, 0, points.x.length - 1);
    let colour = points.colour[last];
    for (; first <= last; first++) if (!lightOf(points.colour[first])) colour = BLANKED;
    [fewer.x[i], fewer.y[i], fewer.z[i]] = [points.x[last], points.y[last], points.z[last]];
    fewer.colour[i] = colour;
  }
  return fewer;
}

/** The next stretch of a wave of `ownPerS` points a second, from `sinceUs` after its start. */
export function stretchOf(
  points: Points,
  ownPerS: number,
  sinceUs: number,
  pointsPerS: number,
): Scan {
  const { length } = points.x;
  // Points that a zone has added are made up for here, so picture and sound stay in step.
  const from = clamp(Math.round((sinceUs * ownPerS) / 1e6), 0, length - 1);
  if (ownPerS < SCAN_RATE.min)
    return {
      points: slicePoints(points, from, from + 1),
      periodUs: 1e6 / SCAN_RATE.min,
      shape: 'wave',
    };
  const perS = ownPerS > pointsPerS * RATE_TOLERANCE ? pointsPerS : ownPerS;
  const step = ownPerS / perS;
  const count = Math.ceil(Math.min((length - from) / step, (FRAME_US * perS) / 1e6));
  return {
    points:
      step > 1 ? resampled(points, from, step, count) : slicePoints(points, from, from + count),
    periodUs: 1e6 / perS,
    shape: 'wave',
  };
}
