import { clamp } from '$lib/maths/clamp';

/** Set in a point's colour when the beam is off. The bits below it are 0xRRGGBB. */
export const BLANKED = 1 << 24;
export const RGB_MASK = 0xffffff;
export const FULL_SCALE = 32767;
/** From one edge of the scan field to the other. */
export const FIELD_WIDTH = 65536;

/** Points in the order they are scanned. X runs right, Y up and Z towards the viewer. */
export interface Points {
  x: Int16Array;
  y: Int16Array;
  z: Int16Array;
  colour: Uint32Array;
}

/** Frames that share one set of columns: frame `i` runs from `starts[i]` to `starts[i + 1]`. */
export interface Animation {
  points: Points;
  starts: Uint32Array;
}

/** The columns share one buffer: a stream makes thousands a second, and a buffer is slow to make. */
export function allocatePoints(count: number): Points {
  const buffer = new ArrayBuffer(10 * count);
  return {
    x: new Int16Array(buffer, 4 * count, count),
    y: new Int16Array(buffer, 6 * count, count),
    z: new Int16Array(buffer, 8 * count, count),
    colour: new Uint32Array(buffer, 0, count),
  };
}

export function copyPoints({ x, y, z, colour }: Points): Points {
  return { x: x.slice(), y: y.slice(), z: z.slice(), colour: colour.slice() };
}

export function frameCount(animation: Animation): number {
  return animation.starts.length - 1;
}

export function framesOf(animation: Animation): Points[] {
  return Array.from({ length: frameCount(animation) }, (_, i) => frameOf(animation, i));
}

/** A view of one frame's points, not a copy. */
export function frameOf({ points, starts }: Animation, frame: number): Points {
  return slicePoints(points, starts[frame], starts[frame + 1]);
}

/** The light that a point gives, as 0xRRGGBB: blanking wins over colour (IDTF 5.2.4). */
export function lightOf(colour: number): number {
  return colour & BLANKED ? 0 : colour;
}

export function rgb(red: number, green: number, blue: number): number {
  return (red << 16) | (green << 8) | blue;
}

export function swapRedAndBlue(colour: number): number {
  return (colour & (BLANKED | 0x00ff00)) | ((colour & 0xff) << 16) | ((colour >> 16) & 0xff);
}

export function slicePoints({ x, y, z, colour }: Points, from: number, to?: number): Points {
  return {
    x: x.subarray(from, to),
    y: y.subarray(from, to),
    z: z.subarray(from, to),
    colour: colour.subarray(from, to),
  };
}

export function joinPoints(parts: readonly Points[]): Points {
  const joined = allocatePoints(parts.reduce((sum, { x }) => sum + x.length, 0));
  let at = 0;
  for (const { x, y, z, colour } of parts) {
    joined.x.set(x, at);
    joined.y.set(y, at);
    joined.z.set(z, at);
    joined.colour.set(colour, at);
    at += x.length;
  }
  return joined;
}

/** For points that do not follow on from the last, so that the way to them is not drawn. */
export function withDarkStart(points: Points): Points {
  return { ...points, colour: points.colour.slice().fill(BLANKED, 0, 1) };
}

/** Frames in one set of columns. */
export function animationOf(frames: readonly Points[]): Animation {
  let count = 0;
  const starts = Uint32Array.from([0, ...frames.map(({ x }) => (count += x.length))]);
  return { points: joinPoints(frames), starts };
}

/** Blanked points that all stand in one place. */
export function darkPoints(count: number, x = 0, y = 0): Points {
  const points = allocatePoints(count);
  points.x.fill(x);
  points.y.fill(y);
  points.colour.fill(BLANKED);
  return points;
}

/** Flat points whose number is not known beforehand. Coordinates are rounded, and kept in the field. */
export class PointList {
  length = 0;
  #points: Points;

  constructor(expected = 256) {
    this.#points = allocatePoints(expected);
  }

  add(x: number, y: number, colour: number, times = 1): void {
    if (this.length + times > this.#points.x.length) {
      this.#points = joinPoints([this.#points, allocatePoints(this.length + times)]);
    }
    for (let i = 0; i < times; i++, this.length++) {
      this.#points.x[this.length] = clamp(Math.round(x), -FULL_SCALE - 1, FULL_SCALE);
      this.#points.y[this.length] = clamp(Math.round(y), -FULL_SCALE - 1, FULL_SCALE);
      this.#points.colour[this.length] = colour;
    }
  }

  get points(): Points {
    return slicePoints(this.#points, 0, this.length);
  }
}

export function cssColour(colour: number): string {
  return `#${(colour & RGB_MASK).toString(16).padStart(6, '0')}`;
}
