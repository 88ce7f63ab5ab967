import { grown } from '$lib/columns/grow';
import type { Finding, FindingLog, Tally } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import { decodeText } from '$lib/text/encoding';
import { Lines } from '$lib/text/lines';
import { checkValues, planFor, type Plan } from '../checks/field-checks';
import { RECORD_RULES, RULES } from '../checks/rules';
import { BUILT_IN, type Lists } from '../lists/lists';
import type { Orbit } from '../pass/orbit';
import type { Biases, Pass } from '../pass/passes';
import type { Sites } from '../pass/sites';
import { splitRecord } from '../records/decode';
import { CODE_BY_ID_BYTES, codeOf, NO_RECORD, RECORD_TYPES } from '../records/records';
import { RangeTails } from '../records/range-tails';
import { Scanner, WordTable } from '../records/scanner';
import { PassSplitter } from './pass-splitter';

export interface CrdFile {
  lines: Lines;
  /** Each line's position in `RECORD_TYPES`, or `NO_RECORD`. Line 1 is at index 0. */
  codes: Uint8Array;
  versions: number[];
  passes: Pass[];
  /** How many records 10 and 11 there are. */
  ranges: number;
  findings: Finding[];
  /** By a pass's scope or a header's line: the findings that are past the file's limits. */
  unlisted(key: string | number): Tally | undefined;
  lists: Lists;
  /** If a prediction came with it. */
  predictions?: { orbits: Orbit[]; sites: Sites; centreOfMassM?: number };
  /** Then, for each pass that has residuals. */
  biases?: (Biases | undefined)[];
}

const [RANGE, NORMAL_POINT, END_OF_FILE, COMMENT] = ['10', '11', 'H9', '00'].map(codeOf);
const WORD = { window: 5, channel: 12 };
const USUAL_LINE_BYTES = 44;
const LONGEST_COMMENT = 80;
const IS_DATA = Uint8Array.from({ length: NO_RECORD + 1 }, (_, code) =>
  Number(/^[1-6]/.test(RECORD_TYPES[code]?.id ?? '')),
);

/** Takes a file line by line. */
class RecordReader {
  readonly scanner: Scanner;
  readonly splitter: PassSplitter;
  ranges = 0;
  /** The line of an H9 record that nothing has followed yet, or 0. */
  endLine = 0;
  readonly #findings: FindingLog;
  readonly #configurations = new WordTable();
  /** Those that have passed every check under the headers that are in force. */
  readonly #tails: RangeTails<{ plan: Plan; configuration: number }>;

