import { RAD_PER_DEG } from '$lib/maths/constants';
import { grouped } from '$lib/text/numbers';
import { LINE, type Drawing } from '../drawing/drawing';
import { roundLength, type Viewpoint } from '../drawing/projection';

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
  withSplays: boolean;
  withLabels: boolean;
}

export const TOKENS = ['surface', 'text', 'muted', 'line-strong', 'error', 'accent'] as const;
export type Colours = Record<(typeof TOKENS)[number], string>;

export interface Sheet {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
  camera: Camera;
  colours: Colours;
}

const FONT = '11px "Inter Variable", sans-serif';
const LABEL_CELL_PX = [20, 8];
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

/** A label takes a cell of a grid and the cells round it, so that labels thin out with the zoom. */
function label({ pen, width, height, camera, colours }: Sheet, { stations, drawing }: Scene): void {
  const isCrowded = drawing.kinds.length > CROWDED_ROWS;
  const [cellX, cellY] = LABEL_CELL_PX.map((size) => (isCrowded ? 3 * size : size));
  const taken = new Set<number>();
  pen.font = FONT;
  pen.fillStyle = colours.text;
  drawing.names.forEach((name, i) => {
    const x = width / 2 + (stations[2 * i] - camera.x) * camera.pxPerM;
    const y = height / 2 + (stations[2 * i + 1] - camera.y) * camera.pxPerM;
    if (x < 0 || y < 0 || x > width || y > height) return;
    const cell = Math.floor(x / cellX) * 1000 + Math.floor(y / cellY);
    if (taken.has(cell)) return;
    for (const column of [-1000, 0, 1000])
      for (const row of [-1, 0, 1]) taken.add(cell + column + row);
    pen.fillRect(x - 2, y - 2, 4, 4);
    pen.fillText(name, x + 5, y - 5);
  });
}

/** `isRough` is for a view that is being turned. */
export function drawCave(sheet: Sheet, scene: Scene, isRough: boolean): void {
  const { pen, colours } = sheet;
  const { kinds } = scene.drawing;
  const isCrowded = kinds.length > CROWDED_ROWS;
  const layer = (kind: number, colour: string, widthPx: number, dash: number[] = []): void => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: isCrowded ? 1 : widthPx });
    pen.setLineDash(dash);
    stroke(sheet, scene.lines, (row) => kinds[row] === kind, isRough ? 8 : isCrowded ? 1.5 : 0);
  };
  if (scene.withSplays && !isRough) layer(LINE.splay, colours['line-strong'], 1);
  layer(LINE.surface, colours.muted, 1, [4, 4]);
  layer(LINE.inBadLoop, colours.error, 2, isCrowded ? [] : [7, 3]);
  layer(LINE.leg, colours.text, 1.5);
  if (scene.withLabels && !isRough) label(sheet, scene);
}

/** What stays sharp while the cave moves: the picked rows, the scale bar and north. */
export function drawOverlay(
  sheet: Sheet,
  scene: Scene,
  view: Viewpoint,
  marked: readonly number[],
): void {
  const { pen, width, height, camera, colours } = sheet;
  const shown = marked.filter((row) => scene.drawing.kinds[row]);
  const lines = Float64Array.from(
    shown.flatMap((row) => [...scene.lines.subarray(4 * row, 4 * row + 4)]),
  );
  Object.assign(pen, { strokeStyle: colours.accent, lineWidth: 4, lineCap: 'round' });
  stroke(sheet, lines, () => true);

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
  pen.fillText(scene.drawing.isTrueNorth ? 'N true' : 'N magnetic', 0, 30);
  pen.scale(1, flatness);
  pen.rotate(-bearing);
  pen.fill(new Path2D('M0 -16l6 30l-6 -7l-6 7z'));
  pen.restore();
}
