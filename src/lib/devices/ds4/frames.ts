// A frame is the letters COBS, the stuffed message and its XOR, and a zero byte.
import { concatBytes } from '$lib/bytes/bytes';
import type { Seal } from '$lib/instrument/checksum-forms';
import { delimited } from '$lib/instrument/delimited';
import { encodeText } from '$lib/text/encoding';

export const COMMAND = {
  eeprom: 0x02,
  write: 0x0a,
  read: 0x0b,
  meterDiagnosis: 0x10,
  tuning: 0x12,
  photodiodeDiagnosis: 0x13,
} as const;
export const ACK = 0x06;
/** The documents say "15" and "as in ASCII", which is 0x15, so both are taken. */
export const NACKS = [0x15, 0x0f];

export const ERRORS: Record<number, string> = {
  1: 'The board found no start of frame',
  2: 'The board got a wrong checksum',
  3: 'The board does not know this command',
  4: 'The board refuses these parameters',
  5: 'The board has no such variable',
  6: 'This variable can only be read',
  7: 'There is no such EEPROM address',
  8: 'An EEPROM write may not cross two pages',
  9: 'The analogue output did not take the value',
  10: 'The last EEPROM write is still running',
  11: 'This is not allowed while the machine is working',
  12: "This is protected by DS4's security code, which no document gives",
};

const START = encodeText('COBS');
const FULL_RUN = 0xff;

/** Consistent overhead byte stuffing: each zero becomes the distance to the next. */
export function stuff(bytes: Iterable<number>): number[] {
  const stuffed = [1];
  let codeAt = 0;
  for (const byte of bytes) {
    if (stuffed[codeAt] === FULL_RUN) codeAt = stuffed.push(1) - 1;
    if (byte === 0) codeAt = stuffed.push(1) - 1;
    else stuffed[codeAt] = stuffed.push(byte) - codeAt;
  }
  return stuffed;
}

/** Undefined if a distance leads past the end. */
export function unstuff(stuffed: Uint8Array): Uint8Array | undefined {
  const bytes: number[] = [];
  for (let at = 0; at < stuffed.length; at += stuffed[at]) {
    const end = at + stuffed[at];
    if (end === at || end > stuffed.length) return undefined;
    bytes.push(...stuffed.subarray(at + 1, end));
    if (stuffed[at] < FULL_RUN && end < stuffed.length) bytes.push(0);
  }
  return Uint8Array.from(bytes);
}

export const xorOf = (bytes: Iterable<number>): number =>
  [...bytes].reduce((xor, byte) => xor ^ byte, 0);

export function encode(message: readonly number[]): Uint8Array {
  return concatBytes([START, stuff([...message, xorOf(message)]), [0]]);
}

/** The message and then its checksum. Empty if the stuffing is broken. */
export function unframe(frame: Uint8Array): Uint8Array {
  return unstuff(frame.subarray(START.length, -1)) ?? new Uint8Array();
}

export const decode = (frame: Uint8Array): Uint8Array => unframe(frame).subarray(0, -1);

export const seal: Seal = {
  id: 'checksum',
  label: 'Checksum',
  bits: 8,
  forms: {
    withStart: { label: 'With the letters COBS', of: ({ due }) => due ^ xorOf(START) },
  },
  open(bytes) {
    const length = bytes.indexOf(0, START.length) + 1;
    const message = unframe(bytes.subarray(0, length));
    if (message.length < 2) return undefined;
    const covered = message.subarray(0, -1);
    return {
      length,
      covered,
      stated: message[covered.length],
      due: xorOf(covered),
      with: (value = 0) => concatBytes([START, stuff([...covered, value]), [0]]),
    };
  },
};

export const cut = delimited({
  start: START,
  end: 0,
  longest: 96,
  isIntact: (frame) => unframe(frame).length > 1 && xorOf(unframe(frame)) === 0,
});
