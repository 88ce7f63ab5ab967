// A frame is   02 | address | command | data | sum | 03,   and 1B goes before any 02, 03 or 1B inside.
// Numbers are big-endian.
import { byteSum, integerBytes } from '$lib/bytes/integers';
import type { Seal } from '$lib/instrument/checksum-forms';
import type { Cutter } from '$lib/instrument/framer';

export const USUAL_ADDRESS = 0xfe;
export const FILE_BLOCK_BYTES = 128;
export const [ACK, NACK] = [0x06, 0x15];
/** As a block's number, an object's id or a page of names. */
export const [LAST_BLOCK, NO_OBJECT, NO_PAGE] = [0xffff, 0xffff, 0xff];

export const SERIAL = {
  dynamic: 0x21,
  selectByKey: 0x22,
  listFonts: 0x23,
  uploadMessage: 0x24,
  listUnicodeFonts: 0x25,
  listMessages: 0x26,
  messageName: 0x27,
  listFiles: 0x29,
  alarmHistory: 0x2c,
  start: 0x2d,
  stop: 0x2e,
  setMessageSettings: 0x34,
  error: 0x36,
  readClock: 0x38,
  setClock: 0x39,
  selection: 0x3a,
  briefStatus: 0x40,
  text: 0x41,
  utf8Text: 0x43,
  mergeConfiguration: 0x49,
  loadConfiguration: 0x50,
  trigger: 0x56,
  select: 0x57,
  offset: 0x59,
  pointer: 0x60,
  fifo: 0x63,
  transform: 0x65,
  status: 0x70,
  panic: 0x75,
  scaling: 0x76,
  moveObject: 0x77,
  store: 0x78,
  session: 0x80,
  preview: 0x85,
  setCounter: 0x90,
  messageSettings: 0x91,
  addToTable: 0x9a,
  deleteTable: 0x9b,
  clearCounts: 0x9c,
  readObject: 0x9d,
  setSequential: 0x9e,
  upload: 0xb0,
  deleteFile: 0xb1,
  download: 0xb2,
  uploadToRam: 0xb3,
  downloadFromRam: 0xb4,
  baudRate: 0xbb,
} as const;

/** Before a command, it tells the marker not to check the sum. */
const UNCHECKED = 0xaa;
const [STX, ETX, ESC] = [0x02, 0x03, 0x1b];
export const CONTROL_BYTES = [STX, ETX, ESC];
const LONGEST_FRAME = 600;

export const word = (value: number): number[] => integerBytes(value, 2, 'big');
export const long = (value: number): number[] => integerBytes(value, 4, 'big');

export function encode(address: number, command: number, data: Iterable<number> = []): Uint8Array {
  if (CONTROL_BYTES.includes(address) || CONTROL_BYTES.includes(command)) {
    throw new Error('An address or a command cannot be 02, 03 or 1B in hex.');
  }
  const body = [address, command, ...data];
  return framed([...body, byteSum(body)]);
}

function framed(bytes: number[]): Uint8Array {
  const escaped = bytes.flatMap((byte) => (CONTROL_BYTES.includes(byte) ? [ESC, byte] : [byte]));
  return Uint8Array.of(STX, ...escaped, ETX);
}

function unescaped(frame: Uint8Array): number[] {
  const bytes: number[] = [];
  for (let at = 1; at < frame.length - 1; at++) bytes.push(frame[frame[at] === ESC ? ++at : at]);
  return bytes;
}

export interface Message {
  address: number;
  command: number;
  data: Uint8Array;
  stated: number;
  due: number;
}

export function decode(frame: Uint8Array): Message {
  const bytes = unescaped(frame);
  const stated = bytes.pop() ?? NaN;
  const isUnchecked = bytes[1] === UNCHECKED;
  const [command, ...data] = bytes.slice(isUnchecked ? 2 : 1);
  return {
    address: bytes[0],
    command,
    data: Uint8Array.from(data),
    stated,
    due: isUnchecked ? stated : byteSum(bytes),
  };
}

export const seal: Seal = {
  id: 'checksum',
  label: 'Checksum',
  bits: 8,
  forms: {
    withStart: { label: 'A sum with the start byte', of: ({ due }) => (due + STX) & 0xff },
    fromCommand: {
      label: 'A sum without the address',
      of: ({ covered }) => byteSum(covered.subarray(1)),
    },
  },
  open(bytes) {
    const { length = 0 } = cut(bytes) ?? {};
    const body = unescaped(bytes.subarray(0, length));
    const stated = body.pop();
    const covered = Uint8Array.from(body);
    return {
      length,
      covered,
      stated,
      due: byteSum(body),
      with: (value = 0) => framed([...body, value]),
    };
  },
};

export const cut: Cutter = (bytes) => {
  if (bytes[0] !== STX) return { kind: 'noise', length: 1 };
  for (let at = 1; at < Math.min(bytes.length, LONGEST_FRAME); at += bytes[at] === ESC ? 2 : 1) {
    if (bytes[at] === STX) return { kind: 'noise', length: at };
    if (bytes[at] !== ETX) continue;
    const { command, stated, due } = decode(bytes.subarray(0, at + 1));
    return {
      kind: command === undefined ? 'noise' : stated === due ? 'frame' : 'damaged',
      length: at + 1,
    };
  }
  return bytes.length < LONGEST_FRAME ? undefined : { kind: 'noise', length: 1 };
};
