import { rgb } from '../picture/points';

/** What a lit point gets when its index lies past the palette: visible, and plainly no hue. */
export const UNDEFINED_COLOUR = 0xffffff;

const RISE_BY_16 = Array.from({ length: 16 }, (_, i) => i * 16);
const RISE_BY_32 = Array.from({ length: 8 }, (_, i) => i * 32);
const FALL_BY_32 = [255, 224, 192, 160, 128, 96, 64, 32];

/** The 64 colours of IDTF appendix A: round the hues from red to magenta, to white, back to red. */
export const DEFAULT_PALETTE = Uint32Array.from([
  ...RISE_BY_16.map((green) => rgb(255, green, 0)),
  ...FALL_BY_32.map((red) => rgb(red, 255, 0)),
  ...[0, 36, 73, 109, 146, 182, 219].map((blue) => rgb(0, 255, blue)),
  ...[255, 227, 198, 170, 142, 113, 85, 56, 28].map((green) => rgb(0, green, 255)),
  ...RISE_BY_32.map((red) => rgb(red, 0, 255)),
  ...RISE_BY_32.map((green) => rgb(255, green, 255)),
  ...FALL_BY_32.map((level) => rgb(255, level, level)),
]);
