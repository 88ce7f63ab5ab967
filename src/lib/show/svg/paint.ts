// What a fill or a stroke is painted with: one colour, or a gradient.
import type { Place } from '../generators/strokes';
import { colourOf, shareOf, type Rgba } from './colours';
import { DEEPEST, type Tell } from './rules';
import { diagonalOf, IDENTITY, inverseOf, lengthOf, moved, multiply, ontoBox } from './space';
import { transformOf, type Box, type Matrix } from './space';
import type { Style, Styles } from './styles';
import { referenced, type SvgElement, type SvgTree } from './tree';

export interface Paint {
  /** All that it goes through. A plain paint has one. */
  colours: readonly Rgba[];
  at(onPage: Place): Rgba;
}

export interface Painted {
  element: SvgElement;
  style: Style;
  /** From its units to the page's. */
  matrix: Matrix;
  viewport: Box;
  bounds: Box;
}

export interface Sheet {
  tree: SvgTree;
  styles: Styles;
  tell: Tell;
}

interface Stop {
  offset: number;
  colour: Rgba;
}

const [BLACK, WHITE]: Rgba[] = [
  [0, 0, 0, 1],
  [1, 1, 1, 1],
];
const UNIT_BOX = { x: 0, y: 0, width: 1, height: 1 };

export const plainPaint = (colour: Rgba): Paint => ({ colours: [colour], at: () => colour });
const faded = ([red, green, blue, alpha]: Rgba, by: number): Rgba => [red, green, blue, alpha * by];

function colourAlong(stops: readonly Stop[], along: number, spread?: string): Rgba {
  if (spread === 'repeat') along -= Math.floor(along);
  if (spread === 'reflect') along = Math.abs(along - 2 * Math.round(along / 2));
  const after = stops.findIndex(({ offset }) => offset > along);
  if (after <= 0) return stops[after === 0 ? 0 : stops.length - 1].colour;
  const [from, to] = [stops[after - 1], stops[after]];
  const share = (along - from.offset) / (to.offset - from.offset);
  const part = (i: number): number => from.colour[i] + (to.colour[i] - from.colour[i]) * share;
  return [part(0), part(1), part(2), part(3)];
}

/** How far along a gradient a place is, in the gradient's own units. */
function measurerOf(
  tag: string,
  get: (name: string) => string | undefined,
  box: Box,
): (place: Place) => number {
  const length = (name: string, otherwise: string): number => {
    const whole = name.includes('x')
      ? box.width
      : name.includes('y')
        ? box.height
        : diagonalOf(box);
    return lengthOf(get(name) ?? otherwise, whole) ?? 0;
  };
  if (tag === 'linearGradient') {
    const [x1, y1] = [length('x1', '0'), length('y1', '0')];
    const [dx, dy] = [length('x2', '100%') - x1, length('y2', '0') - y1];
    return ([x, y]) => ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy);
  }
  const [cx, cy, r] = ['cx', 'cy', 'r'].map((name) => length(name, '50%'));
  const [fx, fy, fr] = [length('fx', `${cx}`), length('fy', `${cy}`), length('fr', '0')];
  // The circle through the place, of those that grow from the focus to the outer one.
  const [dx, dy, dr] = [cx - fx, cy - fy, r - fr];
  const a = dr * dr - dx * dx - dy * dy || Number.EPSILON;
  return ([x, y]) => {
    const b = (x - fx) * dx + (y - fy) * dy + fr * dr;
    return (Math.sqrt(b * b + a * ((x - fx) ** 2 + (y - fy) ** 2 - fr * fr)) - b) / a;
  };
}

function gradientOf(
  { tree, styles, tell }: Sheet,
  server: SvgElement,
  { matrix, viewport, bounds }: Painted,
  opacity: number,
): Paint | undefined {
  // A gradient takes what it lacks from the one that it names.
  const chain: SvgElement[] = [];
  for (let each: SvgElement | undefined = server; each && chain.length < DEEPEST;) {
    chain.push(each);
    each = referenced(tree, each.attributes.href);
  }
  const get = (name: string): string | undefined =>
    chain.find(({ attributes }) => name in attributes)?.attributes[name];
  let offset = 0;
  const stops = chain
    .map(({ children }) => children.filter(({ tag }) => tag === 'stop'))
    .find(({ length }) => length > 0)
    ?.map((stop): Stop => {
      const style = styles.of(stop);
      offset = Math.max(offset, shareOf(stop.attributes.offset, 0));
      const colour = colourOf(style['stop-color'] ?? 'black', style.color) ?? BLACK;
      return { offset, colour: faded(colour, opacity * shareOf(style['stop-opacity'])) };
    });
  const isOfShape = get('gradientUnits') !== 'userSpaceOnUse';
  if (!stops || (isOfShape && bounds.width * bounds.height === 0)) return undefined;
  if (styles.of(server)['color-interpolation'] === 'linearrgb')
    tell(
      'approximated',
      server,
      'A gradient in linear RGB is blended in sRGB, so its middle is darker.',
    );
  const own = transformOf(get('gradientTransform'), viewport) ?? IDENTITY;
  const fromPage = inverseOf(multiply(matrix, isOfShape ? ontoBox(bounds) : IDENTITY, own));
  const along = measurerOf(server.tag, get, isOfShape ? UNIT_BOX : viewport);
  const spread = get('spreadMethod');
  return {
    colours: stops.map(({ colour }) => colour),
    at: (place) => colourAlong(stops, along(moved(fromPage, place)), spread),
  };
}

/** Nothing where nothing would be seen. */
export function paintOf(
  sheet: Sheet,
  painted: Painted,
  part: 'fill' | 'stroke',
): Paint | undefined {
  const { element, style } = painted;
  const opacity = shareOf(style[`${part}-opacity`]);
  const value = style[part] ?? (part === 'fill' ? 'black' : 'none');
  const [, reference, rest = value] = /^(url\([^)]*\))(.*)/is.exec(value) ?? [];
  const server = referenced(sheet.tree, reference);
  let paint: Paint | undefined;
  if (server?.tag.endsWith('Gradient')) paint = gradientOf(sheet, server, painted, opacity);
  else if (server?.tag === 'pattern') {
    const message = 'A pattern, or the image in it, is left out. Its shape is outlined in white.';
    sheet.tell('approximated', element, message);
    // Two colours, so that it is never taken for the paper. What lies behind may show through.
    paint = { colours: [faded(WHITE, opacity), faded(WHITE, 0)], at: () => faded(WHITE, opacity) };
  } else {
    const colour = colourOf(rest, style.color);
    if (!colour && rest.trim() !== 'none') {
      const message = `The ${part} "${value.slice(0, 60)}" is not found, so it is not drawn.`;
      sheet.tell(reference ? 'brokenReference' : 'badValue', element, message);
    }
    paint = colour && plainPaint(faded(colour, opacity));
  }
  return paint?.colours.some((colour) => colour[3] > 0) ? paint : undefined;
}
