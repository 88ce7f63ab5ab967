import { toHex } from '$lib/bytes/hex';
import type { Format } from '$lib/inspection/format';
import { csvTable } from '$lib/text/csv';
import { decodeText } from '$lib/text/encoding';
import { configured, type Device, type DeviceEntry } from '../device';
import type { Protocol } from '../protocol';
import { describeEntry, type TrafficCounts, type TrafficRow } from '../traffic';
import { isLog, readLog, RULES, type SavedLog } from './file';
import { pairUp } from './pair';
import { sampleLog } from './sample';

interface Contents extends SavedLog {
  protocol?: Protocol;
}

export interface LogQueries {
  /** Undefined if this Fieldbeam does not know the device. */
  about(): { device: string; isText?: boolean; counts: TrafficCounts } | undefined;
  rows(first: number, count: number, withReads: boolean): TrafficRow[];
}

function protocolOf(device: Device | undefined, { options }: SavedLog): Protocol | undefined {
  try {
    return device && configured(device, options).protocol;
  } catch {
    return undefined;
  }
}

function* tableRows(logs: readonly Contents[]): Generator<string[]> {
  for (const { entries, protocol } of logs) {
    if (!protocol) throw new Error('The log cannot be decoded.');
    for (const entry of entries) {
      const { timeMs, direction, kind, bytes, summary } = describeEntry(entry, protocol);
      yield [new Date(timeMs).toISOString(), direction, kind, summary, toHex(bytes)];
    }
  }
}

/** A log is decoded by the protocol of its device, so the format needs the catalogue. */
export async function logFormat(
  entries: readonly DeviceEntry[],
): Promise<{ format: Format<Contents, LogQueries> }> {
  const devices = new Map(
    await Promise.all(entries.map(async ({ id, load }) => [id, (await load()).device] as const)),
  );
  const format: Format<Contents, LogQueries> = {
    kind: 'text',
    recognise: ({ head }) => isLog(head),
    read(file, { findings }) {
      const log = readLog(decodeText(file.text), findings);
      const protocol = protocolOf(devices.get(log.device), log);
      if (protocol) pairUp(log, protocol, findings);
      else if (log.device || log.entries.length > 0) {
        const message = `The device "${log.device}" is not known, or not with these options. Update Fieldbeam.`;
        findings.add(RULES.unknownDevice, { line: 2 }, message);
      }
      return { ...log, protocol };
    },
    summarise: ({ device, check, entries: all }) => ({
      device,
      ...(check.head && {
        checked: check.head.source,
        reads: check.reads.length,
        answered: check.reads.filter(({ outcome }) => outcome === 'answered').length,
      }),
      sent: all.filter(({ direction }) => direction === 'sent').length,
      received: all.filter(({ direction, kind }) => direction !== 'sent' && kind === 'frame')
        .length,
      damaged: all.filter(({ kind }) => kind === 'damaged').length,
      durationS: ((all.at(-1)?.timeMs ?? 0) - (all[0]?.timeMs ?? 0)) / 1000,
    }),
    queries({ device, entries: all, protocol }) {
      const others = all.filter(({ isRead }) => !isRead);
      const counts = { all: all.length, withoutReads: others.length, ever: all.length };
      return {
        about: () => protocol && { device, isText: protocol.isText, counts },
        rows: (first, count, withReads) =>
          (withReads ? all : others)
            .slice(first, first + count)
            .flatMap((entry) => (protocol ? [describeEntry(entry, protocol)] : [])),
      };
    },
    exports: [
      {
        extension: 'csv',
        label: 'Table of frames',
        write: (logs) =>
          csvTable(['time_utc', 'direction', 'kind', 'meaning', 'bytes'], tableRows(logs)),
      },
    ],
    sample: () => ({ name: 'sample-traffic.log', content: sampleLog(devices.get('pld-ns')) }),
  };
  return { format };
}
