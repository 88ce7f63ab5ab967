// The lines that can be seen. A laser cannot paint over anything, so what a browser would cover
// is cut away, from the front to the back:
//
//    ╭───╭───╮      A stroke is drawn along its middle, and a fill along its edge. Either is cut to
//    │   │   │      its clips and to the page, and loses what lies behind an opaque shape. It is
//    ╰───╰───╯      no edge where it lies on its own colour. Black ink is lit white.
import type { Path64, Paths64 } from 'clipper2-ts';
import { clamp } from '$lib/maths/clamp';
import type { Place, Stroke, Vertex } from '../generators/strokes';
import { rgb } from '../picture/points';
import { Cutter, figureOf, isEmpty, mayMeet, NO_FIGURE, ringsAsLines, type Figure } from './areas';
import type { Rgba } from './colours';
import type { Paint } from './paint';
import type { Spend, Tell } from './rules';
import type { Clip, Scene, Shape } from './scene';
import { boxAround, cornersOf } from './space';

/** Steps across the drawing. */
const GRID = 2 ** 20;
const FURTHEST = 2 ** 40;
/** Edges that are this near are one edge. */
const HAIR = 32;
/** What is shorter is a crumb that cutting has left. A dot is made twice as long. */
const SHORTEST = 5 * HAIR;
/** A thinner stroke hides nothing, even in the colour of the paper. */
const WIDE_STROKE = 0.01 * GRID;
const GRADIENT_STEP = 0.01 * GRID;
const BACKGROUND_SHARE = 0.97;

const isOpaque = (paint?: Paint): paint is Paint =>
  paint !== undefined && paint.colours.every((colour) => colour[3] > 0.98);
const isAll = ({ colours }: Paint, other: Rgba): boolean =>
  colours.every((colour) => [0, 1, 2].every((i) => Math.abs(colour[i] - other[i]) < 0.02));
const areAlike = (a: Paint, b: Paint): boolean => isAll(a, b.colours[0]) && isAll(b, b.colours[0]);
const isBlack = ([red, green, blue]: Rgba): boolean =>
  Math.max(red, green, blue) < 0.25 &&
  Math.max(red, green, blue) - Math.min(red, green, blue) < 0.08;
const isWhite = ([red, green, blue]: Rgba): boolean => Math.min(red, green, blue) > 0.95;
const lengthOf = (path: Path64): number =>
  path.reduce(
    (sum, { x, y }, i) => sum + (i && Math.hypot(x - path[i - 1].x, y - path[i - 1].y)),
    0,
  );

function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => known.get(key) ?? (known.set(key, make(key)).get(key) as Value);
}

class Visibility {
  readonly #cut: Cutter;
  readonly #spend: Spend;
  readonly #tell: Tell;
  readonly #scale: number;
  readonly #origin: Place;
  readonly #page?: Figure;
  #shapes: Shape[];
  #paper?: Rgba;

