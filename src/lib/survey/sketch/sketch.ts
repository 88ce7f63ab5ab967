// A cave's strokes on its two views, and the ways to change them.
import { drawingOf, type Drawing } from '../drawing/drawing';
import { PEN_NAMES, type SketchView, type Stroke } from '../model/strokes';
import { randomId, type Sketch as FileSketch, type Survey } from '../model/survey';
import type { Cave } from '../network/cave';
import { Backdrop } from './backdrop';
import { erasedBy } from './erase';
import { strokeOf, type Drawn, type Preference } from './hold';
import { figureOf, type Figure } from './place';

export type Gesture = { view: SketchView; hidden?: string[] } & (
  { drawn: Drawn } | { erased: number[]; radiusM: number }
);

/** It holds for as long as the legs stay as they are. */
export class Sketch {
  readonly #views = new Map<SketchView, Backdrop>();
  readonly #figures = new WeakMap<Stroke, Figure | undefined>();

  constructor(
    private readonly cave: Cave,
    private readonly drawing: Drawing = drawingOf(cave),
  ) {}

  backdrop(view: SketchView): Backdrop {
    const backdrop =
      this.#views.get(view) ?? new Backdrop(this.drawing, view, this.cave.graph.numbers);
    this.#views.set(view, backdrop);
    return backdrop;
  }

  /** Those of the view that have a station on a trip that is shown. */
  figures(strokes: readonly Stroke[], view: SketchView, hidden: readonly string[] = []): Figure[] {
    const backdrop = this.backdrop(view);
    const { trips, tripOfRow } = this.drawing;
    const isShown = ({ station }: Figure): boolean =>
      hidden.length === 0 ||
      backdrop.rowsAt[station].some((row) => !hidden.includes(trips[tripOfRow[row]].id));
    return strokes.flatMap((stroke) => {
      if (stroke.view !== view) return [];
      if (!this.#figures.has(stroke)) this.#figures.set(stroke, figureOf(backdrop, stroke));
      const figure = this.#figures.get(stroke);
      return figure && isShown(figure) ? figure : [];
    });
  }

  /** The same list if the gesture changes nothing. */
  after(strokes: Stroke[], gesture: Gesture, current?: number): Stroke[] {
    const { view, hidden } = gesture;
    if ('erased' in gesture) {
      const figures = this.figures(strokes, view, hidden);
      const changes = erasedBy(figures, gesture.erased, gesture.radiusM);
      return changes.size > 0
        ? strokes.flatMap((stroke) => changes.get(stroke) ?? stroke)
        : strokes;
    }
    const drawn = { ...gesture.drawn };
    const backdrop = this.backdrop(view);
    const station = backdrop.numbers.get(drawn.station ?? '');
    if (drawn.kind === 'section' && station !== undefined) {
      const bearingDeg = backdrop.bearingAt(station);
      if (bearingDeg !== undefined)
        drawn.azimuthDeg = bearingDeg - backdrop.atStation(station).turnDeg;
    }
    return [...strokes, this.#held(strokes, view, drawn, randomId(), { hidden, current })];
  }

  /** The survey's strokes, and those that the sketches of its files make. */
  allStrokes(): Stroke[] {
    const { strokes = [], sketches } = this.cave.survey;
    const byId = new Map(strokes.map((stroke) => [stroke.id, stroke]));
    for (const stroke of sketches.flatMap((sketch) => this.#strokesOf(sketch)))
      if (!byId.has(stroke.id)) byId.set(stroke.id, stroke);
    return [...byId.values()];
  }

  #held(
    others: readonly Stroke[],
    view: SketchView,
    drawn: Drawn,
    id: string,
    preference?: Preference,
  ): Stroke {
    const sections = others.filter(({ kind }) => kind === 'section');
    return strokeOf(
      this.backdrop(view),
      drawn,
      id,
      this.figures(sections, view, preference?.hidden),
      preference,
    );
  }

  /** Their ids follow from the file, so that one which comes twice is drawn once. */
  #strokesOf({ view, origin, lines, crossSections }: FileSketch): Stroke[] {
    const backdrop = this.backdrop(view);
    const root = backdrop.numbers.get(origin);
    if (root === undefined) return [];
    const { x, y } = backdrop.atStation(root);
    const onMap = (pointsM: number[]): number[] =>
      pointsM.map((each, at) => (at % 2 ? y - each : x + each));
    const idOf = (pointsM: number[]): string => {
      const mix = (sum: number, each: number): number =>
        Math.imul(sum ^ Math.round(each * 1000), 0x01000193);
      return [view, ...pointsM.slice(0, 2), pointsM.reduce(mix, 1) >>> 0].join('/');
    };
    const sections = crossSections.flatMap(({ station, atM, azimuthDeg }) => {
      const number = backdrop.numbers.get(station);
      if (number === undefined) return [];
      const facing = azimuthDeg !== undefined && {
        azimuthDeg: azimuthDeg - backdrop.atStation(number).turnDeg,
      };
      const drawn: Drawn = { kind: 'section', pen: 'grey', points: onMap(atM), station, ...facing };
      return this.#held([], view, drawn, `${idOf(atM)}/section`);
    });
    const drawn = lines.flatMap(({ colour, pointsM }) => {
      const pen = PEN_NAMES.find((name) => name === colour) ?? 'black';
      if (pointsM.length === 0) return [];
      return this.#held(
        sections,
        view,
        { kind: 'line', pen, points: onMap(pointsM) },
        `${idOf(pointsM)}/${pen}`,
      );
    });
    return [...sections, ...drawn];
  }
}

/** With the sketches of its files as strokes. One whose origin is no station stays as it came. */
export function withSketchesHeld(cave: Cave): Survey {
  const { survey, graph } = cave;
  const sketches = survey.sketches.filter(({ origin }) => !graph.numbers.has(origin));
  if (sketches.length === survey.sketches.length) return survey;
  return { ...survey, sketches, strokes: new Sketch(cave).allStrokes() };
}
