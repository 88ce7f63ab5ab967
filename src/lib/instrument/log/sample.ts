import { fromHex } from '$lib/bytes/hex';
import type { Device } from '../device';
import type { Direction } from '../protocol';
import type { TrafficEntry } from '../traffic';
import { writeLog } from './file';

const READS = 'D0 A2 A0 98 92 B8 A4 99 A3 B4 B5 A1 95 96 A5 A6 B7 B6 C4 C5 C6 D1'.split(' ');
const LIVE = READS.slice(1, 5);
const COMMANDS = [...READS, ...LIVE, '18 96', '98', ...LIVE, ...LIVE];
const DAMAGED_AT = 31;

/** A short talk with the simulated PLD-NS, in which the current is lowered and one reply is damaged. */
export function sampleLog(device: Device | undefined): Iterable<string> {
  const raw = device?.protocol.raw;
  if (!raw) throw new Error('The sample needs the PLD-NS.');
  const entries: TrafficEntry[] = [];
  const add = (direction: Direction, bytes: Uint8Array): void => {
    const timeMs = Date.UTC(2026, 2, 1, 14, 5) + entries.length * 120;
    const kind = entries.length === DAMAGED_AT * 2 + 1 ? 'damaged' : 'frame';
    if (kind === 'damaged') bytes[20] ^= 1;
    entries.push({ kind, bytes, direction, timeMs, isRead: false });
  };
  const simulator = device.simulator({
    send: (bytes) => add('received', bytes),
    hasFault: () => false,
  });
  for (const command of COMMANDS) {
    const request = raw.frame(fromHex(command));
    add('sent', request);
    simulator.receive(request);
  }
  return writeLog('pld-ns', {}, entries, device.protocol);
}
