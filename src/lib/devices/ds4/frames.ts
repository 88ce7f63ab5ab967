// A frame is the initiator, the stuffed message and its XOR, and a zero byte.
import { concatBytes, hasBytesAt } from '$lib/bytes/bytes';
import type { Seal } from '$lib/instrument/checksum-forms';
import { delimited } from '$lib/instrument/delimited';
import type { Cutter } from '$lib/instrument/framer';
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
/** The documents call it the constant "COBS", which may be its name and not its bytes. */
const INITIATORS = { letters: START, zero: Uint8Array.of(0), none: new Uint8Array() };
export type Initiator = keyof typeof INITIATORS;
const FULL_RUN = 0xff;
const LONGEST_FRAME = 96;

/** No message is long enough for its stuffing to begin with the letter C. */
export const initiatorIn = (frame: Uint8Array): Uint8Array =>
  Object.values(INITIATORS).find((each) => hasBytesAt(frame, 0, each)) ?? INITIATORS.none;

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

export function encode(message: readonly number[], initiator: Initiator = 'letters'): Uint8Array {
  return concatBytes([INITIATORS[initiator], stuff([...message, xorOf(message)]), [0]]);
}

/** The message and then its checksum. Empty if the stuffing is broken. */
export function unframe(frame: Uint8Array): Uint8Array {
  return unstuff(frame.subarray(initiatorIn(frame).length, -1)) ?? new Uint8Array();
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
    const start = initiatorIn(bytes);
    const length = bytes.indexOf(0, start.length) + 1;
    const message = unframe(bytes.subarray(0, length));
    if (message.length < 2) return undefined;
    const covered = message.subarray(0, -1);
    return {
      length,
      covered,
      stated: message[covered.length],
      due: xorOf(covered),
      with: (value = 0) => concatBytes([start, stuff([...covered, value]), [0]]),
    };
  },
};

const isIntact = (frame: Uint8Array): boolean =>
  unframe(frame).length > 1 && xorOf(unframe(frame)) === 0;

export const cut = delimited({ start: START, end: 0, longest: LONGEST_FRAME, isIntact });

/** With no letters to mark its start, only the stuffing and the first byte tell a frame from noise. */
export function cutterOf(initiator: Initiator): Cutter {
  if (initiator === 'letters') return cut;
  const [start, noise] = [INITIATORS[initiator], { kind: 'noise', length: 1 } as const];
  const firstBytes: number[] = [ACK, ...NACKS, ...Object.values(COMMAND)];
  return (bytes) => {
    if ((bytes[0] === 0) !== (initiator === 'zero')) return noise;
    const length = bytes.subarray(0, LONGEST_FRAME).indexOf(0, start.length) + 1;
    if (length === 0) return bytes.length < LONGEST_FRAME ? undefined : noise;
    const frame = bytes.subarray(0, length);
    if (!firstBytes.includes(decode(frame)[0])) return noise;
    return { kind: isIntact(frame) ? 'frame' : 'damaged', length };
  };
}
