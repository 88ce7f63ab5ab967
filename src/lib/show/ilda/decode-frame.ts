import type { FindingLog } from '$lib/inspection/finding';
import { BLANKED, type Points } from '../picture/points';
import {
  hasDepth,
  HEADER_BYTES,
  isTrueColour,
  RECORD_BYTES,
  STATUS,
  type PointFormat,
} from './layout';
import { UNDEFINED_COLOUR } from './palette';
import { RULES } from './rules';
import type { Section } from './sections';

/** What a frame's points were like. Each `first…` is the offset of a record, or -1 for none. */
export interface FrameTraits {
  blanked: number;
  highestLitIndex: number;
  firstDepth: number;
  firstLastBit: number;
  firstUnusedBits: number;
  firstPastPalette: number;
  firstLitBlack: number;
  firstBlankedColour: number;
}

/** Decodes one section into `points` from index `start` on. This loop sets the reading speed. */
export function decodeFrame(
  view: DataView,
  section: Section,
  palette: Uint32Array,
  points: Points,
  start: number,
): FrameTraits {
  const format = section.format as PointFormat;
  const { x, y, z, colour } = points;
  const size = RECORD_BYTES[format];
  const depth = hasDepth(format);
  const trueColour = isTrueColour(format);
  const statusAt = depth ? 6 : 4;
  const traits: FrameTraits = {
    blanked: 0,
    highestLitIndex: -1,
    firstDepth: -1,
    firstLastBit: -1,
    firstUnusedBits: -1,
    firstPastPalette: -1,
    firstLitBlack: -1,
    firstBlankedColour: -1,
  };
  let blanked = 0;
  const end = start + section.records;
  for (let i = start, at = section.dataOffset; i < end; i++, at += size) {
    x[i] = view.getInt16(at);
    y[i] = view.getInt16(at + 2);
    if (depth && (z[i] = view.getInt16(at + 4)) !== 0 && traits.firstDepth < 0) {
      traits.firstDepth = at;
    }
    const status = view.getUint8(at + statusAt);
    const isBlanked = (status & STATUS.blanked) !== 0;
    if ((status & ~STATUS.blanked) !== 0) {
      if (status & STATUS.last && traits.firstLastBit < 0) traits.firstLastBit = at;
      if (status & STATUS.unused && traits.firstUnusedBits < 0) traits.firstUnusedBits = at;
    }
    let rgb: number;
    if (trueColour) {
      // Status, blue, green, red: read little-endian, the top three bytes are 0xRRGGBB.
      rgb = view.getUint32(at + statusAt, true) >>> 8;
      if (isBlanked) {
        if (rgb !== 0 && traits.firstBlankedColour < 0) traits.firstBlankedColour = at;
      } else if (rgb === 0 && traits.firstLitBlack < 0) traits.firstLitBlack = at;
    } else {
      const index = view.getUint8(at + statusAt + 1);
      rgb = index < palette.length ? palette[index] : UNDEFINED_COLOUR;
      if (!isBlanked && index > traits.highestLitIndex) {
        traits.highestLitIndex = index;
        if (index >= palette.length && traits.firstPastPalette < 0) traits.firstPastPalette = at;
      }
    }
    if (isBlanked) blanked++;
    colour[i] = isBlanked ? rgb | BLANKED : rgb;
  }
  traits.blanked = blanked;
  return traits;
}

const POINT_FAULTS = [
  [
    'firstUnusedBits',
    RULES.unusedStatusBits,
    'sets status bits 0 to 5, which must be zero. They were ignored.',
  ],
  [
    'firstPastPalette',
    RULES.indexPastPalette,
    'has lit points whose colour index lies past the palette. They are shown white; other players show grey or nothing.',
  ],
  [
    'firstLitBlack',
    RULES.litButBlack,
    'has points that are black but not blanked. They give no light.',
  ],
  [
    'firstBlankedColour',
    RULES.blankedWithColour,
    'has blanked points with a colour. They are dark, unless a player ignores the blanking bit.',
  ],
] as const;

/** Reports each kind of fault once for a frame, at its first point. */
export function reportFrame(
  view: DataView,
  section: Section,
  frame: number,
  traits: FrameTraits,
  findings: FindingLog,
): void {
  const length = RECORD_BYTES[section.format];
  const about = (what: string) => (): string => `Frame ${frame + 1} ${what}`;
  for (const [trait, rule, what] of POINT_FAULTS) {
    if (traits[trait] >= 0) findings.add(rule, { offset: traits[trait], length }, about(what));
  }
  const lastRecord = section.dataOffset + (section.records - 1) * length;
  if (traits.firstLastBit >= 0 && traits.firstLastBit < lastRecord) {
    const what = 'has the last-point bit before its last point. Some players stop there.';
    findings.add(RULES.lastPointEarly, { offset: traits.firstLastBit, length }, about(what));
  }
  if (section.isCut) return;
  const lastStatus = view.getUint8(lastRecord + (hasDepth(section.format as PointFormat) ? 6 : 4));
  if (!(lastStatus & STATUS.last)) {
    const what = 'lacks the last-point bit on its last point. Export the file again to set it.';
    findings.add(RULES.lastPointMissing, { offset: lastRecord, length }, about(what));
  }
  const header = { offset: section.offset, length: HEADER_BYTES };
  if (traits.blanked === section.records) {
    findings.add(RULES.blankFrame, header, about('is wholly blanked and shows nothing.'));
  }
  if (section.records === 1) {
    findings.add(RULES.onePointFrame, header, about('has one point. Some players refuse that.'));
  }
}
