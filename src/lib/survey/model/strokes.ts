// What is drawn by hand. A stroke has no place of its own: it lies where its stations put it.
export type SketchView = 'plan' | 'extended';

/** Each pen with its colour on paper. They are PocketTopo's seven. */
export const PENS = {
  black: '#000000',
  brown: '#8b4513',
  blue: '#1450d2',
  red: '#d21e1e',
  green: '#148232',
  orange: '#e67800',
  grey: '#787878',
} as const;
export type Pen = keyof typeof PENS;
export const PEN_NAMES = Object.keys(PENS) as Pen[];

/** A station that holds a stroke, as it was when that was drawn. */
export interface Hold {
  station: string;
  /** The other end of the leg that the stroke lies beside. */
  via?: string;
  atMm: number[];
  /** In plan: what turned that leg's bearing to the map's north. */
  turnDeg?: number;
  /** In the extended elevation: 1 if `via` lay to the right, and -1 if to the left. */
  side?: number;
}

export type Shape =
  | { kind: 'line' }
  /** Its one point is where the text begins. */
  | { kind: 'text'; text: string; heightM: number }
  /** Its two points are its middle and its tip. */
  | { kind: 'symbol'; symbol: string }
  /** Its one point stands for the station. Without a magnetic bearing it is seen from above. */
  | { kind: 'section'; azimuthDeg?: number };

/** It never changes. What the eraser leaves of one are new strokes. */
export type Stroke = Shape & {
  id: string;
  view: SketchView;
  pen: Pen;
  holds: Hold[];
  /** Pairs of x to the right and y downwards, from where the first hold was. */
  pointsMm: number[];
};

export function withHoldsRenamed(strokes: Stroke[], rename: (name: string) => string): Stroke[] {
  const stays = ({ station, via }: Hold): boolean =>
    rename(station) === station && (via === undefined || rename(via) === via);
  const renamed = (hold: Hold): Hold => ({
    ...hold,
    station: rename(hold.station),
    ...(hold.via !== undefined && { via: rename(hold.via) }),
  });
  return strokes.map((stroke) =>
    stroke.holds.every(stays) ? stroke : { ...stroke, holds: stroke.holds.map(renamed) },
  );
}
