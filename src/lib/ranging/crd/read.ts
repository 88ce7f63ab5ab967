import { Lines } from '$lib/bytes/lines';
import { decodeText } from '$lib/bytes/text';
import { grown } from '$lib/columns/grow';
import type { FindingLog } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import { splitRecord } from './decode';
import type { Pass } from './passes';
import {
  CODE_BY_ID_BYTES,
  codeOf,
  fewestValues,
  layoutFor,
  NO_RECORD,
  RECORD_TYPES,
} from './records';
import { RULES } from './rules';
import { Scanner } from './scanner';
import { Structure } from './structure';

/**
 * Records 10 and 11 as columns, for plots and fits. A double cannot hold an epoch to the
 * picosecond, so whatever is shown or exported is taken from the record's `line` instead.
 */
export interface Ranges {
  count: number;
  line: Uint32Array;
  secondsOfDay: Float64Array;
  timeOfFlightS: Float64Array;
  /** 0 unknown, 1 noise, 2 data. */
  filter: Uint8Array;
}

export interface CrdFile {
  lines: Lines;
  /** Each line's position in `RECORD_TYPES`, or `NO_RECORD`. Line 1 is at index 0. */
  codes: Uint8Array;
  versions: number[];
  passes: Pass[];
  ranges: Ranges;
}

const [RANGE, NORMAL_POINT, END_OF_FILE, COMMENT] = ['10', '11', 'H9', '00'].map(codeOf);
const FILTER_WORD = 5;
const FILTER_DATA = 2;
const USUAL_LINE_BYTES = 44;
const FEWEST_VALUES = Uint8Array.from(RECORD_TYPES, fewestValues);
const IS_HEADER = Uint8Array.from(RECORD_TYPES, ({ id }) => Number(/^[HC]/.test(id)));
/** For each record type, a bit for each word that holds a number. */
const NUMBER_WORDS = Uint32Array.from(RECORD_TYPES, ({ fields }) =>
  fields.reduce((bits, { kind }, i) => (kind === 'text' ? bits : bits | (2 << i)), 0),
);

function addRange(ranges: Ranges, line: number, { numbers }: Scanner, filter: number): void {
  const row = ranges.count++;
  if (row === ranges.line.length) {
    ranges.line = grown(ranges.line);
    ranges.secondsOfDay = grown(ranges.secondsOfDay);
    ranges.timeOfFlightS = grown(ranges.timeOfFlightS);
    ranges.filter = grown(ranges.filter);
  }
  ranges.line[row] = line;
  ranges.secondsOfDay[row] = numbers[1];
  ranges.timeOfFlightS[row] = numbers[2];
  ranges.filter[row] = filter;
}

/** Takes a second look at words that should be numbers: `na` and exponents are fine. */
function checkNumbers(scanner: Scanner, code: number, line: number, findings: FindingLog): void {
  const { text, starts, ends, numbers, words } = scanner;
  for (let word = 1, bits = NUMBER_WORDS[code] >>> 1; word < words && bits; word++, bits >>>= 1) {
    if (!(bits & 1) || !Number.isNaN(numbers[word])) continue;
    const end = ends[word];
    const start = starts[word] + Number(text[starts[word]] === 0x2d);
    if (end - start === 2 && (text[start] | 0x20) === 0x6e && (text[start + 1] | 0x20) === 0x61)
      continue;
    const value = decodeText(text.subarray(starts[word], Math.min(end, start + 40)));
    if (/^[+-]?[\d.]+e[+-]?\d+$/i.test(value)) numbers[word] = Number(value);
    if (!Number.isNaN(numbers[word])) continue;
    findings.add(RULES.notANumber, { line }, () => {
      const { label } = layoutFor(RECORD_TYPES[code], words - 1)[word - 1];
      return `${label} is "${value}", which is no number. Write na or -1 if it is unknown.`;
    });
  }
}

export function readCrd(text: Uint8Array, { findings, progress }: ReadContext): CrdFile {
  const scanner = new Scanner(text);
  const structure = new Structure(findings);
  const capacity = Math.ceil(text.length / USUAL_LINE_BYTES) + 2;
  let starts = new Uint32Array(capacity);
  let codes = new Uint8Array(capacity);
  const ranges: Ranges = {
    count: 0,
    line: new Uint32Array(capacity),
    secondsOfDay: new Float64Array(capacity),
    timeOfFlightS: new Float64Array(capacity),
    filter: new Uint8Array(capacity),
  };
  let line = 0;
  let lastCode = NO_RECORD;

  while (scanner.position < text.length) {
    if (line + 1 === starts.length) [starts, codes] = [grown(starts), grown(codes)];
    const start = (starts[line] = scanner.position);
    codes[line++] = NO_RECORD;
    if ((line & 0x3fff) === 0) progress(start / text.length);
    scanner.scanLine();
    if (scanner.words === 0) continue;

    const idAt = scanner.starts[0];
    const code = CODE_BY_ID_BYTES[(text[idAt] << 8) | text[idAt + 1]];
    const isLastAndCut = !scanner.hasLineEnd && lastCode !== END_OF_FILE;
    if (code === NO_RECORD || (scanner.ends[0] !== idAt + 2 && code !== COMMENT)) {
      const id = text.subarray(idAt, Math.min(scanner.ends[0], idAt + 20));
      const message = (): string =>
        `"${decodeText(id)}" is no CRD record type, so the line was skipped. Start a comment with 00.`;
      if (!isLastAndCut) findings.add(RULES.unknownRecord, { line }, message);
      continue;
    }
    const type = RECORD_TYPES[code];
    const header = IS_HEADER[code]
      ? decodeText(text.subarray(start, scanner.position)).trimEnd()
      : '';
    const values = header ? splitRecord(type, header, structure.version).length : scanner.words - 1;
    if (values < FEWEST_VALUES[code]) {
      if (isLastAndCut) continue;
      const message = (): string =>
        `This ${type.id} record has ${values} fields after its id; it needs at least ${FEWEST_VALUES[code]}.`;
      findings.add(RULES.tooFewFields, { line }, message);
    } else if (values === scanner.words - 1) checkNumbers(scanner, code, line, findings);

    codes[line - 1] = code;
    if (code !== COMMENT) lastCode = code;
    if (header) structure.take(type, header, line, ranges.count);
    else if (code === RANGE || code === NORMAL_POINT) {
      if (!structure.open) {
        const message = 'This range lies outside any pass. Put it between an H4 and an H8 record.';
        findings.add(RULES.rangeOutsidePass, { line }, message);
      }
      scanner.numbers.fill(NaN, scanner.words, FILTER_WORD + 1);
      addRange(ranges, line, scanner, code === RANGE ? scanner.numbers[FILTER_WORD] : FILTER_DATA);
    }
  }

  if (lastCode !== END_OF_FILE) {
    const where = structure.open
      ? `inside the pass that starts on line ${structure.open.sessionLine}`
      : 'here';
    findings.add(
      RULES.truncated,
      { line: Math.max(line, 1) },
      `The file ends ${where}, without an H9 record, so it may be cut short. All before was read. Fetch it again, or add the footer if it is whole.`,
    );
  }
  structure.close(line, ranges.count);
  starts[line] = text.length;
  return {
    lines: new Lines(text, starts.subarray(0, line + 1)),
    codes: codes.subarray(0, line),
    versions: [...structure.versions].sort(),
    passes: structure.passes,
    ranges,
  };
}
