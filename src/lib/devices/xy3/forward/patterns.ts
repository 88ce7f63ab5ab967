/** A place in the field, from −1 to 1 on each axis, for each moment of a cycle from 0 to 1. */
type Shape = (phase: number) => [x: number, y: number];

const TURN = 2 * Math.PI;
const RASTER_LINES = 10;

const through =
  (corners: readonly (readonly [number, number])[]): Shape =>
  (phase) => {
    const place = phase * corners.length;
    const [from, to] = [0, 1].map((next) => corners[(Math.floor(place) + next) % corners.length]);
    const between = (axis: number): number => from[axis] + (to[axis] - from[axis]) * (place % 1);
    return [between(0), between(1)];
  };

function raster(phase: number): [number, number] {
  const line = Math.floor(phase * RASTER_LINES);
  const along = 2 * ((phase * RASTER_LINES) % 1) - 1;
  return [line % 2 ? -along : along, 1 - (2 * line) / (RASTER_LINES - 1)];
}

export const PATTERNS: Record<string, { label: string; at: Shape }> = {
  circle: { label: 'Circle', at: (phase) => [Math.cos(TURN * phase), Math.sin(TURN * phase)] },
  square: {
    label: 'Square',
    at: through([
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ]),
  },
  cross: {
    label: 'Cross',
    at: through(
      [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ].flatMap(
        ([x, y]) =>
          [
            [0, 0],
            [x, y],
          ] as const,
      ),
    ),
  },
  raster: { label: 'Raster', at: raster },
  lissajous: {
    label: 'Lissajous figure',
    at: (phase) => [Math.sin(3 * TURN * phase), Math.sin(2 * TURN * phase)],
  },
  step: { label: 'Step', at: (phase) => (phase < 0.5 ? [-1, -1] : [1, 1]) },
  centre: { label: 'Hold the centre', at: () => [0, 0] },
};
