// Walks the document as a browser paints it, and lists its shapes from the back to the front.
import type { Place } from '../generators/strokes';
import { colourOf, shareOf, type Rgba } from './colours';
import { dashed, outlinesOf, SHAPES, type Measure } from './outlines';
import { paintOf, type Paint, type Sheet } from './paint';
import { DEEPEST, TooDetailed, type Spend } from './rules';
import { boxAround, cornersOf, determinantOf, diagonalOf, IDENTITY, inverseOf } from './space';
import { lengthOf, moved, multiply, ontoBox, originOf, transformOf, translation } from './space';
import { viewBoxOf, viewMatrixOf, type Box, type Matrix } from './space';
import type { Style } from './styles';
import { referenced, type SvgElement } from './tree';

/** In the page's pixels. */
export interface Shape {
  line: number;
  outlines: Place[][];
  isEvenOdd: boolean;
  fill?: Paint;
  stroke?: Paint & { lines: Place[][]; width: number; hasCaps: boolean };
  /** It shows only inside all of these. */
  clips: Clip[];
  /** The see-through groups that it is in, from the innermost. */
  layers: { opacity: number }[];
}

/** Each shape in turn adds its area, or takes it away. */
export type Clip = { shape: Shape; adds: boolean }[];

export interface Scene {
  shapes: Shape[];
  /** Missing where the document names no size. */
  page?: Box;
  paper?: Rgba;
}

interface Surroundings {
  style: Style;
  matrix: Matrix;
  viewport: Box;
  /** The elements that are being drawn, so that none can use itself. */
  open: readonly SvgElement[];
  /** Inside a clip path only geometry counts. */
  isClip?: boolean;
  /** What a `use` gives the symbol that it shows. */
  size?: { width?: number; height?: number };
}

/** What a browser gives a drawing that names no size. */
const USUAL_VIEWPORT = { x: 0, y: 0, width: 300, height: 150 };
const ANIMATIONS = /^(animate\w*|set|script)$/;
const PROPERTIES = /^(x|y|width|height|cx|cy|r|rx|ry|stroke-\w+)$/;
const UNFOLLOWED = {
  'mix-blend-mode': 'A blend mode is left out.',
  rotate: 'The style "rotate" is left out. Use "transform".',
  scale: 'The style "scale" is left out. Use "transform".',
  translate: 'The style "translate" is left out. Use "transform".',
  'offset-path': 'The style "offset-path" is left out. Use "transform".',
  outline: 'The style "outline" is left out. Use "stroke".',
  'outline-style': 'The style "outline" is left out. Use "stroke".',
  all: 'The style "all" is left out. Set each style by its name.',
};
/** Nothing else counts in a clip path. */
const CLIPPING = [...SHAPES, 'text', 'use'];
const CONTAINERS = ['g', 'a', 'switch', 'svg', 'use'];
const MARKERS = ['marker-start', 'marker-mid', 'marker-end'];

const isSet = (value?: string): value is string => !/^(none|normal|0|)$/.test(value ?? '');
const onPage = (matrix: Matrix, lines: Place[][]): Place[][] =>
  lines
    .map((line) => line.map((place) => moved(matrix, place)))
    .filter((line) => line.every(([x, y]) => Number.isFinite(x + y)));
const boundsIn = (matrix: Matrix, shapes: readonly Shape[]): Box =>
  boxAround(
    onPage(
      inverseOf(matrix),
      shapes.flatMap(({ outlines }) => outlines),
    ),
  );

function clipOfBox(box: Box, matrix: Matrix): Clip {
  const outlines = onPage(matrix, [cornersOf(box)]);
  return [{ shape: { line: 1, outlines, isEvenOdd: false, clips: [], layers: [] }, adds: true }];
}

/** No extension is known here, and the language is taken to be English. */
const passesTests = ({ attributes }: SvgElement): boolean =>
  attributes.requiredExtensions === undefined &&
  /(^|,)\s*en\b/i.test(attributes.systemLanguage ?? 'en');

class Painter {
  readonly #sheet: Sheet;
  readonly #spend: Spend;

