// Shapes and path data as straight lines, in the element's own units.
import { SVGPathData, SVGPathDataParser, type SVGCommand } from 'svg-pathdata';
import { clamp } from '$lib/maths/clamp';
import { RAD_PER_DEG } from '$lib/maths/constants';
import { traced, type Place } from '../generators/strokes';
import { MOST_VERTICES, type Spend } from './rules';
import { numbersOf } from './space';
import type { Style } from './styles';
import type { SvgElement } from './tree';

/** A length of the element by its name, if it has it. */
export type Measure = (name: string) => number | undefined;

export const SHAPES = ['path', 'line', 'rect', 'circle', 'ellipse', 'polyline', 'polygon'];

/** Too gentle a bend for the planner to take for a corner. */
const STEP_RAD = 6 * RAD_PER_DEG;
const MOST_STEPS = 48;
const PARSED_AT_ONCE = 1 << 16;

function pathDataOf({ tag, attributes }: SvgElement, { d = '' }: Style, measure: Measure): string {
  if (tag === 'path') return d === 'none' ? '' : d.replace(/^path\(\s*["']|["']\s*\)$/g, '');
  const all = (...names: string[]): number[] => names.map((name) => measure(name) ?? 0);
  if (tag === 'line') return `M${all('x1', 'y1', 'x2', 'y2').join(' ')}`;
  if (tag === 'polyline' || tag === 'polygon') {
    const numbers = numbersOf(attributes.points);
    const pairs = numbers.slice(0, numbers.length & ~1);
    return pairs.length > 0 ? `M${pairs.join(' ')}${tag === 'polygon' ? 'Z' : ''}` : '';
  }
  const radius = (own: string, other: string): number =>
    (tag === 'circle' ? measure('r') : (measure(own) ?? measure(other))) ?? 0;
  let [rx, ry] = [radius('rx', 'ry'), radius('ry', 'rx')];
  const isRound = rx > 0 && ry > 0;
  const arcTo = (x: number, y: number): string => (isRound ? `A${rx} ${ry} 0 0 1 ${x} ${y}` : '');
  if (tag !== 'rect') {
    const [x, y] = all('cx', 'cy');
    const arcs = arcTo(x, y + ry) + arcTo(x - rx, y) + arcTo(x, y - ry) + arcTo(x + rx, y);
    return isRound ? `M${x + rx} ${y}${arcs}` : '';
  }
  const [x, y, width, height] = all('x', 'y', 'width', 'height');
  if (width <= 0 || height <= 0) return '';
  [rx, ry] = isRound ? [Math.min(rx, width / 2), Math.min(ry, height / 2)] : [0, 0];
  const [right, bottom] = [x + width, y + height];
  return (
    `M${x + rx} ${y}H${right - rx}${arcTo(right, y + ry)}V${bottom - ry}${arcTo(right - rx, bottom)}` +
    `H${x + rx}${arcTo(x, bottom - ry)}V${y + ry}${arcTo(x + rx, y)}Z`
  );
}

/** Without its start. A curve turns no more than the lines between its control points do. */
function curve(controls: Place[]): Place[] {
  const headings = controls.slice(1).flatMap(([x, y], i) => {
    const [dx, dy] = [x - controls[i][0], y - controls[i][1]];
    return dx || dy ? Math.atan2(dy, dx) : [];
  });
  const turnRad = headings
    .slice(1)
    .reduce((sum, heading, i) => sum + Math.acos(Math.cos(heading - headings[i])), 0);
  return traced(clamp(Math.ceil(turnRad / STEP_RAD) || 1, 1, MOST_STEPS), (t) => {
    const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
    const along = (axis: number): number =>
      controls.reduce((sum, place, i) => sum + place[axis] * weights[i], 0);
    return [along(0), along(1)];
  }).slice(1);
}

/** As in a browser, malformed path data is drawn as far as it is right. */
export function outlinesOf(
  element: SvgElement,
  style: Style,
  measure: Measure,
  spend: Spend,
): { lines: Place[][]; isWhole: boolean } {
  const read: SVGCommand[] = [];
  let isWhole = true;
  try {
    const parser = new SVGPathDataParser();
    const data = pathDataOf(element, style, measure);
    for (let at = 0; at < data.length && read.length <= MOST_VERTICES; at += PARSED_AT_ONCE)
      parser.parse(data.slice(at, at + PARSED_AT_ONCE), read);
    parser.finish(read);
  } catch {
    isWhole = false;
  }
  if (read.length > 0 && read[0].type !== SVGPathData.MOVE_TO) return { lines: [], isWhole: false };
  spend('vertices', read.length);
  const { commands } = new SVGPathData(read).toAbs().normalizeST().qtToC().aToC();
  const lines: Place[][] = [];
  let here: Place = [0, 0];
  for (const command of commands) {
    const line = lines[lines.length - 1];
    const to: Place =
      command.type === SVGPathData.CLOSE_PATH
        ? line[0]
        : ['x' in command ? command.x : here[0], 'y' in command ? command.y : here[1]];
    if (command.type === SVGPathData.MOVE_TO) lines.push([to]);
    else if (command.type === SVGPathData.CURVE_TO) {
      const places = curve([here, [command.x1, command.y1], [command.x2, command.y2], to]);
      spend('vertices', places.length - 1);
      line.push(...places);
    } else line.push(to);
    if (command.type === SVGPathData.CLOSE_PATH) lines.push([to]);
    here = to;
  }
  return { lines: lines.filter(({ length }) => length > 1), isWhole };
}

/** The painted parts of a line. `pattern` is lengths on and off in turn, and has an even count. */
export function dashed(line: Place[], pattern: number[], offset: number, spend: Spend): Place[][] {
  const period = pattern.reduce((sum, each) => sum + each, 0);
  let [index, left] = [0, pattern[0] - (((offset % period) + period) % period)];
  while (left < 0) left += pattern[++index % pattern.length];
  const dashes = index % 2 === 0 ? [[line[0]]] : [];
  for (let i = 1; i < line.length; i++) {
    const [[x, y], to] = [line[i - 1], line[i]];
    const length = Math.hypot(to[0] - x, to[1] - y);
    for (; left < length; left += pattern[++index % pattern.length]) {
      spend('vertices');
      const place: Place = [x + ((to[0] - x) * left) / length, y + ((to[1] - y) * left) / length];
      if (index % 2 === 0) dashes[dashes.length - 1].push(place);
      else dashes.push([place]);
    }
    left -= length;
    if (index % 2 === 0) dashes[dashes.length - 1].push(to);
  }
  return dashes;
}
