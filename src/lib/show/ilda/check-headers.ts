import type { FindingLog } from '$lib/inspection/finding';
import { counted } from '$lib/text/numbers';
import {
  COLOUR_TABLE_FORMAT,
  HEADER,
  HEADER_BYTES,
  isPointFormat,
  NAME_BYTES,
  PALETTE_FORMAT,
  RESERVED_OFFSETS,
} from './layout';
import { RULES } from './rules';
import type { Outline, Section } from './sections';

function checkName(bytes: Uint8Array, offset: number, findings: FindingLog): void {
  const place = { offset, length: NAME_BYTES };
  let hasEnded = false;
  for (const byte of bytes.subarray(offset, offset + NAME_BYTES)) {
    if (byte === 0) hasEnded = true;
    else if (hasEnded) {
      const message = 'Leftover bytes follow the end of this name. Players ignore them.';
      return findings.add(RULES.bytesAfterName, place, message);
    } else if (byte < 0x20 || byte > 0x7e) {
      const message = 'This name holds a byte that is not printable ASCII. Use plain letters.';
      return findings.add(RULES.badName, place, message);
    }
  }
}

function checkHeader(bytes: Uint8Array, { offset }: Section, findings: FindingLog): void {
  checkName(bytes, offset + HEADER.name, findings);
  checkName(bytes, offset + HEADER.company, findings);
  const reserved = RESERVED_OFFSETS.find((at) => bytes[offset + at] !== 0);
  if (reserved !== undefined) {
    const message = 'A reserved byte of this header is not zero. It was ignored.';
    findings.add(RULES.reservedBytes, { offset: offset + reserved, length: 1 }, message);
  }
}

function checkPalette(palette: Section, firstFrame: number, findings: FindingLog): void {
  const { offset, records, total } = palette;
  if ((records < 2 || records > 256) && !palette.isCut) {
    const message = `This palette has ${counted(records, 'colour')}; it must have 2 to 256.`;
    findings.add(RULES.paletteSize, { offset: offset + HEADER.records, length: 2 }, message);
  }
  if (total !== 0) {
    const message = `A palette's frame total must be 0, not ${total}.`;
    findings.add(RULES.paletteTotal, { offset: offset + HEADER.total, length: 2 }, message);
  }
  if (offset > firstFrame) {
    const message = 'The palette changes here. A player that ignores palettes shows other colours.';
    findings.add(RULES.paletteMidFile, { offset, length: HEADER_BYTES }, message);
  }
}

/** Frames count from 0 up to their total. A new sequence may start again at 0. */
function checkSequence(frames: Section[], isCut: boolean, findings: FindingLog): void {
  const first = frames[0].number;
  const odd = frames.find((frame, i) => frame.number !== (i === 0 ? 0 : frames[i - 1].number + 1));
  if (odd) {
    const message =
      odd === frames[0]
        ? `Frames are numbered from ${first}; they should count from 0.`
        : `Frame number ${odd.number} is out of sequence. Frames are played in file order.`;
    findings.add(RULES.frameNumbering, { offset: odd.offset + HEADER.number, length: 2 }, message);
  }
  const wrong = frames.find(({ total }) => total !== frames.length);
  if (wrong && !isCut) {
    findings.add(
      RULES.wrongTotal,
      { offset: wrong.offset + HEADER.total, length: 2 },
      `The header gives a total of ${wrong.total}, but the sequence has ${counted(frames.length, 'frame')}. A player that trusts it may stop early or fail.`,
    );
  }
}

function splitSequences(frames: Section[]): Section[][] {
  const sequences: Section[][] = [];
  for (const frame of frames) {
    const current = sequences.at(-1);
    if (current && !(frame.number === 0 && current.length === current[0].total))
      current.push(frame);
    else sequences.push([frame]);
  }
  return sequences;
}

function checkFrames(frames: Section[], outline: Outline, findings: FindingLog): void {
  const isCut = outline.sections.some((section) => section.isCut);
  const projectors = [...new Set(frames.map(({ projector }) => projector))];
  // With several projectors, writers count either all frames or each projector's own.
  const countsAll = frames.every(({ total }) => total === frames.length);
  const streams = countsAll
    ? [frames]
    : projectors.map((projector) => frames.filter((frame) => frame.projector === projector));
  for (const sequence of streams.flatMap(splitSequences)) checkSequence(sequence, isCut, findings);

  const otherProjector = frames.find(({ projector }) => projector !== 0);
  if (otherProjector) {
    const place = { offset: otherProjector.offset + HEADER.projector, length: 1 };
    if (projectors.length > 1) {
      const message = `The frames are for projectors ${projectors.join(', ')}. A player with one output mixes them.`;
      findings.add(RULES.severalProjectors, place, message);
    } else {
      const message = `All frames are for projector ${projectors[0]}; a file for one projector should use 0.`;
      findings.add(RULES.projectorNumber, place, message);
    }
  }
  const otherFormat = frames.find(({ format }) => format !== frames[0].format);
  if (otherFormat) {
    const message = `The point format changes from ${frames[0].format} to ${otherFormat.format}. That is legal, but simple players expect one format.`;
    findings.add(
      RULES.mixedFormats,
      { offset: otherFormat.offset + HEADER.format, length: 1 },
      message,
    );
  }
  const { endHeader } = outline;
  if (endHeader && !frames.some(({ format }) => format === endHeader.format)) {
    const message = `The end header has format ${endHeader.format}, which no frame uses. Players should accept that.`;
    findings.add(
      RULES.endHeaderFormat,
      { offset: endHeader.offset + HEADER.format, length: 1 },
      message,
    );
  }
}

/** Everything that can be judged without reading the points. */
export function checkHeaders(bytes: Uint8Array, outline: Outline, findings: FindingLog): void {
  const frames = outline.sections.filter(({ format }) => isPointFormat(format));
  for (const section of outline.sections) {
    if (section.hasFullHeader) checkHeader(bytes, section, findings);
    if (section.format === PALETTE_FORMAT) {
      checkPalette(section, frames[0]?.offset ?? Infinity, findings);
    } else if (section.format === COLOUR_TABLE_FORMAT) {
      findings.add(
        RULES.colourTable,
        { offset: section.offset + HEADER.format, length: 1 },
        'Format 3 was never approved, and many players stop at it. Its colours were applied to the next frame; export as true colour instead.',
      );
    }
  }
  if (outline.endHeader) checkHeader(bytes, outline.endHeader, findings);
  if (frames.length > 0) checkFrames(frames, outline, findings);
  else findings.add(RULES.noFrames, { offset: 0 }, 'The file holds no frame. Export it again.');
}
