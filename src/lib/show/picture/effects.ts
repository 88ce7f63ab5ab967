// What is done to every picture live. It comes before a projector's geometry and stays inside the
// field, so no effect reaches beyond the frame that the projector was given.
import { place, UNMOVED } from './geometry';
import { amount, checked, choice, type Choice, type Values } from './parameters';
import { lightOf, rgb, type Points } from './points';

/** A number of beats or of seconds. */
const PERIODS = {
  'b0.5': '½ beat',
  b1: '1 beat',
  b2: '2 beats',
  b4: '4 beats',
  b8: '8 beats',
  b16: '16 beats',
  s1: '1 s',
  s4: '4 s',
  s16: '16 s',
};
type Period = keyof typeof PERIODS;

const period = (label: string, initial: Period): Choice<Period> => ({
  ...choice(`${label} period`, PERIODS),
  initial,
});

export const MASTER = amount('Master', 100, 0, 100, '%');

export const EFFECTS = {
  zoom: amount('Zoom', 100, 0, 100, '%'),
  zoomMotion: choice('Zoom motion', { none: 'Still', pulse: 'Pulse', breathe: 'Breathe' }),
  zoomDepth: amount('Zoom depth', 50, 0, 100, '%'),
  zoomPeriod: period('Zoom', 'b1'),
  turn: amount('Turn', 0, -180, 180, '°'),
  turnMotion: choice('Turn motion', {
    none: 'Still',
    right: 'Clockwise',
    left: 'Anticlockwise',
    rock: 'Rock',
  }),
  turnPeriod: period('Turn', 'b8'),
  shiftRight: amount('Shift right', 0, -50, 50, '%'),
  shiftUp: amount('Shift up', 0, -50, 50, '%'),
  shiftMotion: choice('Shift motion', {
    none: 'Still',
    sway: 'Sway',
    bounce: 'Bounce',
    orbit: 'Orbit',
  }),
  shiftDepth: amount('Shift depth', 15, 0, 50, '%'),
  shiftPeriod: period('Shift', 'b4'),
  hue: amount('Hue', 0, -180, 180, '°'),
  hueMotion: choice('Hue motion', {
    none: 'Still',
    cycle: 'Cycle',
    step: 'Step',
    chase: 'Chase',
    flash: 'Flash',
  }),
  huePeriod: period('Hue', 'b4'),
};

export type Effects = Values<typeof EFFECTS>;

export const NO_EFFECTS = checked(EFFECTS);

export interface Moment {
  beats: number;
  seconds: number;
}

const TAU = 2 * Math.PI;
const ROCK_DEG = 45;

export const isInMotion = (effects: Effects): boolean =>
  [effects.zoomMotion, effects.turnMotion, effects.shiftMotion, effects.hueMotion].some(
    (motion) => motion !== 'none',
  );

export const hasEffects = (effects: Effects): boolean =>
  isInMotion(effects) ||
  (['zoom', 'turn', 'shiftRight', 'shiftUp', 'hue'] as const).some(
    (id) => effects[id] !== NO_EFFECTS[id],
  );

/** How many periods have passed. */
const cyclesAt = ({ beats, seconds }: Moment, length: Period): number =>
  (length[0] === 'b' ? beats : seconds) / Number(length.slice(1));
const partOf = (cycles: number): number => cycles - Math.floor(cycles);

/** Round the colour wheel. The strongest and the weakest part stay as strong as they were. */
function hueTurned(light: number, turns: number, level: number): number {
  const [red, green, blue] = [light >> 16, (light >> 8) & 0xff, light & 0xff];
  const most = Math.max(red, green, blue);
  const range = most - Math.min(red, green, blue);
  const sixths =
    most === red ? green - blue : most === green ? 2 * range + blue - red : 4 * range + red - green;
  const hue = 6 * partOf(sixths / (6 * range || 1) + turns);
  const part = (from: number): number => {
    const along = (from + hue) % 6;
    return Math.round(level * (most - range * Math.max(0, Math.min(along, 4 - along, 1))));
  };
  return rgb(part(5), part(3), part(1));
}

function recoloured(
  points: Points,
  { hue, hueMotion, huePeriod }: Effects,
  moment: Moment,
): Points {
  if (hue === 0 && hueMotion === 'none') return points;
  const cycles = cyclesAt(moment, huePeriod);
  const moved = { none: 0, cycle: cycles, step: Math.floor(cycles) / 6, chase: cycles, flash: 0 };
  const along = hueMotion === 'chase' ? 1 / points.colour.length : 0;
  const level = hueMotion === 'flash' ? (1 - partOf(cycles)) ** 2 : 1;
  const colour = points.colour.map((each, i) =>
    lightOf(each) ? hueTurned(each, hue / 360 + moved[hueMotion] + i * along, level) : each,
  );
  return { ...points, colour };
}

/** Each motion is at its mark on the beat: largest, furthest right, on the floor or brightest. */
export function withEffects(points: Points, effects: Effects, moment: Moment): Points {
  if (!hasEffects(effects)) return points;
  const [zooming, turning, shifting] = [
    effects.zoomPeriod,
    effects.turnPeriod,
    effects.shiftPeriod,
  ].map((length) => partOf(cyclesAt(moment, length)));
  const shrunk = {
    none: 0,
    pulse: 1 - (1 - zooming) ** 2,
    breathe: (1 - Math.cos(TAU * zooming)) / 2,
  };
  const size = effects.zoom * (1 - (shrunk[effects.zoomMotion] * effects.zoomDepth) / 100);
  const turnedDeg = {
    none: 0,
    right: -360 * turning,
    left: 360 * turning,
    rock: -ROCK_DEG * Math.cos(TAU * turning),
  };
  const [right, up] = {
    none: [0, 0],
    sway: [Math.cos(TAU * shifting), 0],
    bounce: [0, 2 * Math.sin(Math.PI * shifting) - 1],
    orbit: [Math.cos(TAU * shifting), Math.sin(TAU * shifting)],
  }[effects.shiftMotion];
  const placed = place(points, {
    ...UNMOVED,
    width: size,
    height: size,
    rotationDeg: effects.turn + turnedDeg[effects.turnMotion],
    right: effects.shiftRight + right * effects.shiftDepth,
    up: effects.shiftUp + up * effects.shiftDepth,
  });
  return recoloured(placed, effects, moment);
}
