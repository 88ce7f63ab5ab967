import { RAD_PER_DEG } from '$lib/maths/constants';
import { grouped } from '$lib/text/numbers';
import { LINE, RING, SIDES, WALL_POINTS, type Drawing } from '../drawing/columns';
import { LabelPlacer } from '../drawing/labels';
import { roundLength, type ViewKind, type Viewpoint } from '../drawing/projection';

/** The point in the middle of the canvas, in projected metres, and the zoom. */
export interface Camera {
  x: number;
  y: number;
  pxPerM: number;
}

export interface Scene {
  drawing: Drawing;
  /** Projected. */
  lines: Float64Array;
  stations: Float64Array;
  walls?: Float64Array;
  /** For each station. */
  isShown: Uint8Array;
  kind: ViewKind;
  shades?: Uint8Array;
  withSplays: boolean;
  withLabels: boolean;
  /** There is a sketch, which the legs and the walls make way for. */
  isSketched: boolean;
}

/** Work in steps of about equal cost, so that it can be spread over frames. */
export type Steps = Generator<void>;

export function finish(steps: Steps): void {
  while (!steps.next().done);
}

/** In the order of a rainbow, and last that for what is not known. */
export const SHADE_TOKENS = [
  'series-6',
  'series-2',
  'series-5',
  'series-1',
  'series-3',
  'series-4',
  'muted',
] as const;
export const TOKENS = [
  'surface',
  'text',
  'line-strong',
  'error',
  'accent',
  'line',
  'warning',
  'ok',
  'note',
  ...SHADE_TOKENS,
] as const;
export type Colours = Record<(typeof TOKENS)[number], string>;

export interface Sheet {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
  camera: Camera;
  colours: Colours;
}

export const FONT_FAMILY = '"Inter Variable", sans-serif';
const FONT = `12px ${FONT_FAMILY}`;
const LABEL_HEIGHT_PX = 12;
/** In a square of this size, only the first station is tried for a label. */
const LABEL_CELL_PX = 32;
const WALL_OPACITY = 0.14;
/** Narrower passages are hidden by their own leg. */
const LEAST_WALL_PX = 1.5;
/** A canvas strokes many short paths far faster than one long one. */
export const LINES_PER_STROKE = 200;
const SHAPES_PER_STEP = 25;
const CROWDED_ROWS = 5000;

const legColourOf = ({ colours }: Sheet, { isSketched }: Scene): string =>
  isSketched ? colours['series-4'] : colours.text;

const linesOf = ({ lines }: Scene, rows: readonly number[]): Float64Array =>
  Float64Array.from(rows.flatMap((row) => [...lines.subarray(4 * row, 4 * row + 4)]));

/** Lines shorter than `grainPx` are joined to the next, so a far view costs little. */
function* stroke(
  { pen, width, height, camera }: Sheet,
  lines: Float64Array,
  isDrawn: (row: number) => boolean,
  grainPx = 0,
): Steps {
  const { pxPerM } = camera;
  const [left, top] = [width / 2 - camera.x * pxPerM, height / 2 - camera.y * pxPerM];
  let [penX, penY, endX, endY, count] = [NaN, NaN, NaN, NaN, 0];
  pen.beginPath();
  for (let at = 0; at < lines.length; at += 4) {
    if (!isDrawn(at >> 2)) continue;
    const x0 = left + lines[at] * pxPerM;
    const y0 = top + lines[at + 1] * pxPerM;
    const x1 = left + lines[at + 2] * pxPerM;
    const y1 = top + lines[at + 3] * pxPerM;
    if ((x0 < 0 && x1 < 0) || (y0 < 0 && y1 < 0)) continue;
    if ((x0 > width && x1 > width) || (y0 > height && y1 > height)) continue;
    if (x0 !== endX || y0 !== endY) pen.moveTo((penX = x0), (penY = y0));
    endX = x1;
    endY = y1;
    if (Math.abs(x1 - penX) + Math.abs(y1 - penY) < grainPx) continue;
    pen.lineTo((penX = x1), (penY = y1));
    if (++count % LINES_PER_STROKE > 0) continue;
    pen.stroke();
    yield;
    pen.beginPath();
    pen.moveTo(x1, y1);
  }
  pen.stroke();
}

