// Epochs and ranges have twelve decimals, so they are read four digits at a time.
const FOUR_ZEROS = 0x30303030;
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: 64 }, (_, power) => Number(`1e${power}`));

/** Of four bytes read big-endian, or -1 if one of them is no digit. */
export function fourDigitsOf(bytes: number): number {
  const four = bytes ^ FOUR_ZEROS;
  if (((four + 0x06060606) | four) & 0xf0f0f0f0) return -1;
  const pairs = ((four >>> 8) & 0x000f000f) * 10 + (four & 0x000f000f);
  return (pairs >>> 16) * 100 + (pairs & 0xffff);
}

/** Rounds once if a double can hold all the digits. */
export function decimalOf(
  whole: number,
  fraction: number,
  decimals: number,
  digits: number,
): number {
  const scale = decimals < POWERS_OF_TEN.length ? POWERS_OF_TEN[decimals] : NaN;
  return digits <= EXACT_DIGITS ? (whole * scale + fraction) / scale : whole + fraction / scale;
}
