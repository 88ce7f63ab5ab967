// A saved traffic log is text. Only the bytes count: what follows a # is for people.
//
//   Fieldbeam traffic log, version 1
//   device: pld-ns
//   options: {}
//   2026-03-01T14:05:09.120Z out 74 30 30 … # Temperature?
//
// Version 2 added echoes, and the lines of a check. A log with neither is written as version 1.
import * as v from 'valibot';
import { fromHex, toHex } from '$lib/bytes/hex';
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import type { Given } from '../inputs';
import type { Protocol } from '../protocol';
import { describeEntry, type TrafficEntry } from '../traffic';
import { CheckedAssumption, CheckedRead, CheckHead, Options } from './check-report';
import type { CheckReport } from './check-report';

export const LOG_VERSION = 2;
const TITLE = /^\s*Fieldbeam traffic log, version (\d+)/;
const ENTRY =
  /^(\S+)\s+(out|in)(?:\s+(noise|data|damaged|echo))?\s+([\dA-Fa-f][\dA-Fa-f\s]*)(?:#|$)/;
const MOST_ENTRIES = 200_000;

export const RULES = defineRules('traffic-log', {
  newerVersion: 'error',
  unknownDevice: 'error',
  badLine: 'error',
  tooLong: 'error',
  damagedFrame: 'warning',
  noReply: 'warning',
  failedRead: 'warning',
  contradicted: 'warning',
  noise: 'note',
});

export interface SavedLog {
  device: string;
  options: Given;
  check: CheckReport;
  entries: (TrafficEntry & { line: number })[];
}

export const isLog = (head: string): boolean => TITLE.test(head);

export function* writeLog(
  device: string,
  options: Given,
  entries: readonly TrafficEntry[],
  protocol: Protocol,
  check?: CheckReport,
): Generator<string> {
  const isNew = check || entries.some(({ kind }) => kind === 'echo');
  yield `Fieldbeam traffic log, version ${isNew ? LOG_VERSION : 1}\n`;
  yield `device: ${device}\noptions: ${JSON.stringify(options)}\n`;
  if (check) yield `check: ${JSON.stringify(check.head)}\n`;
  for (const read of check?.reads ?? []) yield `read: ${JSON.stringify(read)}\n`;
  for (const each of check?.assumptions ?? []) yield `assumption: ${JSON.stringify(each)}\n`;
  for (const entry of entries) {
    const way = entry.direction === 'sent' ? 'out' : 'in ';
    const kind = entry.kind === 'frame' ? '' : ` ${entry.kind}`;
    const meaning = describeEntry(entry, protocol).summary.replace(/\p{Cc}/gu, ' ');
    if (entry.kind === 'remark') yield `# ${meaning}\n`;
    else
      yield `${new Date(entry.timeMs).toISOString()} ${way}${kind} ${toHex(entry.bytes)} # ${meaning}\n`;
  }
}

function entryOf(text: string): TrafficEntry {
  const [, time, way, kind = 'frame', digits] = ENTRY.exec(text) ?? [];
  const [timeMs, bytes] = [Date.parse(time), fromHex(digits ?? '')];
  if (Number.isNaN(timeMs) || bytes.length === 0) throw new Error('No entry.');
  const direction = way === 'out' ? 'sent' : 'received';
  return { kind: kind as TrafficEntry['kind'], bytes, timeMs, direction, isRead: false };
}

function takeCheckLine(
  check: CheckReport,
  [key, value]: [string, unknown],
  warn: (rule: 'failedRead' | 'contradicted', message: string) => void,
): void {
  if (key === 'check') check.head = v.parse(CheckHead, value);
  else if (key === 'read') {
    const read = v.parse(CheckedRead, value);
    check.reads.push(read);
    if (read.outcome === 'silent' || read.outcome === 'implausible')
      warn('failedRead', `"${read.label}" was ${read.outcome}: ${read.detail}`);
  } else {
    const each = v.parse(CheckedAssumption, value);
    check.assumptions.push(each);
    if (each.verdict === 'contradicted')
      warn('contradicted', `Contradicted: ${each.text} ${each.detail}`);
  }
}

export function readLog(text: string, findings: FindingLog): SavedLog {
  const check: CheckReport = { reads: [], assumptions: [] };
  const log: SavedLog = { device: '', options: {}, check, entries: [] };
  const version = Number(TITLE.exec(text)?.[1]);
  if (version > LOG_VERSION) {
    const message = `This log has version ${version}, and this Fieldbeam reads up to ${LOG_VERSION}. Update Fieldbeam.`;
    findings.add(RULES.newerVersion, { line: 1 }, message);
    return log;
  }
  let badLines = 0;
  for (const [index, untrimmed] of text.split(/\r\n?|\n/).entries()) {
    const [content, line] = [untrimmed.trim(), index + 1];
    if (content === '' || content.startsWith('#') || TITLE.test(content)) continue;
    if (log.entries.length + badLines === MOST_ENTRIES) {
      findings.add(RULES.tooLong, { line }, `Only the first ${MOST_ENTRIES} frames are read.`);
      break;
    }
    const [, key, value] = /^(device|options|check|read|assumption):\s*(.*)/.exec(content) ?? [];
    try {
      if (key === 'device') log.device = value;
      else if (key === 'options') log.options = v.parse(Options, JSON.parse(value));
      else if (key) {
        takeCheckLine(check, [key, JSON.parse(value)], (rule, message) =>
          findings.add(RULES[rule], { line }, message),
        );
      } else log.entries.push({ ...entryOf(content), line });
    } catch {
      badLines++;
      const due = key
        ? `${key === 'options' ? key : `the ${key}`} as JSON`
        : 'a time, "in" or "out", and bytes in hex';
      findings.add(RULES.badLine, { line }, `This line should hold ${due}. It is left out.`);
    }
  }
  return log;
}
