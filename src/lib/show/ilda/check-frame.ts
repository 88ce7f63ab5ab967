import type { FindingLog } from '$lib/inspection/finding';
import {
  hasDepth,
  HEADER_BYTES,
  isTrueColour,
  RECORD_BYTES,
  STATUS,
  statusOffset,
  type PointFormat,
} from './layout';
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

/** Looks at every point of a section, and keeps none. This loop sets the reading speed. */
export function traitsOf(view: DataView, section: Section, paletteSize: number): FrameTraits {
  const format = section.format as PointFormat;
  const size = RECORD_BYTES[format];
  const depth = hasDepth(format);
  const trueColour = isTrueColour(format);
  const statusAt = statusOffset(format);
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
  const end = section.dataOffset + section.records * size;
  for (let at = section.dataOffset; at < end; at += size) {
    if (depth && view.getInt16(at + 4, true) !== 0 && traits.firstDepth < 0) traits.firstDepth = at;
    const both = trueColour
      ? view.getInt32(at + statusAt, true)
      : view.getUint16(at + statusAt, true);
    // The status is the low byte, and the colour or its index the rest.
    const colour = both >>> 8;
    if (both & (STATUS.last | STATUS.unused)) {
      if (both & STATUS.last && traits.firstLastBit < 0) traits.firstLastBit = at;
      if (both & STATUS.unused && traits.firstUnusedBits < 0) traits.firstUnusedBits = at;
    }
    if (both & STATUS.blanked) {
      blanked++;
      if (trueColour && colour !== 0 && traits.firstBlankedColour < 0)
        traits.firstBlankedColour = at;
    } else if (trueColour) {
      if (colour === 0 && traits.firstLitBlack < 0) traits.firstLitBlack = at;
    } else if (colour > traits.highestLitIndex) {
      traits.highestLitIndex = colour;
      if (colour >= paletteSize && traits.firstPastPalette < 0) traits.firstPastPalette = at;
    }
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
  const lastStatus = view.getUint8(lastRecord + statusOffset(section.format as PointFormat));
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
