import { PEN_NAMES, type Pen } from '../model/strokes';
import { LEADER, RAY, type Ink } from '../sketch/ink';
import type { Gesture } from '../sketch/sketch';
import { symbolLines } from '../sketch/symbols';
import { FONT_FAMILY, LINES_PER_STROKE, type Colours, type Sheet, type Steps } from './draw-cave';

/** The black pen is the colour of text, and so light on a dark map. */
export const PEN_TOKENS: Record<Pen, keyof Colours> = {
  black: 'text',
  brown: 'warning',
  blue: 'note',
  red: 'series-6',
  green: 'ok',
  orange: 'series-2',
  grey: 'muted',
};

const PEN_PX = 2;
/** From further away, a stroke is a hairline, which costs far less. */
const BOLD_PX_PER_M = 4;
const LEAST_SQUARE_PX = 6;
const LEAST_TEXT_PX = 4;
const GRAIN_PX = 0.8;

/** One metre, unless that is too fine to see. */
export const squareM = (pxPerM: number): number =>
  10 ** Math.max(0, Math.ceil(Math.log10(LEAST_SQUARE_PX / pxPerM)));

/** Every fifth line is stronger. */
export function drawGrid({ pen, width, height, camera, colours }: Sheet): void {
  const stepPx = squareM(camera.pxPerM) * camera.pxPerM;
  const ratio = pen.getTransform().a;
  pen.fillStyle = colours.line;
  [width, height].forEach((sizePx, axis) => {
    const zeroPx = sizePx / 2 - (axis ? camera.y : camera.x) * camera.pxPerM;
    for (let i = Math.ceil(-zeroPx / stepPx); zeroPx + i * stepPx < sizePx; i++) {
      const at = Math.round((zeroPx + i * stepPx) * ratio) / ratio;
      pen.globalAlpha = i % 5 ? 0.45 : 1;
      if (axis) pen.fillRect(0, at, width, 1);
      else pen.fillRect(at, 0, 1, height);
    }
  });
  pen.globalAlpha = 1;
}

const cornerOf = ({ width, height, camera }: Sheet): number[] => [
  width / 2 - camera.x * camera.pxPerM,
  height / 2 - camera.y * camera.pxPerM,
];

/** Adds a line to the path, and returns how many pieces it took. A single point is a dot. */
function trace(sheet: Sheet, points: ArrayLike<number>, first = 0, end = points.length): number {
  const [{ pen, camera }, [left, top]] = [sheet, cornerOf(sheet)];
  let [penX, penY, count] = [
    left + points[first] * camera.pxPerM,
    top + points[first + 1] * camera.pxPerM,
    1,
  ];
  pen.moveTo(penX - 0.3, penY);
  for (let at = Math.min(first + 2, end - 2); at < end; at += 2) {
    const x = left + points[at] * camera.pxPerM;
    const y = top + points[at + 1] * camera.pxPerM;
    if (at < end - 2 && Math.abs(x - penX) + Math.abs(y - penY) < GRAIN_PX) continue;
    pen.lineTo((penX = x), (penY = y));
    count++;
  }
  return count;
}

function write(sheet: Sheet, text: string, x: number, y: number, heightM: number): void {
  const [{ pen, camera }, [left, top]] = [sheet, cornerOf(sheet)];
  pen.font = `${heightM * camera.pxPerM}px ${FONT_FAMILY}`;
  pen.fillText(text, left + x * camera.pxPerM, top + y * camera.pxPerM);
}

/** @param drawn an earlier ink of the same run, which is on the sheet already */
export function* drawInk(sheet: Sheet, ink: Ink, drawn?: Ink): Steps {
  const { points, starts, pens, boxes, words } = ink;
  const { pen, width, height, camera, colours } = sheet;
  const [wideM, highM] = [width, height].map((px) => (px / 2 + PEN_PX) / camera.pxPerM);
  const [left, right, top, bottom] = [
    camera.x - wideM,
    camera.x + wideM,
    camera.y - highM,
    camera.y + highM,
  ];
  const isBold = camera.pxPerM > BOLD_PX_PER_M;
  Object.assign(pen, { lineCap: isBold ? 'round' : 'butt', lineJoin: isBold ? 'round' : 'bevel' });
  for (const each of [RAY, LEADER, ...PEN_NAMES.keys()]) {
    pen.strokeStyle = colours[each < RAY ? PEN_TOKENS[PEN_NAMES[each]] : 'line-strong'];
    pen.lineWidth = each < RAY && isBold ? PEN_PX : 1;
    pen.setLineDash(each === LEADER ? [2, 5] : []);
    pen.beginPath();
    for (let i = drawn?.pens.length ?? 0, cost = 0; i < pens.length; i++) {
      if (pens[i] !== each || boxes[4 * i] > right || boxes[4 * i + 2] < left) continue;
      if (boxes[4 * i + 1] > bottom || boxes[4 * i + 3] < top) continue;
      cost += trace(sheet, points, starts[i], starts[i + 1]) * pen.lineWidth;
      if (cost < LINES_PER_STROKE) continue;
      pen.stroke();
      yield;
      pen.beginPath();
      cost = 0;
    }
    pen.stroke();
  }
  for (const { text, x, y, heightM, pen: each } of words.slice(drawn?.words.length)) {
    const isOff = x > right || x + text.length * heightM < left || y < top || y - heightM > bottom;
    if (isOff || heightM * camera.pxPerM < LEAST_TEXT_PX) continue;
    pen.fillStyle = colours[PEN_TOKENS[PEN_NAMES[each]]];
    yield write(sheet, text, x, y, heightM);
  }
}

/** A gesture that is being made, or that the picture does not have yet. */
export function drawWet(sheet: Sheet, gesture: Gesture): void {
  const { pen, camera, colours } = sheet;
  Object.assign(pen, { lineCap: 'round', lineJoin: 'round', lineWidth: PEN_PX });
  pen.beginPath();
  if ('erased' in gesture) {
    Object.assign(pen, {
      lineWidth: 2 * gesture.radiusM * camera.pxPerM,
      strokeStyle: colours.line,
    });
    trace(sheet, gesture.erased);
  } else {
    const { drawn } = gesture;
    const [x, y] = drawn.points;
    const armM = 10 / camera.pxPerM;
    pen.strokeStyle = pen.fillStyle = colours[PEN_TOKENS[drawn.pen]];
    if (drawn.kind === 'text') write(sheet, drawn.text, x, y, drawn.heightM);
    else if (drawn.kind === 'line') trace(sheet, drawn.points);
    else if (drawn.kind === 'section')
      trace(sheet, [x - armM, y, x + armM, y, x, y, x, y - armM, x, y + armM]);
    else for (const line of symbolLines(drawn.symbol, drawn.points)) trace(sheet, line);
  }
  pen.stroke();
}