  constructor(sheet: Sheet, spend: Spend) {
    [this.#sheet, this.#spend] = [sheet, spend];
  }

  scene(): Scene {
    const { tree, styles } = this.#sheet;
    const { root } = tree;
    const style = styles.of(root);
    const view = viewBoxOf(root.attributes.viewBox);
    let [width, height] = [style.width, style.height].map((text) => lengthOf(text) || undefined);
    if (view) {
      width ??= height ? (height * view.width) / view.height : view.width;
      height ??= (width * view.height) / view.width;
    }
    const page = width && height ? { x: 0, y: 0, width, height } : undefined;
    const around = { style: {}, matrix: IDENTITY, viewport: page ?? USUAL_VIEWPORT, open: [] };
    const paper = colourOf(style['background-color'] ?? style.background ?? '', style.color);
    return { shapes: this.#visit(root, around), page, paper: paper?.[3] === 1 ? paper : undefined };
  }

  #visit(element: SvgElement, outer: Surroundings): Shape[] {
    const { styles, tell } = this.#sheet;
    this.#spend('elements');
    if (outer.open.length > DEEPEST) throw new TooDetailed();
    const style = styles.of(element, outer.style);
    if (style.display === 'contents' && element.parent) {
      const message = 'The style "display: contents" is left out.';
      if (CONTAINERS.includes(element.tag)) tell('leftOut', element, message);
      else return [];
    }
    if (style['content-visibility'] === 'hidden')
      tell('leftOut', element, 'The style "content-visibility" is left out. Use "display".');
    const opacity = outer.isClip ? 1 : shareOf(style.opacity);
    const isShown = style.display !== 'none' || element.tag === 'symbol';
    if (!isShown || opacity === 0 || !passesTests(element)) return [];
    const own = { ...outer, style, open: [...outer.open, element] };
    own.matrix = multiply(outer.matrix, this.#transformOf(element, own));
    if (!determinantOf(own.matrix)) return [];
    if (element.tag === 'use') {
      const measure = this.#measureOf(element, own);
      own.matrix = multiply(own.matrix, translation(measure('x'), measure('y')));
    }
    const shapes = this.#contentOf(element, own);
    // A filter can paint where there is no shape at all.
    if (
      isSet(style.filter) &&
      !own.isClip &&
      (shapes.length > 0 || CONTAINERS.includes(element.tag))
    )
      tell('leftOut', element, 'A filter, such as a blur or a shadow, is left out.');
    if (shapes.length === 0) return shapes;
    for (const [name, message] of Object.entries(UNFOLLOWED))
      if (isSet(style[name])) tell('leftOut', element, message);
    const clips = (['clip-path', 'mask'] as const).flatMap((name) =>
      this.#clipsOf(name, element, own, shapes),
    );
    const layers = opacity < 1 ? [{ opacity }] : [];
    for (const shape of shapes) {
      shape.clips.push(...clips);
      shape.layers.push(...layers);
    }
    return shapes;
  }

  #childrenOf(element: SvgElement, own: Surroundings): Shape[] {
    const inner = { ...own, size: undefined };
    const children = element.children.filter(({ tag }) =>
      own.isClip ? CLIPPING.includes(tag) : tag !== 'symbol',
    );
    const chosen =
      element.tag === 'switch'
        ? children
            .filter((each) => !/^(title|desc)$/.test(each.tag) && passesTests(each))
            .slice(0, 1)
        : children;
    return chosen.flatMap((child) => this.#visit(child, inner));
  }

  #contentOf(element: SvgElement, own: Surroundings): Shape[] {
    const { tag, attributes } = element;
    const { tree, tell } = this.#sheet;
    if (tag === 'g' || tag === 'a' || tag === 'switch') return this.#childrenOf(element, own);
    if (tag === 'svg' || tag === 'symbol') return this.#viewportOf(element, own);
    if (tag === 'use') {
      const used = referenced(tree, attributes.href);
      const measure = this.#measureOf(element, own);
      const size = { width: measure('width'), height: measure('height') };
      if (used && !own.open.includes(used)) return this.#visit(used, { ...own, size });
      const what = used ? 'itself' : 'something that is not in the file';
      tell('brokenReference', element, `This uses ${what}, so it is left out.`);
    }
    if (own.style.visibility === 'hidden' || own.style.visibility === 'collapse') return [];
    if (tag === 'text' || tag === 'flowRoot' || tag === 'foreignObject')
      tell('text', element, 'Text is left out. Convert it to paths in the drawing program.');
    if (tag === 'image')
      tell('image', element, 'An image is left out. Trace it to paths in the drawing program.');
    return SHAPES.includes(tag) ? [this.#shapeOf(element, own)] : [];
  }

  #viewportOf(element: SvgElement, own: Surroundings): Shape[] {
    const { attributes, parent } = element;
    const measure: Measure = parent ? this.#measureOf(element, own) : () => undefined;
    const port = {
      x: measure('x') ?? 0,
      y: measure('y') ?? 0,
      width: own.size?.width ?? measure('width') ?? own.viewport.width,
      height: own.size?.height ?? measure('height') ?? own.viewport.height,
    };
    if (port.width <= 0 || port.height <= 0) return [];
    const view = viewBoxOf(attributes.viewBox);
    const matrix = multiply(own.matrix, viewMatrixOf(view, port, attributes.preserveAspectRatio));
    const shapes = this.#childrenOf(element, { ...own, matrix, viewport: view ?? port });
    if (!parent || own.style.overflow === 'visible' || own.style.overflow === 'auto') return shapes;
    const clip = clipOfBox(port, own.matrix);
    for (const shape of shapes) shape.clips.push(clip);
    return shapes;
  }

  #shapeOf(element: SvgElement, own: Surroundings): Shape {
    const { style, matrix, viewport, isClip } = own;
    const { tell } = this.#sheet;
    const measure = this.#measureOf(element, own);
    this.#spend('characters', element.attributes.points?.length ?? 0);
    const { lines, isWhole } = outlinesOf(element, style, measure, this.#spend);
    if (!isWhole) tell('badPath', element, 'This path is malformed. It is drawn up to the fault.');
    const isEvenOdd = style[isClip ? 'clip-rule' : 'fill-rule'] === 'evenodd';
    const outlines = onPage(matrix, lines);
    const shape: Shape = { line: element.line, outlines, isEvenOdd, clips: [], layers: [] };
    if (isClip) return shape;
    if (MARKERS.some((name) => isSet(style[name])) && /path|line|polygon/.test(element.tag))
      tell('leftOut', element, 'Markers, such as arrowheads, are left out. Convert them to paths.');
    const painted = { element, style, matrix, viewport, bounds: boxAround(lines) };
    shape.fill = paintOf(this.#sheet, painted, 'fill');
    const width = measure('stroke-width') ?? 1;
    const paint = width > 0 && paintOf(this.#sheet, painted, 'stroke');
    const isScaled = style['vector-effect'] !== 'non-scaling-stroke';
    if (paint) {
      shape.stroke = {
        ...paint,
        lines: onPage(matrix, this.#dashesOf(lines, element, own)),
        width: width * (isScaled ? Math.sqrt(Math.abs(determinantOf(matrix))) : 1),
        hasCaps: /round|square/.test(style['stroke-linecap'] ?? ''),
      };
    }
    return shape;
  }

  #dashesOf(lines: Place[][], element: SvgElement, own: Surroundings): Place[][] {
    const given = (own.style['stroke-dasharray'] ?? '')
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((each) => lengthOf(each, diagonalOf(own.viewport)) ?? -1);
    const pattern = [...given, ...given];
    if (pattern.some((each) => each < 0) || !pattern.some((each, i) => i % 2 && each)) return lines;
    const length = lines
      .flatMap((line) =>
        line.slice(1).map(([x, y], i) => Math.hypot(x - line[i][0], y - line[i][1])),
      )
      .reduce((sum, each) => sum + each, 0);
    const scale = Math.abs(length / Number(element.attributes.pathLength || length)) || 1;
    const offset = this.#measureOf(element, own)('stroke-dashoffset') ?? 0;
    const scaled = pattern.map((each) => each * scale);
    return lines.flatMap((line) => dashed(line, scaled, offset * scale, this.#spend));
  }

  #measureOf(element: SvgElement, { style, viewport }: Surroundings): Measure {
    return (name) => {
      const text = PROPERTIES.test(name) ? style[name] : element.attributes[name];
      if (text === undefined || text === 'auto') return undefined;
      const [isAcross, isDown] = [/x|^width/.test(name), /y|^height/.test(name)];
      const whole = isAcross ? viewport.width : isDown ? viewport.height : diagonalOf(viewport);
      const length = lengthOf(text, whole, lengthOf(style['font-size']));
      const message = `The ${name} "${text.slice(0, 40)}" is not understood, so it is passed over.`;
      if (length === undefined) this.#sheet.tell('badValue', element, message);
      return length;
    };
  }

  #transformOf(element: SvgElement, own: Surroundings): Matrix {
    const { transform, 'transform-box': frame, 'transform-origin': origin } = own.style;
    if (!isSet(transform)) return IDENTITY;
    const box = /fill|content|stroke|border/.test(frame ?? '')
      ? boundsIn(IDENTITY, this.#contentOf(element, { ...own, matrix: IDENTITY }))
      : { ...own.viewport, x: 0, y: 0 };
    const matrix = transformOf(transform, box);
    const message = 'This transform is not understood, so it is passed over.';
    if (!matrix) this.#sheet.tell('badValue', element, message);
    const [x, y] = originOf(origin ?? (element.parent ? '0 0' : 'center'), box);
    return multiply(translation(x, y), matrix ?? IDENTITY, translation(-x, -y));
  }

  /** `shapes` are those of the element that is clipped. */
  #clipsOf(
    name: 'clip-path' | 'mask',
    element: SvgElement,
    own: Surroundings,
    shapes: Shape[],
  ): Clip[] {
    const { tree, styles, tell } = this.#sheet;
    const value = own.style[name];
    if (!isSet(value)) return [];
    const [isClip, server] = [name === 'clip-path', referenced(tree, value)];
    if (server?.tag !== (isClip ? 'clipPath' : 'mask') || own.open.includes(server)) {
      const message = `The ${name} "${value.slice(0, 60)}" cannot be followed, so nothing is cut away.`;
      tell(value.includes('url(') ? 'brokenReference' : 'leftOut', element, message);
      return [];
    }
    const [style, open] = [styles.of(server), [...own.open, server]];
    if (style.display === 'none' && isClip) return [];
    const units = server.attributes[isClip ? 'clipPathUnits' : 'maskContentUnits'];
    const matrix = multiply(
      own.matrix,
      (isClip && transformOf(style.transform, own.viewport)) || IDENTITY,
      units === 'objectBoundingBox' ? ontoBox(boundsIn(own.matrix, shapes)) : IDENTITY,
    );
    const parts = this.#childrenOf(server, { ...own, style, matrix, open, isClip });
    if (isClip) {
      const further = this.#clipsOf(name, server, { ...own, style, open }, shapes);
      return [parts.map((shape) => ({ shape, adds: true })), ...further];
    }
    tell(
      'approximated',
      element,
      'A mask is taken as a clip: its light shapes show, and its dark ones hide.',
    );
    const isByAlpha = (style['mask-type'] ?? server.attributes['mask-type']) === 'alpha';
    const isLight = ({ colours }: Paint): boolean =>
      isByAlpha || colours.some(([red, green, blue]) => red + green + blue > 0.5);
    return [parts.flatMap((shape) => (shape.fill ? { shape, adds: isLight(shape.fill) } : []))];
  }
}

export function sceneOf(sheet: Sheet, spend: Spend): Scene {
  const moving = sheet.tree.all.find(({ tag }) => ANIMATIONS.test(tag));
  const message = 'Animation and scripts are left out. Save each frame as a file of its own.';
  if (moving) sheet.tell('animation', moving, message);
  return new Painter(sheet, spend).scene();
}
