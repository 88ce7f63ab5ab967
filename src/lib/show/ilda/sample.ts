import { allocatePoints, BLANKED, type Points } from '../picture/points';
import { DEFAULT_PALETTE } from './palette';

const FRAMES = 120;
const KNOT_POINTS = 520;
const RING_POINTS = 160;
const TRAVEL_POINTS = 20;
const HUES = 48;

type Position = readonly [x: number, y: number, z: number];

function knot(along: number, turn: number): Position {
  const radius = 15_000 + 7000 * Math.cos(5 * along);
  const [x, y, z] = [
    radius * Math.sin(2 * along),
    radius * Math.cos(2 * along),
    7000 * Math.sin(5 * along),
  ];
  return [x * Math.cos(turn) + z * Math.sin(turn), y, z * Math.cos(turn) - x * Math.sin(turn)];
}

function ring(along: number): Position {
  return [28_000 * Math.sin(along), 28_000 * Math.cos(along), 0];
}

/** A torus knot that turns inside a ring, with blanked travel between the two. */
export function sampleFrames(): Points[] {
  return Array.from({ length: FRAMES }, (_, frame) => {
    const turn = (2 * Math.PI * frame) / FRAMES;
    const points = allocatePoints(KNOT_POINTS + RING_POINTS + 2 * TRAVEL_POINTS);
    let next = 0;
    const add = ([x, y, z]: Position, colour: number): void => {
      [points.x[next], points.y[next], points.z[next], points.colour[next++]] = [x, y, z, colour];
    };
    const travel = (from: Position, to: Position): void => {
      for (let i = 1; i <= TRAVEL_POINTS; i++) {
        const at = (axis: number): number =>
          from[axis] + ((to[axis] - from[axis]) * i) / TRAVEL_POINTS;
        add([at(0), at(1), at(2)], BLANKED);
      }
    };
    travel(ring(0), knot(0, turn));
    for (let i = 1; i <= KNOT_POINTS; i++) {
      const hue = Math.floor((HUES * i) / KNOT_POINTS) % HUES;
      add(knot((2 * Math.PI * i) / KNOT_POINTS, turn), DEFAULT_PALETTE[hue]);
    }
    travel(knot(0, turn), ring(0));
    for (let i = 1; i <= RING_POINTS; i++) add(ring((2 * Math.PI * i) / RING_POINTS), 0x00ff60);
    return points;
  });
}