  constructor(text: Uint8Array, findings: FindingLog, lists: Lists) {
    this.scanner = new Scanner(text);
    this.#tails = new RangeTails(text);
    this.splitter = new PassSplitter(findings, lists, this.#configurations.words);
    this.#findings = findings;
  }

  /** Reads the next line, and returns its code. */
  read(line: number): number {
    const tails = this.#tails;
    const tail = tails.match(this.scanner.position);
    const { checks } = this.splitter;
    if (!tail || !checks) return this.#scan(line);
    const { secondsOfDay, flightS } = tails;
    const { min, max } = tail.plan;
    if (!(
      secondsOfDay >= min[0] &&
      secondsOfDay <= max[0] &&
      flightS >= min[1] &&
      flightS <= max[1]
    ))
      return this.#scan(line);
    checks.flight(line, flightS);
    checks.furtherRange(line, secondsOfDay, tail.configuration);
    this.ranges++;
    this.scanner.position = tails.next;
    return RANGE;
  }

  #scan(line: number): number {
    const { scanner, splitter } = this;
    const { text, position: start } = scanner;
    scanner.scanLine();
    if (scanner.words === 0) {
      splitter.fault(
        RULES.blankLine,
        line,
        'This line is blank, and a data centre may refuse it. Remove it.',
      );
      return NO_RECORD;
    }
    const idAt = scanner.starts[0];
    const found = CODE_BY_ID_BYTES[(text[idAt] << 8) | text[idAt + 1]];
    const code = scanner.ends[0] === idAt + 2 || found === COMMENT ? found : NO_RECORD;
    if (idAt !== start || (scanner.hasTabs && code !== COMMENT)) {
      const message =
        'This line is indented or holds a tab, and a data centre may refuse it. Begin in column 1 and use spaces.';
      splitter.fault(RULES.whiteSpace, line, message);
    }
    if (this.endLine !== 0 && code !== COMMENT && code !== NO_RECORD) {
      this.#findings.add(
        RULES.earlyEnd,
        { line: this.endLine },
        `Records follow this H9, from line ${line} on. Keep only one, at the end of the file.`,
      );
      this.endLine = 0;
    }
    return IS_DATA[code] ? this.#readData(code, line) : this.#readOther(code, line, start);
  }

  #readData(code: number, line: number): number {
    const { scanner, splitter } = this;
    const { numbers, words } = scanner;
    if (words < splitter.counts.fewest[code] || words > splitter.counts.most[code]) {
      if (this.#isCut(code, words)) return NO_RECORD;
      this.#reportCount(code, line, words);
      numbers.fill(NaN, words);
    }
    if (code === RANGE || code === NORMAL_POINT) splitter.checks?.flight(line, numbers[2]);
    if (code !== RANGE) this.#checkAscii(line, scanner.starts[0]);
    const plan = planFor(code, words);
    checkValues(scanner, plan, line, splitter);
    const configuration =
      plan.configuration === 0 ? -1 : this.#configurations.indexOf(scanner, plan.configuration);
    splitter.checks?.record(code, line, numbers[1], configuration);
    if (code !== RANGE && code !== NORMAL_POINT) return code;

    this.ranges++;
    if (!splitter.checks) {
      splitter.fault(
        RULES.rangeOutsidePass,
        line,
        'This range lies outside any pass. Put it between an H4 and an H8 record.',
      );
    } else if (code === NORMAL_POINT) {
      const stream = `${configuration} ${words > WORD.channel ? numbers[WORD.channel] : 0}`;
      splitter.checks.normalPoint(line, numbers[1], numbers[2], numbers[WORD.window], stream);
    } else if (splitter.lastFaultLine !== line) this.#tails.learn({ plan, configuration });
    return code;
  }

  #readOther(code: number, line: number, start: number): number {
    const { scanner, splitter } = this;
    if (code === NO_RECORD) {
      const message = (): string =>
        `"${scanner.wordAt(0)}" is no CRD record type, so the line was skipped. Start a comment with 00.`;
      if (scanner.hasLineEnd || this.endLine !== 0)
        splitter.fault(RULES.unknownRecord, line, message);
      return code;
    }
    this.#tails.forget();
    this.#checkAscii(line, start);
    const type = RECORD_TYPES[code];
    const text = decodeText(scanner.text.subarray(start, scanner.position)).replace(/\r?\n?$/, '');
    if (code === COMMENT) {
      const message = `This comment has ${text.length} characters. Allowed: ${LONGEST_COMMENT}.`;
      if (text.length > LONGEST_COMMENT)
        splitter.fault(RULES.longComment, line, message, LONGEST_COMMENT + 1);
    } else if (type.isFreeText) {
      splitter.fault(
        RULES.userRecord,
        line,
        `Record ${type.id} is for the station's own use. Remove it before sending the file.`,
      );
    } else {
      const words = splitRecord(type, text, splitter.version).length + 1;
      if (this.#isCut(code, words)) return NO_RECORD;
      splitter.take(type, text, line, this.ranges);
      if (words < splitter.counts.fewest[code] || words > splitter.counts.most[code])
        this.#reportCount(code, line, words);
      if (code === END_OF_FILE) this.endLine = line;
    }
    return code;
  }

  /** The only text in a record 10 is its configuration, which a C0 has too. */
  #checkAscii(line: number, start: number): void {
    const { text, position } = this.scanner;
    let at = start;
    while (at < position && text[at] < 0x80) at++;
    const message =
      'This line holds a character that is not ASCII, and the data centre refuses it.';
    if (at < position) this.splitter.fault(RULES.notAscii, line, message, at - start + 1);
  }

  /** A short last line is no record: its last number may have lost digits. */
  #isCut(code: number, words: number): boolean {
    return !this.scanner.hasLineEnd && words < this.splitter.counts.fewest[code];
  }

  #reportCount(code: number, line: number, words: number): void {
    const { counts, version, fault } = this.splitter;
    const { id } = RECORD_TYPES[code];
    const due = words < counts.fewest[code] ? counts.fewest[code] : counts.most[code];
    fault(
      RECORD_RULES[id].count,
      line,
      () =>
        `This ${id} record has ${words} fields, its id included. Version ${version} has ${due}.`,
    );
  }
}

/** Reads a file and runs every check on it, in one pass over its bytes. */
export function readCrd(
  text: Uint8Array,
  { findings, progress }: ReadContext,
  lists = BUILT_IN,
): CrdFile {
  const capacity = Math.ceil(text.length / USUAL_LINE_BYTES) + 2;
  const reader = new RecordReader(text, findings, lists);
  const { scanner, splitter } = reader;
  let starts = new Uint32Array(capacity);
  let codes = new Uint8Array(capacity);
  let line = 0;
  while (scanner.position < text.length) {
    if (line + 1 === starts.length) [starts, codes] = [grown(starts), grown(codes)];
    if ((line & 0x3fff) === 0) progress(scanner.position / text.length);
    starts[line] = scanner.position;
    codes[line] = reader.read(++line);
  }
  starts[line] = text.length;

  const last = { line: Math.max(line, 1) };
  if (reader.endLine === 0) {
    const where = splitter.open
      ? `inside the pass that starts on line ${splitter.open.sessionLine}`
      : 'here';
    findings.add(
      RULES.truncated,
      last,
      `The file ends ${where}, without an H9 record, so it may be cut short. All before was read. Fetch it again, or add the footer if it is whole.`,
    );
  }
  splitter.closeUnended(line, line, reader.ranges);
  if (splitter.passes.length === 0)
    findings.add(RULES.missingHeader, last, 'The file has no H4 record, and so no pass.');
  return {
    lines: new Lines(text, starts.subarray(0, line + 1)),
    codes: codes.subarray(0, line),
    versions: [...splitter.versions].sort(),
    passes: splitter.passes,
    ranges: reader.ranges,
    findings: findings.list(),
    unlisted: (key) =>
      typeof key === 'string' ? findings.unlisted.get(key) : splitter.unlisted.get(key),
    lists,
  };
}
