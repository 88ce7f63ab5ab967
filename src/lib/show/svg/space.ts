// Lengths, transforms and viewports. Y runs down.
import { RAD_PER_DEG } from '$lib/maths/constants';
import type { Place } from '../generators/strokes';

export type Matrix = readonly number[];
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;
const QUANTITY = RegExp(`(${NUMBER.source})([a-z]+|%)?`, 'gi');
const LENGTH = RegExp(`^\\s*${QUANTITY.source}\\s*$`, 'i');
export const FONT_PX = 16;
const PX_PER_UNIT = new Map(
  Object.entries({
    px: 1,
    in: 96,
    cm: 96 / 2.54,
    mm: 96 / 25.4,
    q: 96 / 101.6,
    pt: 4 / 3,
    pc: 16,
    rem: FONT_PX,
  }),
);
const DEG_PER_UNIT = new Map(
  Object.entries({ deg: 1, rad: 1 / RAD_PER_DEG, grad: 0.9, turn: 360 }),
);

export const numbersOf = (text = ''): number[] => text.match(NUMBER)?.map(Number) ?? [];

/** In user units. `whole` is 100 %. Nothing for what is no length. */
export function lengthOf(text = '', whole = NaN, fontPx = FONT_PX): number | undefined {
  const [, number, given = 'px'] = LENGTH.exec(text) ?? [];
  const unit = given.toLowerCase();
  const relative = { '%': whole / 100, em: fontPx, ex: fontPx / 2 }[unit];
  const length = Number(number) * (PX_PER_UNIT.get(unit) ?? relative ?? NaN);
  return Number.isFinite(length) ? length : undefined;
}

/** What a percentage that has no direction is of (SVG 2, 8.9). */
export const diagonalOf = ({ width, height }: Box): number =>
  Math.hypot(width, height) / Math.SQRT2;

export const multiply = (...matrices: Matrix[]): Matrix =>
  matrices.reduce(([a, b, c, d, e, f], [g, h, i, j, k, l]) => [
    a * g + c * h,
    b * g + d * h,
    a * i + c * j,
    b * i + d * j,
    a * k + c * l + e,
    b * k + d * l + f,
  ]);

export const determinantOf = ([a, b, c, d]: Matrix): number => a * d - b * c;

export function inverseOf(matrix: Matrix): Matrix {
  const [a, b, c, d, e, f] = matrix;
  return [d, -b, -c, a, c * f - d * e, b * e - a * f].map((each) => each / determinantOf(matrix));
}

export const moved = ([a, b, c, d, e, f]: Matrix, [x, y]: Place): Place => [
  a * x + c * y + e,
  b * x + d * y + f,
];

export const translation = (x = 0, y = 0): Matrix => [1, 0, 0, 1, x, y];
export const ontoBox = ({ x, y, width, height }: Box): Matrix => [width, 0, 0, height, x, y];

export function cornersOf({ x, y, width, height }: Box): Place[] {
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

export function boxAround(lines: Iterable<readonly (readonly number[])[]>): Box {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const line of lines) {
    for (const [x, y] of line) {
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
    }
  }
  if (left > right) return { x: 0, y: 0, width: 0, height: 0 };
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function stepOf(name: string, inside: string, box: Box): Matrix | undefined {
  const numbers = Array.from(inside.matchAll(QUANTITY), ([whole, number, unit = ''], i) => {
    if (name.startsWith('scale')) return Number(number) / (unit === '%' ? 100 : 1);
    const side = i === 0 && name !== 'translatey' ? box.width : box.height;
    return lengthOf(whole, side) ?? Number(number) * (DEG_PER_UNIT.get(unit) ?? NaN);
  });
  const [first, second, third] = numbers;
  const [cos, sin, tan] = [Math.cos, Math.sin, Math.tan].map((part) => part(first * RAD_PER_DEG));
  const turn = (): Matrix =>
    multiply(
      [cos, sin, -sin, cos, second ?? 0, third ?? 0],
      translation(-second || 0, -third || 0),
    );
  const steps: Record<string, Matrix> = {
    matrix: numbers,
    translate: [1, 0, 0, 1, first, second ?? 0],
    translate3d: [1, 0, 0, 1, first, second],
    translatex: [1, 0, 0, 1, first, 0],
    translatey: [1, 0, 0, 1, 0, first],
    scale: [first, 0, 0, second ?? first, 0, 0],
    scalex: [first, 0, 0, 1, 0, 0],
    scaley: [1, 0, 0, first, 0, 0],
    skew: [1, Math.tan((second ?? 0) * RAD_PER_DEG), tan, 1, 0, 0],
    skewx: [1, 0, tan, 1, 0, 0],
    skewy: [1, tan, 0, 1, 0, 0],
    rotate: turn(),
    rotatez: turn(),
  };
  const step = Object.hasOwn(steps, name) ? steps[name] : [];
  return step.length === 6 && step.every(Number.isFinite) ? step : undefined;
}

/** In the notation of SVG or of CSS. Percentages are of `box`. Nothing if it is malformed. */
export function transformOf(text: string | undefined, box: Box): Matrix | undefined {
  if (text === undefined || text === 'none') return IDENTITY;
  const parts = text.toLowerCase().split(')');
  if (parts.pop()?.trim()) return undefined;
  let matrix = IDENTITY;
  for (const [name, inside = ''] of parts.map((part) => part.split('('))) {
    const step = stepOf(name.replace(/[\s,]/g, ''), inside, box);
    if (!step) return undefined;
    matrix = multiply(matrix, step);
  }
  return matrix;
}

/** The place in a box that `transform-origin` names. */
export function originOf(text: string, { x, y, width, height }: Box): Place {
  const given = [...text.split(/\s+/), 'center'].slice(0, 2);
  const isSwapped = /top|bottom/.test(given[0]) || /left|right/.test(given[1]);
  const [across, down] = (isSwapped ? given.reverse() : given).map((word) =>
    word
      .replace(/left|top/, '0')
      .replace('center', '50%')
      .replace(/right|bottom/, '100%'),
  );
  return [x + (lengthOf(across, width) ?? 0), y + (lengthOf(down, height) ?? 0)];
}

export function viewBoxOf(text?: string): Box | undefined {
  const [x, y, width, height] = numbersOf(text);
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** Puts a view box into a viewport, as `preserveAspectRatio` says (SVG 2, 8.2). */
export function viewMatrixOf(view: Box | undefined, port: Box, aspect = ''): Matrix {
  if (!view) return translation(port.x, port.y);
  let [across, down] = [port.width / view.width, port.height / view.height];
  if (!aspect.includes('none'))
    across = down = (aspect.includes('slice') ? Math.max : Math.min)(across, down);
  const shareAlong = (axis: string): number =>
    aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
  const x = port.x - view.x * across + shareAlong('x') * (port.width - view.width * across);
  const y = port.y - view.y * down + shareAlong('Y') * (port.height - view.height * down);
  return [across, 0, 0, down, x, y];
}
