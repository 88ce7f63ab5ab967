/** In points a second. */
export const SCAN_RATE = { min: 1000, usual: 30_000, max: 100_000 } as const;

/** An ILDA file holds no timing. Players show up to 30 of its frames a second. */
export const FRAMES_PER_S = 30;

export function scansPerSecond(points: number, pointsPerS: number): number {
  return pointsPerS / Math.max(points, 1);
}

/** A small frame is scanned several times, so that the animation does not race. */
export function scansPerFrame(points: number, pointsPerS: number): number {
  return Math.max(1, Math.round(scansPerSecond(points, pointsPerS) / FRAMES_PER_S));
}

export function frameDurationS(points: number, pointsPerS: number): number {
  return scansPerFrame(points, pointsPerS) / scansPerSecond(points, pointsPerS);
}
