// Where strokes lie today. Each hold carries a point rigidly: it shifts with the station, turns with
// the declination, and is mirrored when the extended elevation runs the other way. A point goes to the
// mean of where its holds carry it, weighted by 1/d⁴ of its distance from each when it was drawn. So
// it stays with a station that is near, and a wall between two stretches without a tear.
import { RAD_PER_DEG } from '$lib/maths/constants';
import type { Bounds } from '../drawing/projection';
import type { Stroke } from '../model/strokes';
import type { Backdrop, Footing } from './backdrop';
import { boxOf } from './geometry';
import { symbolLines } from './symbols';

/** A stroke on the map, in metres. */
export interface Figure {
  stroke: Stroke;
  /** The stroke's own points. */
  points: number[];
  /** What is drawn with its pen. */
  lines: number[][];
  /** For a cross-section: its splays, and the way from it to its station. */
  guides: number[][];
  words?: { text: string; x: number; y: number; heightM: number };
  box: Bounds;
  /** That of its first hold. */
  station: number;
}

/** The width of a common letter, as a share of its height. */
export const LETTER_SHARE = 0.6;
const SECTION_LABEL_M = 0.6;
const LEAST_MM2 = 1;

function carried({ holds, pointsMm }: Stroke, footings: (Footing | undefined)[]): number[] {
  const carriers = holds.flatMap(({ atMm, turnDeg, side = 0 }, i) => {
    const now = footings[i];
    if (!now) return [];
    const turn = turnDeg === undefined ? 0 : (now.turnDeg - turnDeg) * RAD_PER_DEG;
    const mirror = side * now.side < 0 ? -1 : 1;
    return { atMm, now, mirror, cos: Math.cos(turn) / 1000, sin: Math.sin(turn) / 1000 };
  });
  const points: number[] = [];
  for (let at = 0; at < pointsMm.length; at += 2) {
    let [x, y, sum] = [0, 0, 0];
    for (const { atMm, now, mirror, cos, sin } of carriers) {
      const dx = (pointsMm[at] - atMm[0]) * mirror;
      const dy = pointsMm[at + 1] - atMm[1];
      const weight = 1 / (dx * dx + dy * dy + LEAST_MM2) ** 2;
      x += weight * (now.x + dx * cos - dy * sin);
      y += weight * (now.y + dx * sin + dy * cos);
      sum += weight;
    }
    points.push(x / sum, y / sum);
  }
  return points;
}

/** The splays as they are seen along the passage, or from above. */
function raysOf(
  backdrop: Backdrop,
  at: Footing,
  [x, y]: number[],
  azimuthDeg?: number,
): number[][] {
  const bearing = ((azimuthDeg ?? NaN) + at.turnDeg) * RAD_PER_DEG;
  return backdrop
    .raysAt(at.station)
    .map(([east, north, up]) =>
      azimuthDeg === undefined
        ? [x, y, x + east, y - north]
        : [x, y, x + east * Math.cos(bearing) - north * Math.sin(bearing), y - up],
    );
}

/** Undefined while none of its stations is in the survey. */
export function figureOf(backdrop: Backdrop, stroke: Stroke): Figure | undefined {
  const footings = stroke.holds.map((hold) => backdrop.footingOf(hold));
  const first = footings.find(Boolean);
  if (!first) return undefined;
  const points = carried(stroke, footings);
  const [x, y] = points;
  const { station } = first;
  const figure: Figure = { stroke, points, lines: [], guides: [], box: boxOf(points), station };
  if (stroke.kind === 'line') figure.lines = [points];
  else if (stroke.kind === 'symbol') figure.lines = symbolLines(stroke.symbol, points);
  else if (stroke.kind === 'text')
    figure.words = { text: stroke.text, x, y, heightM: stroke.heightM };
  else {
    const rays = raysOf(backdrop, first, points, stroke.azimuthDeg);
    for (const ray of rays) boxOf(ray, figure.box);
    figure.guides = [...rays, [x, y, first.x, first.y]];
    const text = backdrop.drawing.labels[station];
    figure.words = { text, x: x + 0.15, y: y - 0.15, heightM: SECTION_LABEL_M };
  }
  if (stroke.kind === 'symbol') for (const line of figure.lines) boxOf(line, figure.box);
  const { words } = figure;
  if (words) {
    const widthM = words.text.length * words.heightM * LETTER_SHARE;
    boxOf([words.x + widthM, words.y - words.heightM], figure.box);
  }
  return figure;
}
