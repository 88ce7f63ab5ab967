// What the eraser leaves of a line. The id of a piece says which stretch of which line it is, so two
// copies of a survey that have each cut the line can tell what both have left.
import type { Stroke } from './strokes';

/** In millimetres along the line as it was drawn. */
export interface Stretch {
  line: string;
  fromMm: number;
  toMm: number;
}

export function stretchOf({ id }: Stroke): Stretch {
  const [, line = id, fromMm = 0, toMm = Infinity] = /^(.*)~(\d+)~(\d+)$/.exec(id) ?? [];
  return { line, fromMm: Number(fromMm), toMm: Number(toMm) };
}

/** How far along the line each point of the stroke lies. */
export function distancesOf(stroke: Stroke): number[] {
  const { pointsMm } = stroke;
  const distancesMm = [stretchOf(stroke).fromMm];
  for (let at = 2; at < pointsMm.length; at += 2) {
    const [dx, dy] = [0, 1].map((axis) => pointsMm[at + axis] - pointsMm[at - 2 + axis]);
    distancesMm.push(distancesMm[distancesMm.length - 1] + Math.hypot(dx, dy));
  }
  return distancesMm;
}

/** What the stroke has of this stretch of its line: one piece, or none. */
export function pieceOf(stroke: Stroke, wanted: Omit<Stretch, 'line'>): Stroke[] {
  const own = stretchOf(stroke);
  const fromMm = Math.round(Math.max(own.fromMm, wanted.fromMm));
  const toMm = Math.round(Math.min(own.toMm, wanted.toMm));
  if (fromMm === own.fromMm && toMm === own.toMm) return [stroke];
  if (fromMm >= toMm) return [];
  const distancesMm = distancesOf(stroke);
  const point = (i: number): number[] => stroke.pointsMm.slice(2 * i, 2 * i + 2);
  function pointAt(mm: number): number[] {
    const next = distancesMm.findIndex((each) => each > mm);
    if (next < 0) return point(distancesMm.length - 1);
    const share = (mm - distancesMm[next - 1]) / (distancesMm[next] - distancesMm[next - 1]);
    return point(next - 1).map((a, axis) => Math.round(a + (point(next)[axis] - a) * share) + 0);
  }
  const inner = distancesMm.flatMap((mm, i) => (mm > fromMm + 1 && mm < toMm - 1 ? point(i) : []));
  const pointsMm = [...pointAt(fromMm), ...inner, ...pointAt(toMm)];
  return [{ ...stroke, id: `${own.line}~${fromMm}~${toMm}`, pointsMm }];
}
