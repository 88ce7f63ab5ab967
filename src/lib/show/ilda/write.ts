import { viewOf } from '$lib/bytes/bytes';
import { encodeText } from '$lib/text/encoding';
import { BLANKED, lightOf, type Points } from '../picture/points';
import { choosePalette, type ChosenPalette } from './choose-palette';
import { hasDepth, HEADER, HEADER_BYTES, isTrueColour, MOST_RECORDS, NAME_BYTES } from './layout';
import { PALETTE_FORMAT, RECORD_BYTES, SIGNATURE, STATUS, type PointFormat } from './layout';
import { DEFAULT_PALETTE } from './palette';

interface Labels {
  name?: string;
  company?: string;
  projector?: number;
}

export type FrameToWrite = Points & Labels;

export interface IldaStyle {
  /** Without one: true colour, in 3D only if a point has depth. */
  format?: PointFormat;
  /** For a projector that ignores a file's own palette. */
  usesDefaultPalette?: boolean;
}

export const ILDA_STYLES: readonly (IldaStyle & { label: string })[] = [
  { label: 'Format 5: 2D, true colour', format: 5 },
  { label: 'Format 4: 3D, true colour', format: 4 },
  { label: 'Format 1: 2D, own palette', format: 1 },
  { label: 'Format 0: 3D, own palette', format: 0 },
  { label: 'Format 1: 2D, default palette', format: 1, usesDefaultPalette: true },
  { label: 'Format 0: 3D, default palette', format: 0, usesDefaultPalette: true },
];

const COMPANY = 'Fieldbm';

const plainName = (name: string): Uint8Array =>
  encodeText(name.replace(/[^ -~]/gu, '?').slice(0, NAME_BYTES));

function section(
  format: number,
  records: number,
  number: number,
  total: number,
  labels: Labels,
): Uint8Array {
  const { name = '', company = COMPANY, projector = 0 } = labels;
  if (projector > 0xff) throw new Error('An ILDA file is for 256 projectors at most.');
  const bytes = new Uint8Array(HEADER_BYTES + records * RECORD_BYTES[format]);
  const view = viewOf(bytes);
  bytes.set(SIGNATURE);
  bytes[HEADER.format] = format;
  bytes.set(plainName(name), HEADER.name);
  bytes.set(plainName(company), HEADER.company);
  view.setUint16(HEADER.records, records);
  view.setUint16(HEADER.number, number);
  view.setUint16(HEADER.total, total);
  bytes[HEADER.projector] = projector;
  return bytes;
}

function fillFrame(
  bytes: Uint8Array,
  format: PointFormat,
  frame: Points,
  palette?: ChosenPalette,
): void {
  const { x, y, z, colour } = frame;
  const view = viewOf(bytes);
  const statusAt = hasDepth(format) ? 6 : 4;
  // The default palette has no black, so a black point must be blanked to stay dark.
  const blanksBlack = palette !== undefined && !palette.isExact;
  for (let i = 0, at = HEADER_BYTES; i < x.length; i++, at += RECORD_BYTES[format]) {
    view.setInt16(at, x[i]);
    view.setInt16(at + 2, y[i]);
    if (hasDepth(format)) view.setInt16(at + 4, z[i]);
    const isBlanked = colour[i] & BLANKED || (blanksBlack && colour[i] === 0);
    const status = (isBlanked ? STATUS.blanked : 0) | (i === x.length - 1 ? STATUS.last : 0);
    if (palette) view.setUint16(at + statusAt, (status << 8) | palette.indexOf(colour[i]));
    else view.setUint32(at + statusAt, (lightOf(colour[i]) << 8) | status, true);
  }
}

/** One point format throughout, frames counted from 0, true totals, and an end header. */
export function* writeIlda(
  frames: readonly FrameToWrite[],
  style: IldaStyle = {},
  warn: (message: string) => void = () => {},
): Generator<Uint8Array> {
  if (frames.length < 1 || frames.length > MOST_RECORDS) {
    throw new Error(`An ILDA file holds 1 to ${MOST_RECORDS} frames, not ${frames.length}.`);
  }
  const odd = frames.find(({ x }) => x.length < 1 || x.length > MOST_RECORDS);
  if (odd) throw new Error(`An ILDA frame holds 1 to ${MOST_RECORDS} points, not ${odd.x.length}.`);
  const usesDepth = frames.some(({ z }) => z.some(Boolean));
  const { format = usesDepth ? 4 : 5, usesDefaultPalette = false } = style;
  const palette = isTrueColour(format) ? undefined : choosePalette(frames, usesDefaultPalette);
  if (usesDepth && !hasDepth(format)) warn('This format is flat, so the depth was left out.');
  if (palette && !palette.isExact) warn('The palette lacks some colours; the nearest were used.');
  if (frames.some(({ x }) => x.length === 1)) {
    warn('A frame has only one point. It was kept, but some projectors refuse that.');
  }

  const projectors = new Set(frames.map(({ projector = 0 }) => projector));
  for (const projector of projectors) {
    if (!palette || palette.colours === DEFAULT_PALETTE) break;
    const labels = { projector: projectors.size > 1 ? projector : 0 };
    const bytes = section(PALETTE_FORMAT, palette.colours.length, 0, 0, labels);
    palette.colours.forEach((each, i) =>
      bytes.set([each >> 16, each >> 8, each], HEADER_BYTES + 3 * i),
    );
    yield bytes;
  }
  for (const [number, frame] of frames.entries()) {
    const labels = projectors.size > 1 ? frame : { ...frame, projector: 0 };
    const bytes = section(format, frame.x.length, number, frames.length, labels);
    fillFrame(bytes, format, frame, palette);
    yield bytes;
  }
  // Frame numbers end at 65,534.
  yield section(format, 0, Math.min(frames.length, MOST_RECORDS - 1), frames.length, {});
}