  readonly #clipArea = remembered((clip: Clip): Figure => {
    if (clip.every(({ adds }) => adds))
      return this.#cut.joined(clip.map(({ shape }) => this.#area(shape)));
    return clip.reduce((area, { shape, adds }) => {
      const own = this.#area(shape);
      return adds ? this.#cut.joined([area, own]) : this.#cut.area(area, 'outside', own);
    }, NO_FIGURE);
  });
  /** A line along the very edge of a clip is half seen, and so is kept. */
  readonly #clipWindow = remembered((clip: Clip) => this.#cut.grown(this.#clipArea(clip), HAIR));
  readonly #area = remembered((shape: Shape): Figure =>
    this.#clipped(shape, this.#cut.filled(this.#onGrid(shape.outlines), shape.isEvenOdd)),
  );
  readonly #outer = remembered((shape: Shape) => this.#cut.grown(this.#area(shape), HAIR));
  readonly #inner = remembered((shape: Shape) => this.#cut.grown(this.#area(shape), -HAIR));

  constructor({ shapes, page, paper }: Scene, tell: Tell, spend: Spend) {
    [this.#cut, this.#spend, this.#tell, this.#paper] = [new Cutter(spend), spend, tell, paper];
    this.#shapes = shapes.filter(({ fill, stroke }) => fill ?? stroke);
    const drawn = boxAround(this.#shapes.flatMap(({ outlines }) => outlines));
    const sides = [drawn, page ?? drawn].map(({ width, height }) => Math.max(width, height));
    this.#scale = GRID / (Math.min(...sides) || sides[1] || 1);
    this.#origin = page ? [0, 0] : [drawn.x, drawn.y];
    this.#page = page && figureOf(this.#onGrid([cornersOf(page)]));
    this.#findPaper();
  }

  /** In the page's pixels, from the back to the front. */
  strokes(): Stroke[] {
    // What is in front, as areas that do not touch. A see-through group hides only its own shapes.
    const covers = new Map<object | undefined, Figure[]>([[undefined, []]]);
    const window = this.#page && this.#cut.grown(this.#page, 4 * HAIR);
    const strokes: Stroke[][] = [];
    for (let index = this.#shapes.length - 1; index >= 0; index--) {
      const shape = this.#shapes[index];
      const inFront =
        [...shape.layers, undefined].map((layer) => covers.get(layer)).find(Boolean) ?? [];
      const { paint, lines: whole } = this.#inkOf(shape);
      let lines = whole;
      if (window && !isEmpty(whole) && !this.#isOnPage(whole, window)) {
        lines = this.#cut.lines(whole, 'inside', window);
        this.#tell('offPage', shape, 'What lies beyond the edge of the page is left out.');
      }
      for (const cover of inFront) lines = this.#cut.lines(lines, 'outside', cover);
      if (paint && !isEmpty(lines)) strokes.push(this.#edgesOf(index, paint, lines));
      const cover = this.#coverOf(shape);
      if (isEmpty(cover)) continue;
      const met = inFront.filter((each) => mayMeet(each, cover));
      const apart = inFront.filter((each) => !mayMeet(each, cover));
      covers.set(shape.layers[0], [...apart, this.#cut.joined([cover, ...met])]);
    }
    return strokes.reverse().flat();
  }

  #isOnPage({ bounds }: Figure, { bounds: page }: Figure): boolean {
    const isAcross = bounds.left >= page.left && bounds.right <= page.right;
    return isAcross && bounds.top >= page.top && bounds.bottom <= page.bottom;
  }

  /** A bare fill over the whole page is no figure but the paper, unless it is all that there is. */
  #findPaper(): void {
    const page = this.#page;
    if (!page) return;
    const sizeOf = ({ paths }: Figure): number =>
      paths.reduce((sum, ring) => {
        return ring.reduce((twice, { x, y }, i) => {
          const next = ring[(i + 1) % ring.length];
          return twice + x * next.y - y * next.x;
        }, sum);
      }, 0);
    const index = this.#shapes.findLastIndex((shape) => {
      if (!isOpaque(shape.fill) || shape.layers.length > 0) return false;
      const least = BACKGROUND_SHARE * sizeOf(page);
      const area = this.#area(shape);
      return sizeOf(area) >= least && sizeOf(this.#cut.area(area, 'inside', page)) >= least;
    });
    const { fill, stroke } = this.#shapes[index] ?? {};
    if (!fill) return;
    const [colour] = fill.colours;
    const isAlone = index === this.#shapes.length - 1 && !stroke;
    if (isAlone && !isBlack(colour) && !isWhite(colour)) return;
    this.#paper = isAll(fill, colour) || fill.colours.every(isBlack) ? colour : undefined;
    this.#shapes = this.#shapes.slice(stroke ? index : index + 1);
  }

  #givesNoLight(paint: Paint): boolean {
    const paper = this.#paper;
    return (
      paper !== undefined && (isAll(paint, paper) || (isBlack(paper) && isAll(paint, [0, 0, 0, 1])))
    );
  }

  #inkOf(shape: Shape): { paint?: Paint; lines: Figure } {
    const { fill, stroke, clips } = shape;
    if (!stroke || (fill && this.#givesNoLight(stroke) && !isEmpty(this.#area(shape))))
      return { paint: fill, lines: ringsAsLines(this.#area(shape)) };
    const paths = this.#onGrid(stroke.lines).flatMap((path) => {
      if (lengthOf(path) >= SHORTEST) return [path];
      const isSeen = stroke.hasCaps || lengthOf(path) > 0;
      return isSeen ? [[path[0], { x: path[0].x + 2 * SHORTEST, y: path[0].y }]] : [];
    });
    const cut = (lines: Figure, clip: Clip): Figure =>
      this.#cut.lines(lines, 'inside', this.#clipWindow(clip));
    return { paint: stroke, lines: clips.reduce(cut, figureOf(paths)) };
  }

  #coverOf(shape: Shape): Figure {
    const { fill, stroke } = shape;
    const areas = isOpaque(fill) ? [this.#outer(shape)] : [];
    const width = (stroke?.width ?? 0) * this.#scale;
    // A stroke that is lit has no width on a laser. It hides nothing, or each crossing would be a gap.
    if (stroke && isOpaque(stroke) && width > WIDE_STROKE && this.#givesNoLight(stroke))
      areas.push(
        this.#clipped(
          shape,
          this.#cut.stroked(this.#onGrid(stroke.lines), Math.min(width, FURTHEST)),
        ),
      );
    return areas.length > 0 ? this.#cut.joined(areas) : NO_FIGURE;
  }

  /** Lines are edges where their paint differs from what they lie on. */
  #edgesOf(index: number, paint: Paint, lines: Figure): Stroke[] {
    const shape = this.#shapes[index];
    const isDark = this.#givesNoLight(paint);
    const isTwoTone = shape.fill && shape.stroke === paint && !areAlike(shape.fill, paint);
    if (isTwoTone && !isDark) return this.#lit(lines, paint, shape);
    this.#spend('comparisons', index / 8);
    const behind = this.#shapes
      .slice(0, index)
      .filter(
        (each) =>
          isOpaque(each.fill) && each.layers.length === 0 && mayMeet(lines, this.#area(each)),
      );
    const deepest = isDark ? 0 : behind.findIndex(({ fill }) => fill && areAlike(fill, paint));
    const strokes: Stroke[] = [];
    for (const other of deepest < 0 ? [] : behind.slice(deepest).reverse()) {
      if (isEmpty(lines) || !other.fill) break;
      const isEdge = isDark ? !this.#givesNoLight(other.fill) : !areAlike(other.fill, paint);
      const area = isDark && isEdge ? this.#outer(other) : this.#inner(other);
      // A hole that is painted in the colour of the paper is drawn in the colour around it.
      if (isEdge)
        strokes.push(
          ...this.#lit(this.#cut.lines(lines, 'inside', area), isDark ? other.fill : paint, shape),
        );
      lines = this.#cut.lines(lines, 'outside', area);
    }
    return isDark ? strokes : [...strokes, ...this.#lit(lines, paint, shape)];
  }

  #lit({ paths }: Figure, paint: Paint, { layers }: Shape): Stroke[] {
    const opacity = layers.reduce((product, layer) => product * layer.opacity, 1);
    const isInk = paint.colours.every(isBlack) && !(this.#paper && isBlack(this.#paper));
    const vertexAt = (x: number, y: number): Vertex => {
      const place: Place = [x / this.#scale + this.#origin[0], y / this.#scale + this.#origin[1]];
      const colour = paint.at(place);
      const level = (i: number): number =>
        Math.round(0xff * (isInk ? 1 : colour[i]) * colour[3] * opacity);
      this.#spend('litVertices');
      return [...place, rgb(level(0), level(1), level(2))];
    };
    const strokes = paths
      .filter((path) => lengthOf(path) >= SHORTEST)
      .map((path) =>
        (lengthOf(path) <= 2 * SHORTEST ? path.slice(0, 1) : path).flatMap((to, i) => {
          const from = path[Math.max(i - 1, 0)];
          const wanted = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / GRADIENT_STEP);
          const length = paint.colours.length > 1 ? clamp(wanted, 1, 200) : 1;
          return Array.from({ length }, (_, step) => {
            const share = (step + 1) / length;
            return vertexAt(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share);
          });
        }),
      )
      .filter((stroke) => stroke.some(([, , light]) => light));
    this.#spend('lines', strokes.length);
    return strokes;
  }

  #clipped({ clips }: Shape, area: Figure): Figure {
    return clips.reduce((rest, clip) => this.#cut.area(rest, 'inside', this.#clipArea(clip)), area);
  }

  #onGrid(lines: readonly Place[][]): Paths64 {
    const step = (at: number, axis: number): number =>
      clamp(Math.round((at - this.#origin[axis]) * this.#scale) || 0, -FURTHEST, FURTHEST);
    return lines.map((line) => line.map(([x, y]) => ({ x: step(x, 0), y: step(y, 1) })));
  }
}

export const visibleStrokes = (scene: Scene, tell: Tell, spend: Spend): Stroke[] =>
  new Visibility(scene, tell, spend).strokes();
