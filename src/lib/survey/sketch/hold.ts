// Which stations a new stroke belongs to: those of the legs that it runs beside.
import { LINE } from '../drawing/columns';
import type { Hold, Pen, Shape, Stroke } from '../model/strokes';
import type { Backdrop, Footing } from './backdrop';
import { boxOf, gapToSegment } from './geometry';
import type { Figure } from './place';

/** A stroke as it leaves the pen, in metres on the map. */
export type Drawn = Shape & { pen: Pen; points: number[]; station?: string };

export interface Preference {
  /** The trips that the map does not show, by their ids. */
  hidden?: readonly string[];
  /** Where one passage lies over another, the legs at this station win. */
  current?: number;
}

const MOST_SAMPLES = 24;
const CURRENT_SHARE = 0.7;
/** How far beyond its splays a cross-section takes strokes for its own. */
const SECTION_MARGIN_M = 1;

function samplesOf(points: readonly number[]): number[][] {
  const count = points.length / 2;
  const taken = Math.min(count, MOST_SAMPLES);
  return Array.from({ length: taken }, (_, i) => {
    const at = 2 * Math.round((i * (count - 1)) / Math.max(1, taken - 1));
    return points.slice(at, at + 2);
  });
}

/** The legs that are nearest to the samples and hang together, and the mean distance from them. */
function legsBeside(
  backdrop: Backdrop,
  samples: number[][],
  { hidden = [], current }: Preference,
): { rows: number[]; gapM: number } {
  const { kinds, ends, trips, tripOfRow } = backdrop.drawing;
  const isHidden = trips.map(({ id }) => hidden.includes(id));
  const counts = new Map<number, number>();
  let gapM = 0;
  for (const [x, y] of samples) {
    let [found, least] = [-1, Infinity];
    for (let row = 0; row < kinds.length; row++) {
      if (kinds[row] <= LINE.splay || isHidden[tripOfRow[row]]) continue;
      const isCurrent = ends[2 * row] === current || ends[2 * row + 1] === current;
      const gap = gapToSegment(x, y, backdrop.lines, 4 * row) * (isCurrent ? CURRENT_SHARE : 1);
      if (gap < least) [found, least] = [row, gap];
    }
    if (found >= 0) counts.set(found, (counts.get(found) ?? 0) + 1);
    gapM += least / samples.length;
  }
  const [main, ...others] = [...counts].sort((a, b) => b[1] - a[1]).map(([row]) => row);
  if (main === undefined) return { rows: [], gapM };
  // A short leg may lie between two that the samples found.
  const around = (row: number): number[] =>
    [0, 1].flatMap((end) => backdrop.rowsAt[ends[2 * row + end]]);
  const rows = new Set([main]);
  for (const row of rows) {
    const near = new Set(around(row).flatMap((each) => (backdrop.isLeg(each) ? around(each) : [])));
    for (const other of others) if (near.has(other)) rows.add(other);
  }
  return { rows: [...rows], gapM };
}

/** The station of the cross-section that the samples outline, if they are nearer to one than to any leg. */
function sectionAround(
  sections: readonly Figure[],
  samples: number[][],
  legGapM: number,
): Figure | undefined {
  const { left, right, top, bottom } = boxOf(samples.flat());
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  let [found, least]: [Figure | undefined, number] = [undefined, legGapM];
  for (const section of sections) {
    const { box, points } = section;
    const reachM = Math.max(box.right - box.left, box.bottom - box.top) + SECTION_MARGIN_M;
    const rays = [[...points, ...points], ...section.guides.slice(0, -1)];
    const gapM = Math.min(...rays.map((ray) => gapToSegment(x, y, ray, 0)));
    if (gapM < least && gapM < reachM) [found, least] = [section, gapM];
  }
  return found;
}

function nearestStation({ stations }: Backdrop, [x, y]: readonly number[]): number {
  let [found, least] = [0, Infinity];
  for (let at = 0; at < stations.length; at += 2) {
    const gap = Math.hypot(stations[at] - x, stations[at + 1] - y);
    if (gap < least) [found, least] = [at / 2, gap];
  }
  return found;
}

/** @param sections the cross-sections of this view. What outlines one moves with it, and stays upright. */
export function strokeOf(
  backdrop: Backdrop,
  { points, station: named, ...shape }: Drawn,
  id: string,
  sections: readonly Figure[],
  preference: Preference = {},
): Stroke {
  const { view, drawing, numbers } = backdrop;
  if (drawing.names.length === 0) throw new Error('A sketch needs a station. Take a shot first.');
  const footings: (Footing & { via?: number })[] = [];
  let isUpright = true;
  if (shape.kind === 'section') {
    const station = numbers.get(named ?? '');
    if (station === undefined) throw new Error(`There is no station ${named}.`);
    footings.push(backdrop.atStation(station));
  } else {
    // The tip of a symbol only says which way it points.
    const samples = samplesOf(shape.kind === 'line' ? points : points.slice(0, 2));
    const { rows, gapM } = legsBeside(backdrop, samples, preference);
    const section = sectionAround(sections, samples, gapM);
    isUpright = section !== undefined;
    if (section || rows.length === 0)
      footings.push(backdrop.atStation(section?.station ?? nearestStation(backdrop, points)));
    for (const row of section ? [] : rows) {
      for (const end of [0, 1]) {
        const footing = { ...backdrop.atEnd(row, end), via: drawing.ends[2 * row + 1 - end] };
        const isIt = ({ station, x }: Footing): boolean =>
          station === footing.station && x === footing.x;
        if (!footings.some(isIt)) footings.push(footing);
      }
    }
  }
  const origin = [footings[0].x, footings[0].y];
  const inMm = (metres: number, at: number): number =>
    Math.round(1000 * (metres - origin[at % 2])) + 0;
  const holds = footings.map(({ station, via, x, y, turnDeg, side }): Hold => ({
    station: drawing.names[station],
    ...(via !== undefined && { via: drawing.names[via] }),
    atMm: [x, y].map(inMm),
    ...(!isUpright && (view === 'plan' ? { turnDeg } : { side })),
  }));
  return { ...shape, id, view, holds, pointsMm: points.map(inMm) };
}
