import { hasBytesAt, viewOf } from '$lib/bytes/bytes';
import type { ReadContext } from '$lib/inspection/format';
import { allocatePoints, frameOf, type Animation } from '../picture/points';
import { reportFrame, traitsOf } from './check-frame';
import { checkHeaders } from './check-headers';
import { decodeFrame, readColours, type Frame } from './decode-frame';
import { COLOUR_TABLE_FORMAT, HEADER, PALETTE_FORMAT, SIGNATURE } from './layout';
import { DEFAULT_PALETTE } from './palette';
import { RULES } from './rules';
import { outlineSections, type Outline, type Section } from './sections';

/** Every point has been checked, but stays in the bytes until its frame is decoded. */
export interface IldaFile extends Outline {
  bytes: Uint8Array;
  frames: Frame[];
  blankedPoints: number;
  /** -1 when no lit point has an indexed colour. */
  highestLitIndex: number;
  usesDepth: boolean;
}

export function isIlda(bytes: Uint8Array): boolean {
  return hasBytesAt(bytes, 0, SIGNATURE) && (bytes[HEADER.format] ?? 0) < 0x20;
}

export function readIlda(bytes: Uint8Array, { findings, progress }: ReadContext): IldaFile {
  const view = viewOf(bytes);
  const outline = outlineSections(bytes, findings);
  checkHeaders(bytes, outline, findings);

  const file: IldaFile = {
    ...outline,
    bytes,
    frames: [],
    blankedPoints: 0,
    highestLitIndex: -1,
    usesDepth: false,
  };

  // Each projector has its own palette, in force until its next one (IDTF 3.4).
  const palettes = new Map<number, Uint32Array>();
  let colourTable: Section | undefined;
  for (const section of outline.sections) {
    if (section.format === PALETTE_FORMAT) {
      palettes.set(section.projector, readColours(bytes, section));
      continue;
    }
    if (section.format === COLOUR_TABLE_FORMAT) {
      colourTable = section;
      continue;
    }
    const palette = palettes.get(section.projector) ?? DEFAULT_PALETTE;
    const frame: Frame = Object.assign(section, { palette });
    const traits = traitsOf(view, section, palette.length);
    if (colourTable?.records === section.records) {
      frame.colourTable = colourTable;
      traits.firstPastPalette = -1;
    } else if (colourTable) {
      const message = `This table has ${colourTable.records} colours for ${section.records} points, so it was not applied.`;
      findings.add(RULES.colourTableMismatch, { offset: colourTable.offset }, message);
    }
    colourTable = undefined;
    reportFrame(view, section, file.frames.push(frame) - 1, traits, findings);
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

export function decodeAll({ bytes, frames }: IldaFile): Animation {
  const starts = new Uint32Array(frames.length + 1);
  frames.forEach(({ records }, i) => (starts[i + 1] = starts[i] + records));
  const animation = { points: allocatePoints(starts[frames.length]), starts };
  frames.forEach((frame, i) => decodeFrame(bytes, frame, frameOf(animation, i)));
  return animation;
}
