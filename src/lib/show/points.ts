/** Set in a point's colour when the beam is off. The bits below it are 0xRRGGBB. */
export const BLANKED = 1 << 24;
export const RGB_MASK = 0xffffff;
export const FULL_SCALE = 32767;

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

export function allocatePoints(count: number): Points {
  return {
    x: new Int16Array(count),
    y: new Int16Array(count),
    z: new Int16Array(count),
    colour: new Uint32Array(count),
  };
}

export function copyPoints({ x, y, z, colour }: Points): Points {
  return { x: x.slice(), y: y.slice(), z: z.slice(), colour: colour.slice() };
}

export function frameCount(animation: Animation): number {
  return animation.starts.length - 1;
}

/** A view of one frame's points, not a copy. */
export function frameOf({ points, starts }: Animation, frame: number): Points {
  const [from, to] = [starts[frame], starts[frame + 1]];
  return {
    x: points.x.subarray(from, to),
    y: points.y.subarray(from, to),
    z: points.z.subarray(from, to),
    colour: points.colour.subarray(from, to),
  };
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
