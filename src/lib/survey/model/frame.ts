// The stations that a survey names outside its trips.
import { withHoldsRenamed } from './strokes';
import type { Frame } from './survey';

export function withStationsRenamed<F extends Frame>(
  frame: F,
  rename: (name: string) => string,
): F {
  const each = <T extends { station: string }>(list: T[]): T[] =>
    list.map((item) => ({ ...item, station: rename(item.station) }));
  return {
    ...frame,
    equates: frame.equates.map((names) => names.map(rename)),
    fixes: each(frame.fixes),
    stationNotes: each(frame.stationNotes),
    tubes: frame.tubes.map(each),
    sketches: frame.sketches.map((sketch) => ({
      ...sketch,
      origin: rename(sketch.origin),
      crossSections: each(sketch.crossSections),
    })),
    ...(frame.strokes && { strokes: withHoldsRenamed(frame.strokes, rename) }),
    ...(frame.leads && { leads: each(frame.leads) }),
    ...(frame.goesOnFrom && { goesOnFrom: rename(frame.goesOnFrom) }),
  };
}
