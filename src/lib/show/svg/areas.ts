// Areas and lines on a grid of whole numbers, where clipping is exact.
import { Clipper, Clipper64, ClipType, EndType, FillRule, JoinType } from 'clipper2-ts';
import type { Paths64, Rect64 } from 'clipper2-ts';
import type { Spend } from './rules';

/** Open lines, or the rings of an area, in which holes run the other way. */
export interface Figure {
  paths: Paths64;
  bounds: Rect64;
}

export const figureOf = (paths: Paths64): Figure => ({
  paths,
  bounds: Clipper.getBoundsPaths(paths),
});
export const NO_FIGURE = figureOf([]);
export const isEmpty = ({ paths }: Figure): boolean => paths.length === 0;

export const mayMeet = (a: Figure, b: Figure): boolean =>
  !isEmpty(a) &&
  !isEmpty(b) &&
  a.bounds.left <= b.bounds.right &&
  b.bounds.left <= a.bounds.right &&
  a.bounds.top <= b.bounds.bottom &&
  b.bounds.top <= a.bounds.bottom;

export const ringsAsLines = ({ paths }: Figure): Figure =>
  figureOf(paths.map((ring) => [...ring, ring[0]]));

export class Cutter {
  readonly #spend: Spend;

  constructor(spend: Spend) {
    this.#spend = spend;
  }

  /** What a fill covers. */
  filled(rings: Paths64, isEvenOdd: boolean): Figure {
    this.#count(rings);
    return figureOf(Clipper.union(rings, isEvenOdd ? FillRule.EvenOdd : FillRule.NonZero));
  }

  /** What a stroke covers. */
  stroked(lines: Paths64, width: number): Figure {
    this.#count(lines);
    return figureOf(Clipper.inflatePaths(lines, width / 2, JoinType.Round, EndType.Butt));
  }

  grown({ paths }: Figure, by: number): Figure {
    this.#count(paths);
    return figureOf(Clipper.inflatePaths(paths, by, JoinType.Miter, EndType.Polygon));
  }

  joined(areas: readonly Figure[]): Figure {
    return areas.length === 1
      ? areas[0]
      : this.filled(
          areas.flatMap(({ paths }) => paths),
          false,
        );
  }

  /** The part of an area that is inside another, or outside it. */
  area(area: Figure, side: 'inside' | 'outside', other: Figure): Figure {
    return this.#cut(area, side, other, false);
  }

  /** The same for lines. */
  lines(lines: Figure, side: 'inside' | 'outside', area: Figure): Figure {
    return this.#cut(lines, side, area, true);
  }

  #cut(subject: Figure, side: 'inside' | 'outside', area: Figure, isOpen: boolean): Figure {
    if (!mayMeet(subject, area)) return side === 'inside' ? NO_FIGURE : subject;
    this.#count(subject.paths);
    this.#count(area.paths);
    const clipper = new Clipper64();
    if (isOpen) clipper.addOpenSubject(subject.paths);
    else clipper.addSubject(subject.paths);
    clipper.addClip(area.paths);
    const [closed, open]: Paths64[] = [[], []];
    const operation = side === 'inside' ? ClipType.Intersection : ClipType.Difference;
    clipper.execute(operation, FillRule.NonZero, closed, open);
    return figureOf(isOpen ? open : closed);
  }

  #count(paths: Paths64): void {
    this.#spend(
      'clippedVertices',
      paths.reduce((sum, { length }) => sum + length, 4),
    );
  }
}
