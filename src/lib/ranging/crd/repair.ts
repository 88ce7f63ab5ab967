// Mends what is only a matter of form. No measured value is ever touched.
import type { Pieces } from '$lib/inspection/format';
import { RULES } from '../checks/rules';
import { decodeRecord, splitRecord } from '../records/decode';
import type { RecordType } from '../records/fields';
import { codeOf, fieldsIn, NO_RECORD, RECORD_TYPES } from '../records/records';
import type { CrdFile } from './read';
import { writeRecord } from './write';

export interface Edit {
  line: number;
  before: string;
  /** What takes the line's place: nothing, one line, or the line and some footers. */
  after: string[];
}

export const REPAIRABLE = (
  [
    'headerSpacing',
    'formatName',
    'targetCase',
    'targetAlignment',
    'missingSessionEnd',
    'extraSessionEnd',
    'truncated',
    'earlyEnd',
    'encoding',
    'blankLine',
    'whiteSpace',
  ] as const
).map((name) => RULES[name].id);

const [FORMAT, TARGET, SESSION, END_OF_SESSION, END_OF_FILE, COMMENT] = [
  'H1',
  'H3',
  'H4',
  'H8',
  'H9',
  '00',
].map(codeOf);
const [TAB, SPACE] = [0x09, 0x20];

function mendHeader(type: RecordType, text: string, version: number): string {
  let mended = text;
  if (type === RECORD_TYPES[FORMAT])
    mended = text.replace(/^(\S+ +)(?!crd|CRD)[cC][rR][dD]\b/, '$1CRD');
  if (type === RECORD_TYPES[TARGET])
    mended = text.replace(/^(\S+ +)(\S+)/, (_, id, name) => id + name.toLowerCase());
  const fields = fieldsIn(type, 1);
  if (version !== 1 || splitRecord(type, mended, 1).length !== fields.length) return mended;
  const values = decodeRecord(type, mended, 1);
  const rewritten = mended.slice(0, 2) + writeRecord(type.id, values, 1).slice(2);
  const isInColumns = (line: string): boolean =>
    line.length === fields.at(-1)?.columns?.[1] &&
    fields.every(({ columns }) => line[(columns?.[0] ?? 0) - 2] === ' ');
  const isAligned = type !== RECORD_TYPES[TARGET] || mended[12] !== ' ';
  // A value that is too wide for its columns needs a person.
  return (isInColumns(mended) && isAligned) || !isInColumns(rewritten) ? mended : rewritten;
}

export function findRepairs({ lines, codes, passes }: CrdFile): Edit[] {
  const edits: Edit[] = [];
  const passEnds = new Set(passes.map(({ lastLine }) => lastLine));
  const lastRecord = codes.findLastIndex((code) => code !== NO_RECORD && code !== COMMENT) + 1;
  const hasFooter = codes[lastRecord - 1] === END_OF_FILE;
  // Footers after a line that is cut short would hide the loss.
  const isCut =
    !hasFooter && codes[lines.count - 1] === NO_RECORD && lines.at(lines.count).trim() !== '';
  let version = 1;
  for (let line = 1; line <= lines.count; line++) {
    const code = codes[line - 1];
    const bytes = lines.bytesAt(line);
    const isLast = line === lines.count;
    const isPlainData =
      code > END_OF_FILE && code !== NO_RECORD && bytes[0] > SPACE && !bytes.includes(TAB);
    if (isPlainData && !passEnds.has(line) && !isLast) continue;

    const before = lines.at(line);
    let text = code === COMMENT ? before.trimStart() : before.replaceAll('\t', ' ').trimStart();
    if (code === FORMAT) version = Number(decodeRecord(RECORD_TYPES[code], text, 1).version);
    if (code <= SESSION) text = mendHeader(RECORD_TYPES[code], text, version);
    const isExtra =
      (code === END_OF_FILE && line !== lastRecord) ||
      (code === END_OF_SESSION && !passEnds.has(line));
    const after = text === '' || isExtra ? [] : [text];
    if (passEnds.has(line) && code !== END_OF_SESSION && !(isLast && isCut)) after.push('H8');
    if (isLast && !hasFooter && !isCut) after.push('H9');
    if (after.length !== 1 || after[0] !== before) edits.push({ line, before, after });
  }
  return edits;
}

/** Lines that need no repair are copied byte for byte. */
export function* applyRepairs({ lines }: CrdFile, edits: readonly Edit[]): Pieces {
  const { text, starts } = lines;
  const lineEnd = starts[1] - lines.bytesAt(1).length === 2 ? '\r\n' : '\n';
  let copied = 0;
  for (const { line, after } of edits) {
    yield text.subarray(copied, starts[line - 1]);
    yield after.map((each) => each + lineEnd).join('');
    copied = starts[line];
  }
  yield text.subarray(copied);
}
