// Drawings as the frames of one show.
import type { Warn } from '$lib/inspection/format';
import { inDrawingOrder } from '../generators/order';
import type { Stroke } from '../generators/strokes';
import { FULL_SCALE } from '../picture/points';
import { boxAround, cornersOf, type Box } from './space';

/** In the page's pixels, with Y running down. */
export interface SvgDrawing {
  strokes: Stroke[];
  page?: Box;
  /** It is past a limit, and so is not merely empty. */
  isRefused?: boolean;
}

/** Frames in columns, from −1 to 1 and in the order of drawing, so that they cross to a worker for nothing. */
export interface Outlines {
  /** X, Y and colour of each vertex. */
  vertices: Float32Array;
  /** Where each stroke begins among the vertices, and each frame among the strokes. Both end with the total. */
  strokeStarts: Uint32Array;
  frameStarts: Uint32Array;
  /** For fitting the page instead of the lines: a vertex then lies at `offset + scale × vertex`. */
  onPage: { scale: number; offset: [x: number, y: number] };
}

function startsOf(lists: readonly { length: number }[]): Uint32Array {
  let total = 0;
  return Uint32Array.from([0, ...lists.map(({ length }) => (total += length))]);
}

/** All on one scale, so that what moves from file to file moves in the show. */
export function outlinesOf(drawings: readonly SvgDrawing[], warn: Warn): Outlines {
  const pages = drawings.flatMap(({ page }) => page ?? []);
  if (new Set(pages.map(({ width, height }) => `${width} ${height}`)).size > 1)
    warn('The pages differ in size. They are laid on one another at their top left corners.');
  const drawn = boxAround(drawings.flatMap(({ strokes }) => strokes));
  const [lines, page] = [drawn, pages.length > 0 ? boxAround(pages.map(cornersOf)) : drawn].map(
    ({ x, y, width, height }) => ({
      x: x + width / 2,
      y: y + height / 2,
      reach: Math.max(width, height) / 2 || 1,
    }),
  );
  // The order is worked out at the size of the field, where ends that meet are less than a step apart.
  const scale = FULL_SCALE / lines.reach;
  const frames = drawings.map(({ strokes }) =>
    inDrawingOrder(
      strokes.map((stroke) =>
        stroke.map(([x, y, colour]) => [(x - lines.x) * scale, (lines.y - y) * scale, colour]),
      ),
    ),
  );
  const strokeStarts = startsOf(frames.flat());
  const vertices = new Float32Array(3 * strokeStarts[strokeStarts.length - 1]);
  frames
    .flat(2)
    .forEach(([x, y, colour], i) => vertices.set([x / FULL_SCALE, y / FULL_SCALE, colour], 3 * i));
  return {
    vertices,
    strokeStarts,
    frameStarts: startsOf(frames),
    onPage: {
      scale: lines.reach / page.reach,
      offset: [(lines.x - page.x) / page.reach, (page.y - lines.y) / page.reach],
    },
  };
}

export function strokesOfFrame(outlines: Outlines, frame: number, fitsPage: boolean): Stroke[] {
  const { vertices, strokeStarts, frameStarts, onPage } = outlines;
  const [scale, right, up] = fitsPage ? [onPage.scale, ...onPage.offset] : [1, 0, 0];
  const strokes: Stroke[] = [];
  for (let s = frameStarts[frame]; s < frameStarts[frame + 1]; s++) {
    const stroke: Stroke[number][] = [];
    for (let at = 3 * strokeStarts[s]; at < 3 * strokeStarts[s + 1]; at += 3)
      stroke.push([right + scale * vertices[at], up + scale * vertices[at + 1], vertices[at + 2]]);
    strokes.push(stroke);
  }
  return strokes;
}