function* label(
  { pen, width, height, camera, colours }: Sheet,
  { stations, isShown, drawing }: Scene,
): Steps {
  const cellPx = LABEL_CELL_PX * (drawing.kinds.length > CROWDED_ROWS ? 2 : 1);
  const [tried, placer] = [new Set<number>(), new LabelPlacer(LABEL_HEIGHT_PX, 4)];
  pen.font = FONT;
  pen.fillStyle = colours.text;
  for (const [i, name] of drawing.labels.entries()) {
    const x = width / 2 + (stations[2 * i] - camera.x) * camera.pxPerM;
    const y = height / 2 + (stations[2 * i + 1] - camera.y) * camera.pxPerM;
    if (!isShown[i] || x < 0 || y < 0 || x > width || y > height) continue;
    if (tried.size === tried.add(Math.floor(x / cellPx) * 1000 + Math.floor(y / cellPx)).size)
      continue;
    if (tried.size % SHAPES_PER_STEP === 0) yield;
    const place = placer.place(x, y, pen.measureText(name).width);
    if (!place) continue;
    pen.fillRect(x - 2, y - 2, 4, 4);
    pen.fillText(name, place[0], place[1] - 2);
  }
}

/** In plan and elevation a passage is one band. In 3D it is a tube of four. */
function* drawWalls(
  { pen, width, height, camera, colours }: Sheet,
  { walls, drawing, kind, shades, isSketched }: Scene,
): Steps {
  if (!walls) return;
  const faces =
    kind === '3d' ? [0, 1, 2, 3].map((side) => [side, (side + 1) % RING]) : [SIDES[kind]];
  const xOf = (point: number): number => width / 2 + (walls[2 * point] - camera.x) * camera.pxPerM;
  const yOf = (point: number): number =>
    height / 2 + (walls[2 * point + 1] - camera.y) * camera.pxPerM;
  Object.assign(pen, { lineWidth: 1, lineJoin: 'round' });
  pen.setLineDash([]);
  let cost = 0;
  for (const [i, row] of drawing.wallRows.entries()) {
    if (drawing.kinds[row] === LINE.none) continue;
    if (i % LINES_PER_STROKE === 0) yield;
    pen.fillStyle = pen.strokeStyle = colours[shades ? SHADE_TOKENS[shades[row]] : 'muted'];
    for (const [a, b] of faces) {
      const corners = [a, a + RING, b + RING, b].map((point) => i * WALL_POINTS + point);
      const [xs, ys] = [corners.map(xOf), corners.map(yOf)];
      const widePx =
        Math.hypot(xs[0] - xs[3], ys[0] - ys[3]) + Math.hypot(xs[1] - xs[2], ys[1] - ys[2]);
      const isOff =
        Math.max(...xs) < 0 ||
        Math.max(...ys) < 0 ||
        Math.min(...xs) > width ||
        Math.min(...ys) > height;
      if (isOff || widePx < 2 * LEAST_WALL_PX) continue;
      pen.beginPath();
      xs.forEach((x, corner) => pen.lineTo(x, ys[corner]));
      pen.globalAlpha = isSketched ? WALL_OPACITY / 2 : WALL_OPACITY;
      pen.fill();
      if (++cost % SHAPES_PER_STEP === 0) yield;
      if (isSketched) continue;
      pen.beginPath();
      xs.forEach((x, corner) => pen[corner % 2 ? 'lineTo' : 'moveTo'](x, ys[corner]));
      pen.globalAlpha = kind === '3d' ? 0.3 : 0.8;
      pen.stroke();
    }
  }
  pen.globalAlpha = 1;
}

/** `isRough` is for a view that is being turned. */
export function* drawCave(sheet: Sheet, scene: Scene, isRough: boolean): Steps {
  const { pen, colours } = sheet;
  const {
    shades,
    drawing: { kinds },
  } = scene;
  const isCrowded = kinds.length > CROWDED_ROWS;
  function* layer(
    kind: number,
    colour: string,
    widthPx: number,
    dash: number[] = [],
    shade?: number,
  ): Steps {
    Object.assign(pen, {
      strokeStyle: colour,
      lineWidth: isCrowded ? 1 : widthPx,
      lineCap: 'butt',
    });
    pen.setLineDash(dash);
    const isDrawn = (row: number): boolean =>
      kinds[row] === kind && (shade === undefined || shades?.[row] === shade);
    yield* stroke(sheet, scene.lines, isDrawn, isRough ? 8 : isCrowded ? 1.5 : 0);
  }
  if (!isRough) yield* drawWalls(sheet, scene);
  if (scene.withSplays && !isRough) yield* layer(LINE.splay, colours['line-strong'], 1);
  yield* layer(LINE.surface, colours.muted, 1, [4, 4]);
  const badDash = isCrowded ? [] : [7, 3];
  if (shades) {
    for (const [shade, token] of SHADE_TOKENS.entries()) {
      yield* layer(LINE.inBadLoop, colours[token], 2, badDash, shade);
      yield* layer(LINE.leg, colours[token], 2, [], shade);
    }
  } else {
    yield* layer(LINE.inBadLoop, colours.error, 2, badDash);
    yield* layer(LINE.leg, legColourOf(sheet, scene), 1.5);
  }
  if (scene.withLabels && !isRough) yield* label(sheet, scene);
}

