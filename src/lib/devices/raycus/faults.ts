import { hex } from '$lib/bytes/hex';
import { unsignedAt } from '$lib/bytes/integers';
import { clockText } from '$lib/instrument/clock';
import { bits } from '$lib/instrument/settings';

const RECORD_BYTES = 10;

const PROCESSOR_FAULTS: Record<number, string> = {
  0x01: 'Processor voltage is wrong',
  0x02: 'The licence has run out',
  0x03: 'The LASER button was down at power-on',
  0x06: 'Interlock is open',
  0x07: 'AC/DC module 1 has failed',
  0x08: 'AC/DC module 2 has failed',
  0x09: 'Current driver board has failed',
  0x0a: 'Temperature or humidity inside is out of range',
};

function logicFault(code: number): string {
  const [kind, number] = [code >> 4, code & 0xf];
  if (code === 0x40) return 'Interlock is open';
  if (code === 0x60) return 'Current driver board has failed';
  if (kind === 5 && number >= 1 && number <= 6) return `Power supply ${number} has failed`;
  if (kind === 1 && number >= 1 && number <= 7) return `Module ${number} gives the wrong power`;
  if (kind === 2 && number >= 1 && number <= 7) return `Module ${number} does not emit properly`;
  return `Logic board fault ${hex(code, 4)}, which no document explains`;
}

function processorFault(code: number): string {
  const side = { 4: 'hot', 5: 'cold' }[code & 0xff];
  if (side) return `Monitor board ${code >> 12}, sensor ${(code >> 8) & 0xf} is too ${side}`;
  return PROCESSOR_FAULTS[code] ?? `Processor fault ${hex(code, 4)}, which no document explains`;
}

/** Two codes: the logic board's in the low half, the processor's in the high half. */
export function explainFault(word: number): string[] {
  const [logic, processor] = [word & 0xffff, word >>> 16];
  const both = [
    ...(logic ? [logicFault(logic)] : []),
    ...(processor ? [processorFault(processor)] : []),
  ];
  return [...new Set(both)];
}

export const explainModuleFaults = bits({
  0: 'Temperature 1 is out of range',
  1: 'Temperature 2 is out of range',
  2: 'Temperature 3 is out of range',
  3: 'Temperature 4 is out of range',
  4: 'Monitor board reports an emission fault',
  5: 'Monitor board reports a power fault',
  6: 'Power supply board has failed',
  16: 'Interlock is open',
  17: 'Drive current is wrong',
  18: 'LASER ON fault',
  19: 'Processor voltage is wrong',
  20: 'Water flow is too low',
  21: 'Processor is too hot',
  22: 'System temperature or voltage is too high',
  23: 'System temperature or voltage is too low',
});

export interface FaultRecord {
  number: number;
  time: string;
  faults: string[];
}

/** The documents give no size for the count, so the records are found from the end. */
export function faultRecordsIn(data: Uint8Array): { total: number; records: FaultRecord[] } {
  const total = unsignedAt(data, 0, 4, 'big');
  const countBytes = (data.length - 4) % RECORD_BYTES;
  const records: FaultRecord[] = [];
  for (let at = 4 + countBytes; at < data.length; at += RECORD_BYTES) {
    const [year, ...rest] = data.subarray(at + 5, at + RECORD_BYTES);
    const word = unsignedAt(data, at + 1, 2, 'big') + unsignedAt(data, at + 3, 2, 'big') * 0x10000;
    records.push({
      number: data[at],
      time: clockText([2000 + year, ...rest]),
      faults: explainFault(word),
    });
  }
  if (countBytes > 4 || unsignedAt(data, 4, countBytes, 'big') !== records.length) {
    throw new Error(
      'The fault history is not laid out as the documents say. Traffic shows its bytes.',
    );
  }
  return { total, records };
}
