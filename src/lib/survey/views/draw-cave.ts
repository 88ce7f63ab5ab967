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

const FONT = '11px "Inter Variable", sans-serif';
const LABEL_HEIGHT_PX = 12;
/** In a square of this size, only the first station is tried for a label. */
const LABEL_CELL_PX = 32;
const WALL_OPACITY = 0.14;
/** Narrower passages are hidden by their own leg. */
const LEAST_WALL_PX = 1.5;
/** A canvas strokes many short paths far faster than one long one. */
const LINES_PER_STROKE = 200;
const CROWDED_ROWS = 5000;

/** Lines shorter than `grainPx` are joined to the next, so a far view costs little. */
function stroke(
  { pen, width, height, camera }: Sheet,
  lines: Float64Array,
  isDrawn: (row: number) => boolean,
  grainPx = 0,
): void {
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
    pen.beginPath();
    pen.moveTo(x1, y1);
  }
  pen.stroke();
}

function label(
  { pen, width, height, camera, colours }: Sheet,
  { stations, isShown, drawing }: Scene,
): void {
  const cellPx = LABEL_CELL_PX * (drawing.kinds.length > CROWDED_ROWS ? 2 : 1);
  const [tried, placer] = [new Set<number>(), new LabelPlacer(LABEL_HEIGHT_PX, 4)];
  // The scale bar and the north arrow.
  placer.claim(0, height - 28, 200, height);
  placer.claim(width - 72, 0, width, 64);
  pen.font = FONT;
  pen.fillStyle = colours.text;
  drawing.labels.forEach((name, i) => {
    const x = width / 2 + (stations[2 * i] - camera.x) * camera.pxPerM;
    const y = height / 2 + (stations[2 * i + 1] - camera.y) * camera.pxPerM;
    if (!isShown[i] || x < 0 || y < 0 || x > width || y > height) return;
    if (tried.size === tried.add(Math.floor(x / cellPx) * 1000 + Math.floor(y / cellPx)).size)
      return;
    const place = placer.place(x, y, pen.measureText(name).width);
    if (!place) return;
    pen.fillRect(x - 2, y - 2, 4, 4);
    pen.fillText(name, place[0], place[1] - 2);
  });
}

/** In plan and elevation a passage is one band. In 3D it is a tube of four. */
function drawWalls(
  { pen, width, height, camera, colours }: Sheet,
  { walls, drawing, kind, shades }: Scene,
): void {
  if (!walls) return;
  const faces =
    kind === '3d' ? [0, 1, 2, 3].map((side) => [side, (side + 1) % RING]) : [SIDES[kind]];
  const xOf = (point: number): number => width / 2 + (walls[2 * point] - camera.x) * camera.pxPerM;
  const yOf = (point: number): number =>
    height / 2 + (walls[2 * point + 1] - camera.y) * camera.pxPerM;
  Object.assign(pen, { lineWidth: 1, lineJoin: 'round' });
  pen.setLineDash([]);
  drawing.wallRows.forEach((row, i) => {
    if (drawing.kinds[row] === LINE.none) return;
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
      pen.globalAlpha = WALL_OPACITY;
      pen.fill();
      pen.beginPath();
      xs.forEach((x, corner) => pen[corner % 2 ? 'lineTo' : 'moveTo'](x, ys[corner]));
      pen.globalAlpha = kind === '3d' ? 0.3 : 0.8;
      pen.stroke();
    }
  });
  pen.globalAlpha = 1;
}

/** `isRough` is for a view that is being turned. */
export function drawCave(sheet: Sheet, scene: Scene, isRough: boolean): void {
  const { pen, colours } = sheet;
  const {
    shades,
    drawing: { kinds },
  } = scene;
  const isCrowded = kinds.length > CROWDED_ROWS;
  const layer = (
    kind: number,
    colour: string,
    widthPx: number,
    dash: number[] = [],
    shade?: number,
  ): void => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: isCrowded ? 1 : widthPx });
    pen.setLineDash(dash);
    const isDrawn = (row: number): boolean =>
      kinds[row] === kind && (shade === undefined || shades?.[row] === shade);
    stroke(sheet, scene.lines, isDrawn, isRough ? 8 : isCrowded ? 1.5 : 0);
  };
  if (!isRough) drawWalls(sheet, scene);
  if (scene.withSplays && !isRough) layer(LINE.splay, colours['line-strong'], 1);
  layer(LINE.surface, colours.muted, 1, [4, 4]);
  const badDash = isCrowded ? [] : [7, 3];
  if (shades) {
    SHADE_TOKENS.forEach((token, shade) => {
      layer(LINE.inBadLoop, colours[token], 2, badDash, shade);
      layer(LINE.leg, colours[token], 2, [], shade);
    });
  } else {
    layer(LINE.inBadLoop, colours.error, 2, badDash);
    layer(LINE.leg, colours.text, 1.5);
  }
  if (scene.withLabels && !isRough) label(sheet, scene);
}

/** A ring on each picked station, and the straight line between two. */
function drawPins(
  { pen, width, height, camera }: Sheet,
  { stations }: Scene,
  pinned: readonly number[],
): void {
  const points = pinned.map((i) => [
    width / 2 + (stations[2 * i] - camera.x) * camera.pxPerM,
    height / 2 + (stations[2 * i + 1] - camera.y) * camera.pxPerM,
  ]);
  pen.lineWidth = 2;
  for (const [x, y] of points)
    pen.stroke(new Path2D(`M${x - 7} ${y}a7 7 0 1 0 14 0a7 7 0 1 0 -14 0`));
  pen.setLineDash([2, 5]);
  if (points.length > 1) pen.stroke(new Path2D(`M${points[0].join(' ')}L${points[1].join(' ')}`));
  pen.setLineDash([]);
}

/** What stays sharp while the cave moves: the picked rows, the scale bar and north. */
export function drawOverlay(
  sheet: Sheet,
  scene: Scene,
  view: Viewpoint,
  marked: readonly number[],
  pinned: readonly number[],
): void {
  const { pen, width, height, camera, colours } = sheet;
  const shown = marked.filter((row) => scene.drawing.kinds[row]);
  const lines = Float64Array.from(
    shown.flatMap((row) => [...scene.lines.subarray(4 * row, 4 * row + 4)]),
  );
  Object.assign(pen, { strokeStyle: colours.accent, lineWidth: 4, lineCap: 'round' });
  stroke(sheet, lines, () => true);
  drawPins(sheet, scene, pinned);

  const barM = roundLength(130 / camera.pxPerM);
  const barPx = barM * camera.pxPerM;
  Object.assign(pen, {
    strokeStyle: colours.text,
    fillStyle: colours.text,
    lineWidth: 1.5,
    lineCap: 'butt',
    font: FONT,
  });
  pen.stroke(new Path2D(`M14 ${height - 20}v6h${barPx}v-6`));
  pen.fillText(`${barM < 1 ? barM : grouped(barM)} m`, 20 + barPx, height - 13);
  if (view.kind === 'extended') return;

  const bearing = view.kind === '3d' ? (view.bearingDeg ?? 0) * RAD_PER_DEG : 0;
  const flatness =
    view.kind === '3d' ? Math.max(0.2, Math.sin((view.tiltDeg ?? 0) * RAD_PER_DEG)) : 1;
  pen.save();
  pen.translate(width - 36, 28);
  pen.textAlign = 'center';
  pen.fillText(`N ${scene.drawing.north}`, 0, 30);
  pen.scale(1, flatness);
  pen.rotate(-bearing);
  pen.fill(new Path2D('M0 -16l6 30l-6 -7l-6 7z'));
  pen.restore();
}
