import { amount, toggle } from './parameters';

/** In points a second. */
export const SCAN_RATE = { min: 1000, usual: 30_000, max: 100_000 } as const;

/** An ILDA file holds no timing. This is what players take. */
export const FRAMES_PER_S = 30;
export const FRAME_US = 1e6 / FRAMES_PER_S;

export const FRAME_RATE = amount('Frame rate', FRAMES_PER_S, 1, 120, 'fps', 0.01);

/** Every source has these, and so has the timeline. */
export const TRANSPORT_PARAMETERS = {
  loops: toggle('Loop', true),
  speed: amount('Speed', 100, 10, 400, '%'),
};

export function scansPerSecond(points: number, pointsPerS: number): number {
  return pointsPerS / Math.max(points, 1);
}

/** About how often a frame is scanned at the usual frame rate. */
export function scansPerFrame(points: number, pointsPerS: number): number {
  return Math.max(1, Math.round(scansPerSecond(points, pointsPerS) / FRAMES_PER_S));
}

/** The frame that is due, and how long it still is. */
export function frameAt(
  positionUs: number,
  framesPerS: number,
): { frame: number; holdsUs: number } {
  // A position is a sum of periods, and can fall a hair short of its frame.
  const frame = Math.floor(((positionUs + 0.25) * framesPerS) / 1e6);
  return { frame, holdsUs: ((frame + 1) * 1e6) / framesPerS - positionUs };
}