/** The legs and splays that a picture of `before` lacks. None if more than a few differ. */
export function freshRowsOf(before: Scene, { lines, drawing: { kinds } }: Scene): number[] {
  const rows: number[] = [];
  for (let row = kinds.length - 1; row >= 0; row--) {
    const at = 4 * row;
    const isSame =
      kinds[row] === before.drawing.kinds[row] &&
      lines[at + 2] === before.lines[at + 2] &&
      lines[at + 3] === before.lines[at + 3];
    if (isSame) break;
    if (rows.push(row) > LINES_PER_STROKE) return [];
  }
  return rows;
}

export function drawRows(sheet: Sheet, scene: Scene, rows: readonly number[]): void {
  const { pen, colours } = sheet;
  const lines = linesOf(scene, rows);
  const kindOf = (i: number): number => scene.drawing.kinds[rows[i]];
  Object.assign(pen, { strokeStyle: colours['line-strong'], lineWidth: 1, lineCap: 'butt' });
  if (scene.withSplays) finish(stroke(sheet, lines, (i) => kindOf(i) === LINE.splay));
  Object.assign(pen, { strokeStyle: legColourOf(sheet, scene), lineWidth: 1.5 });
  finish(stroke(sheet, lines, (i) => kindOf(i) > LINE.splay));
}

/** What is pointed out on the cave: rows of the book, and stations. */
export interface Marks {
  rows: readonly number[];
  pinned: readonly number[];
  leads: readonly number[];
  /** Where the next shot starts. */
  current?: number;
}

function drawMarks(
  { pen, width, height, camera, colours }: Sheet,
  { stations }: Scene,
  marks: Marks,
): void {
  const pointOf = (i: number): number[] => [
    width / 2 + (stations[2 * i] - camera.x) * camera.pxPerM,
    height / 2 + (stations[2 * i + 1] - camera.y) * camera.pxPerM,
  ];
  const circle = ([x, y]: number[], r: number): Path2D =>
    new Path2D(`M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`);
  const pins = marks.pinned.map(pointOf);
  Object.assign(pen, { lineWidth: 2, fillStyle: colours.accent });
  if (marks.current !== undefined) pen.fill(circle(pointOf(marks.current), 6));
  for (const pin of pins) pen.stroke(circle(pin, 10));
  pen.setLineDash([2, 5]);
  if (pins.length > 1) pen.stroke(new Path2D(`M${pins[0].join(' ')}L${pins[1].join(' ')}`));
  pen.setLineDash([]);
  Object.assign(pen, { font: `bold 14px ${FONT_FAMILY}`, textAlign: 'center' });
  for (const [x, y] of marks.leads.map(pointOf)) {
    pen.fillStyle = colours.warning;
    pen.fill(circle([x - 12, y - 12], 9));
    pen.fillStyle = colours.surface;
    pen.fillText('?', x - 12, y - 7);
  }
  pen.textAlign = 'start';
}

/** What stays sharp while the cave moves. The scale bar and north stand `footPx` above the edge. */
export function drawOverlay(
  sheet: Sheet,
  scene: Scene,
  view: Viewpoint,
  marks: Marks,
  footPx: number,
  remark = '',
): void {
  const { pen, camera, colours } = sheet;
  const shown = marks.rows.filter((row) => scene.drawing.kinds[row]);
  Object.assign(pen, { strokeStyle: colours.accent, lineWidth: 4, lineCap: 'round' });
  finish(stroke(sheet, linesOf(scene, shown), () => true));
  drawMarks(sheet, scene, marks);

  const barM = roundLength(130 / camera.pxPerM);
  const [barPx, bottom] = [barM * camera.pxPerM, sheet.height - footPx];
  Object.assign(pen, {
    strokeStyle: colours.text,
    fillStyle: colours.text,
    lineWidth: 1.5,
    lineCap: 'butt',
    font: FONT,
  });
  pen.stroke(new Path2D(`M14 ${bottom - 20}v6h${barPx}v-6`));
  pen.fillText(`${barM < 1 ? barM : grouped(barM)} m${remark}`, 20 + barPx, bottom - 13);
  if (view.kind === 'extended') return;

  const bearing = view.kind === '3d' ? (view.bearingDeg ?? 0) * RAD_PER_DEG : 0;
  const flatness =
    view.kind === '3d' ? Math.max(0.2, Math.sin((view.tiltDeg ?? 0) * RAD_PER_DEG)) : 1;
  pen.save();
  pen.translate(22, bottom - 44);
  pen.fillText(`N ${scene.drawing.north}`, 16, 12);
  pen.scale(1, flatness);
  pen.rotate(-bearing);
  pen.fill(new Path2D('M0 -16l6 30l-6 -7l-6 7z'));
  pen.restore();
}
