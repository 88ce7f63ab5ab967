// A saved traffic log is text. Only the bytes count: what follows a # is for people.
//
//   Fieldbeam traffic log, version 1
//   device: pld-ns
//   options: {}
//   2026-03-01T14:05:09.120Z out 74 30 30 … # Temperature?
import * as v from 'valibot';
import { fromHex, toHex } from '$lib/bytes/hex';
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import type { Given } from '../inputs';
import type { Protocol } from '../protocol';
import { describeEntry, type TrafficEntry } from '../traffic';

export const LOG_VERSION = 1;
const TITLE = /^\s*Fieldbeam traffic log, version (\d+)/;
const ENTRY = /^(\S+)\s+(out|in)(?:\s+(noise|data|damaged))?\s+([0-9A-Fa-f\s]+)(?:#|$)/;
const MOST_ENTRIES = 200_000;
const Options = v.record(v.string(), v.union([v.string(), v.number()]));

export const RULES = defineRules('traffic-log', {
  newerVersion: 'error',
  unknownDevice: 'error',
  badLine: 'error',
  tooLong: 'error',
  damagedFrame: 'warning',
  noReply: 'warning',
  noise: 'note',
});

export interface SavedLog {
  device: string;
  options: Given;
  entries: (TrafficEntry & { line: number })[];
}

export const isLog = (head: string): boolean => TITLE.test(head);

export function* writeLog(
  device: string,
  options: Given,
  entries: readonly TrafficEntry[],
  protocol: Protocol,
): Generator<string> {
  yield `Fieldbeam traffic log, version ${LOG_VERSION}\n`;
  yield `device: ${device}\noptions: ${JSON.stringify(options)}\n`;
  for (const entry of entries) {
    const way = entry.direction === 'sent' ? 'out' : 'in ';
    const kind = entry.kind === 'frame' ? '' : ` ${entry.kind}`;
    const meaning = describeEntry(entry, protocol).summary.replace(/\p{Cc}/gu, ' ');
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

export function readLog(text: string, findings: FindingLog): SavedLog {
  const log: SavedLog = { device: '', options: {}, entries: [] };
  const version = Number(TITLE.exec(text)?.[1]);
  if (version > LOG_VERSION) {
    const message = `This log has version ${version}, and this Fieldbeam reads up to ${LOG_VERSION}. Update Fieldbeam.`;
    findings.add(RULES.newerVersion, { line: 1 }, message);
    return log;
  }
  for (const [index, untrimmed] of text.split(/\r\n?|\n/).entries()) {
    const [content, line] = [untrimmed.trim(), index + 1];
    if (content === '' || content.startsWith('#') || TITLE.test(content)) continue;
    if (log.entries.length === MOST_ENTRIES) {
      findings.add(RULES.tooLong, { line }, `Only the first ${MOST_ENTRIES} frames are read.`);
      break;
    }
    const [, key, value] = /^(device|options):\s*(.*)/.exec(content) ?? [];
    try {
      if (key === 'device') log.device = value;
      else if (key === 'options') log.options = v.parse(Options, JSON.parse(value));
      else log.entries.push({ ...entryOf(content), line });
    } catch {
      const due = key ? 'options as JSON' : 'a time, "in" or "out", and bytes in hex';
      findings.add(RULES.badLine, { line }, `This line should hold ${due}. It is left out.`);
    }
  }
  return log;
}
