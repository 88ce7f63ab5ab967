// The geometry of SVG: shapes, path data and transforms.
import { SVGPathData } from 'svg-pathdata';
import { RAD_PER_DEG } from '$lib/maths/constants';
import { traced, type Place } from './strokes';
import type { SvgElement } from './svg-tree';

export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
/** A quarter circle then bends too gently for any step to count as a corner. */
const CURVE_STEPS = 12;

const numbersOf = (text = ''): number[] =>
  text.match(/[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi)?.map(Number) ?? [];

export function multiply([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [
    a * g + c * h,
    b * g + d * h,
    a * i + c * j,
    b * i + d * j,
    a * k + c * l + e,
    b * k + d * l + f,
  ];
}

export const translation = (x = 0, y = 0): Matrix => [1, 0, 0, 1, x, y];

function matrixOf(name: string, numbers: number[]): Matrix {
  const [first = 0, second, third] = numbers;
  const rad = first * RAD_PER_DEG;
  if (name === 'matrix' && numbers.length === 6) return numbers;
  if (name === 'translate') return translation(first, second);
  if (name === 'scale') return [first, 0, 0, second ?? first, 0, 0];
  if (name === 'skewX') return [1, 0, Math.tan(rad), 1, 0, 0];
  if (name === 'skewY') return [1, Math.tan(rad), 0, 1, 0, 0];
  if (name !== 'rotate') return IDENTITY;
  const [x, y] = [second ?? 0, third ?? 0];
  return multiply(
    [Math.cos(rad), Math.sin(rad), -Math.sin(rad), Math.cos(rad), x, y],
    translation(-x, -y),
  );
}

export function transformOf(text = ''): Matrix {
  return text
    .split(')')
    .map((part) => part.split('('))
    .reduce(
      (matrix, [name, numbers]) =>
        multiply(matrix, matrixOf(name.replace(/\W/g, ''), numbersOf(numbers))),
      IDENTITY,
    );
}

export const lengthOf = (text?: string): number => parseFloat(text ?? '') || 0;

/** Every shape as path data. */
function pathOf({ tag, attributes }: SvgElement): string {
  const [x, y, width, height, cx, cy] = ['x', 'y', 'width', 'height', 'cx', 'cy'].map((name) =>
    lengthOf(attributes[name]),
  );
  let rx = lengthOf(attributes.r ?? attributes.rx ?? attributes.ry);
  let ry = lengthOf(attributes.r ?? attributes.ry ?? attributes.rx);
  const arcTo = (toX: number, toY: number): string =>
    rx > 0 && ry > 0 ? `A${rx} ${ry} 0 0 1 ${toX} ${toY}` : '';
  if (tag === 'path') return attributes.d ?? '';
  if (tag === 'line')
    return `M${['x1', 'y1', 'x2', 'y2'].map((name) => lengthOf(attributes[name])).join(' ')}`;
  if (tag === 'circle' || tag === 'ellipse')
    return `M${cx + rx} ${cy}${arcTo(cx - rx, cy)}${arcTo(cx + rx, cy)}`;
  if (tag === 'polyline' || tag === 'polygon') {
    const numbers = numbersOf(attributes.points);
    const pairs = numbers.slice(0, numbers.length & ~1);
    return pairs.length > 0 ? `M${pairs.join(' ')}${tag === 'polygon' ? 'Z' : ''}` : '';
  }
  if (tag !== 'rect' || width <= 0 || height <= 0) return '';
  [rx, ry] = [Math.min(rx, width / 2), Math.min(ry, height / 2)];
  const [right, bottom] = [x + width, y + height];
  return (
    `M${x + rx} ${y}H${right - rx}${arcTo(right, y + ry)}V${bottom - ry}${arcTo(right - rx, bottom)}` +
    `H${x + rx}${arcTo(x, bottom - ry)}V${y + ry}${arcTo(x + rx, y)}Z`
  );
}

/** An element's own lines. Throws on path data that is malformed. */
export function outlinesOf(element: SvgElement, [a, b, c, d, e, f]: Matrix): Place[][] {
  const outlines: Place[][] = [];
  const { commands } = new SVGPathData(pathOf(element))
    .toAbs()
    .normalizeHVZ()
    .normalizeST()
    .qtToC()
    .aToC();
  let [x, y] = [0, 0];
  for (const command of commands) {
    if (!('x' in command && 'y' in command)) continue;
    if (command.type === SVGPathData.MOVE_TO) outlines.push([]);
    const places: Place[] =
      command.type === SVGPathData.CURVE_TO
        ? traced(CURVE_STEPS, (t) => {
            const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
            const mix = (...values: number[]): number =>
              values.reduce((sum, value, i) => sum + value * weights[i], 0);
            return [
              mix(x, command.x1, command.x2, command.x),
              mix(y, command.y1, command.y2, command.y),
            ];
          }).slice(1)
        : [[command.x, command.y]];
    // SVG's Y runs down.
    outlines
      .at(-1)
      ?.push(...places.map(([u, v]): Place => [a * u + c * v + e, -(b * u + d * v + f)]));
    ({ x, y } = command);
  }
  return outlines.filter((outline) => outline.length > 1 && outline.flat().every(Number.isFinite));
}
