// Zones that dim. As with those that blank, a segment counts as bright as the brighter of its ends,
// so each crossing has two points in one place, one for either side.
import { BLANKED, lightOf, PointList, rgb, type Points } from '../picture/points';
import { boxOf, cornersOf, isBlanking, percentOf, spansIn, type Zone } from './zones';

/** Rounded down, so that a zone never lets more through than it says. */
function dimmed(colour: number, percent: number): number {
  if (percent === 100) return colour;
  const light = lightOf(colour);
  const part = (level: number): number => Math.floor(((level & 0xff) * percent) / 100);
  return rgb(part(light >> 16), part(light >> 8), part(light)) || BLANKED;
}

/** Where zones overlap, the dimmest holds. It remembers where the last run ended. */
export class ZoneDimmer {
  #last?: { x: number; y: number; isLit: boolean; percent: number };

  dim(points: Points, zones: readonly Zone[]): Points {
    const end = points.x.length - 1;
    if (end < 0) return points;
    let last = this.#last ?? { x: points.x[0], y: points.y[0], isLit: false, percent: 100 };
    const boxes = zones
      .filter((zone) => !isBlanking(zone))
      .map((zone) => ({ ...boxOf(cornersOf(zone)), percent: percentOf(zone) }));
    this.#last = {
      x: points.x[end],
      y: points.y[end],
      isLit: lightOf(points.colour[end]) !== 0,
      percent: 100,
    };
    if (boxes.length === 0) return points;
    const list = new PointList(end + 16);
    for (let i = 0; i <= end; i++) {
      const [toX, toY, colour] = [points.x[i], points.y[i], points.colour[i]];
      const { x, y } = last;
      const [dx, dy, isLit] = [toX - x, toY - y, lightOf(colour) !== 0];
      const spans: { from: number; to: number; percent: number }[] = [];
      for (const { zone, left, right, bottom, top, percent } of isLit || last.isLit ? boxes : []) {
        if (Math.max(x, toX) < left || Math.min(x, toX) > right) continue;
        if (Math.max(y, toY) < bottom || Math.min(y, toY) > top) continue;
        for (const [from, to] of spansIn(zone, x, y, dx, dy)) spans.push({ from, to, percent });
      }
      const percentAt = (at: number): number =>
        spans.reduce(
          (least, { from, to, percent }) =>
            from <= at && at <= to ? Math.min(least, percent) : least,
          100,
        );
      let { percent } = last;
      if (!isLit && spans.some((span) => span.percent < percent)) list.add(x, y, BLANKED);
      const marks = [...new Set([0, 1, ...spans.flatMap(({ from, to }) => [from, to])])].sort(
        (a, b) => a - b,
      );
      for (let m = 0; isLit && m < marks.length - 1; m++) {
        const [at, next] = [marks[m], percentAt((marks[m] + marks[m + 1]) / 2)];
        if (at > 0 && next !== percent) list.add(x + at * dx, y + at * dy, dimmed(colour, percent));
        if (at > 0 ? next !== percent : next < percent && last.isLit)
          list.add(x + at * dx, y + at * dy, dimmed(colour, next));
        percent = next;
      }
      percent = Math.min(percent, percentAt(1));
      list.add(toX, toY, dimmed(colour, percent));
      last = { x: toX, y: toY, isLit, percent };
    }
    this.#last = last;
    return list.points;
  }
}
