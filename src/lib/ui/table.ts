export interface Column {
  label: string;
  /** In characters. */
  width: number;
  /** Set to the right. */
  isNumber?: boolean;
  /** Takes the width that is left over. */
  grows?: boolean;
}

/** Browsers cap an element's height, Firefox at about 17 million pixels. */
const TALLEST_PX = 8_000_000;

/** Maps a scroll position to rows and back. Past the cap, a pixel stands for more than its share. */
export function scrollScale(
  count: number,
  rowPx: number,
  viewPx: number,
): { heightPx: number; rowsPerPx: number } {
  const heightPx = Math.min(count * rowPx, TALLEST_PX);
  const travelPx = heightPx - viewPx;
  return { heightPx, rowsPerPx: travelPx > 0 ? (count - viewPx / rowPx) / travelPx : 1 / rowPx };
}
