import { findBytes, hasBytesAt, viewOf } from '$lib/bytes/bytes';
import type { FindingLog } from '$lib/inspection/finding';
import { checkCount } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import {
  COLOUR_TABLE_FORMAT,
  HEADER,
  HEADER_BYTES,
  isPointFormat,
  RECORD_BYTES,
  SIGNATURE,
} from './layout';
import { RULES } from './rules';

export interface Section {
  offset: number;
  format: number;
  dataOffset: number;
  /** The whole records that the file holds, which in a cut file are fewer than the header says. */
  records: number;
  isCut: boolean;
  number: number;
  total: number;
  projector: number;
  /** False for the short shape of format 3, which has no names and no numbers. */
  hasFullHeader: boolean;
}

export interface Outline {
  sections: Section[];
  endHeader?: Section;
  /** Bytes at the end that belong to no section. */
  unreadBytes: number;
}

/** Nine hours at 30 frames a second. */
const MOST_SECTIONS = 1_000_000;
const SHORT_TABLE_HEADER_BYTES = 16;

/** One shape of format 3 has only a length, 4 + 3n, and the count n after its format code. */
function shortColourTable(view: DataView, offset: number): Section | undefined {
  if (offset + SHORT_TABLE_HEADER_BYTES > view.byteLength) return undefined;
  const records = view.getUint32(offset + 12);
  const isShort = view.getUint32(offset + 8) === 4 + 3 * records;
  if (view.getUint8(offset + HEADER.format) !== COLOUR_TABLE_FORMAT || !isShort) return undefined;
  return {
    offset,
    format: COLOUR_TABLE_FORMAT,
    dataOffset: offset + SHORT_TABLE_HEADER_BYTES,
    records,
    isCut: false,
    number: 0,
    total: 0,
    projector: 0,
    hasFullHeader: false,
  };
}

function headerAt(view: DataView, offset: number): Section | undefined {
  if (offset + HEADER_BYTES > view.byteLength) return undefined;
  return {
    offset,
    format: view.getUint8(offset + HEADER.format),
    dataOffset: offset + HEADER_BYTES,
    records: view.getUint16(offset + HEADER.records),
    isCut: false,
    number: view.getUint16(offset + HEADER.number),
    total: view.getUint16(offset + HEADER.total),
    projector: view.getUint8(offset + HEADER.projector),
    hasFullHeader: true,
  };
}

/** Walks from header to header. After damage it goes on at the next signature. */
export function outlineSections(bytes: Uint8Array, findings: FindingLog): Outline {
  const view = viewOf(bytes);
  const sections: Section[] = [];
  let endHeader: Section | undefined;
  let offset = 0;

  const cutAt = (at: number, message: string): Outline => {
    const advice = 'All before the cut was read. Copy or export the file again.';
    findings.add(RULES.truncated, { offset: at }, `${message} ${advice}`);
    return { sections, unreadBytes: bytes.length - at };
  };

  while (offset < bytes.length) {
    if (!hasBytesAt(bytes, offset, SIGNATURE.subarray(0, bytes.length - offset))) {
      const next = endHeader ? -1 : findBytes(bytes, SIGNATURE, offset);
      if (next < 0) break;
      findings.add(
        RULES.damagedSection,
        { offset, length: next - offset },
        `A header should start here, but ${counted(next - offset, 'other byte')} had to be skipped. The section before may have a wrong record count.`,
      );
      offset = next;
      continue;
    }
    const section = shortColourTable(view, offset) ?? headerAt(view, offset);
    if (!section) {
      if (endHeader) break;
      return cutAt(offset, 'The file ends inside a header.');
    }
    if (endHeader) {
      findings.add(
        RULES.earlyEndHeader,
        { offset: endHeader.offset, length: HEADER_BYTES },
        'A header with no records marks the end, but more sections follow. They were read; most players stop here.',
      );
      endHeader = undefined;
    }
    const recordBytes: number | undefined = RECORD_BYTES[section.format];
    if (recordBytes === undefined) {
      findings.add(
        RULES.unknownFormat,
        { offset: offset + HEADER.format, length: 1 },
        `Format code ${section.format} is none of 0, 1, 2, 4 and 5, so this section was skipped.`,
      );
      const next = findBytes(bytes, SIGNATURE, section.dataOffset);
      offset = next < 0 ? bytes.length : next;
      continue;
    }
    const declared = section.records;
    section.records = Math.min(
      declared,
      Math.floor((bytes.length - section.dataOffset) / recordBytes),
    );
    section.isCut = section.records < declared;
    offset = section.dataOffset + section.records * recordBytes;
    if (section.records > 0) checkCount(sections.push(section), MOST_SECTIONS, 'sections');
    if (section.isCut) {
      const what = isPointFormat(section.format) ? 'points of a frame' : 'colours of a palette';
      return cutAt(offset, `The file ends after ${section.records} of the ${declared} ${what}.`);
    }
    if (declared === 0) endHeader = section;
  }

  if (!endHeader) {
    findings.add(
      RULES.noEndHeader,
      { offset },
      'There is no end header. Some projectors refuse such a file; export it again to add one.',
    );
  }
  const unreadBytes = bytes.length - offset;
  if (unreadBytes > 0) {
    findings.add(
      RULES.trailingBytes,
      { offset, length: unreadBytes },
      `The file ends with ${counted(unreadBytes, 'byte')} of something other than ILDA, which players ignore.`,
    );
  }
  return { sections, endHeader, unreadBytes };
}
