import { hasBytesAt, viewOf } from '$lib/bytes/bytes';
import type { ReadContext } from '$lib/inspection/format';
import { allocatePoints, BLANKED, rgb, type Animation } from '../picture/points';
import { checkHeaders } from './check-headers';
import { decodeFrame, reportFrame } from './decode-frame';
import { COLOUR_TABLE_FORMAT, HEADER, isPointFormat, PALETTE_FORMAT, SIGNATURE } from './layout';
import { DEFAULT_PALETTE } from './palette';
import { RULES } from './rules';
import { outlineSections, type Outline, type Section } from './sections';

export interface IldaFile extends Animation, Outline {
  bytes: Uint8Array;
  /** The sections that hold points, one for each frame. */
  frames: Section[];
  blankedPoints: number;
  /** -1 when no lit point has an indexed colour. */
  highestLitIndex: number;
  usesDepth: boolean;
}

function readColours(bytes: Uint8Array, { dataOffset, records }: Section): Uint32Array {
  return Uint32Array.from({ length: records }, (_, i) => {
    const at = dataOffset + 3 * i;
    return rgb(bytes[at], bytes[at + 1], bytes[at + 2]);
  });
}

export function isIlda(bytes: Uint8Array): boolean {
  return hasBytesAt(bytes, 0, SIGNATURE) && (bytes[HEADER.format] ?? 0) < 0x20;
}

export function readIlda(bytes: Uint8Array, { findings, progress }: ReadContext): IldaFile {
  const view = viewOf(bytes);
  const outline = outlineSections(bytes, findings);
  checkHeaders(bytes, outline, findings);

  const frames = outline.sections.filter(({ format }) => isPointFormat(format));
  const starts = new Uint32Array(frames.length + 1);
  frames.forEach(({ records }, i) => (starts[i + 1] = starts[i] + records));
  const points = allocatePoints(starts[frames.length]);
  const file: IldaFile = {
    ...outline,
    bytes,
    frames,
    points,
    starts,
    blankedPoints: 0,
    highestLitIndex: -1,
    usesDepth: false,
  };

  // Each projector has its own palette, in force until its next one (IDTF 3.4).
  const palettes = new Map<number, Uint32Array>();
  let colourTable: Section | undefined;
  let frame = 0;
  for (const section of outline.sections) {
    if (section.format === PALETTE_FORMAT) {
      palettes.set(section.projector, readColours(bytes, section));
      continue;
    }
    if (section.format === COLOUR_TABLE_FORMAT) {
      colourTable = section;
      continue;
    }
    const start = starts[frame];
    const palette = palettes.get(section.projector) ?? DEFAULT_PALETTE;
    const traits = decodeFrame(view, section, palette, points, start);
    if (colourTable?.records === section.records) {
      readColours(bytes, colourTable).forEach((colour, i) => {
        points.colour[start + i] = (points.colour[start + i] & BLANKED) | colour;
      });
      traits.firstPastPalette = -1;
    } else if (colourTable) {
      const message = `This table has ${colourTable.records} colours for ${section.records} points, so it was not applied.`;
      findings.add(RULES.colourTableMismatch, { offset: colourTable.offset }, message);
    }
    colourTable = undefined;
    reportFrame(view, section, frame++, traits, findings);
    if (traits.firstDepth >= 0 && !file.usesDepth) {
      file.usesDepth = true;
      const message = 'The points have depth (Z). A projector shows the front view.';
      findings.add(RULES.usesDepth, { offset: traits.firstDepth + 4, length: 2 }, message);
    }
    file.blankedPoints += traits.blanked;
    file.highestLitIndex = Math.max(file.highestLitIndex, traits.highestLitIndex);
    progress(section.offset / bytes.length);
  }
  return file;
}
