// A frame is sent as hex digits, and ends with a carriage return. Numbers are big-endian.
//
//   FEFEFE68 FFFF 34 00 0000 … 300E 55 ↵
//   start    |    |  |  |    |  CRC
//        address  |  | length data
//           command  spare
//
// Both documents draw the replies to 61, 62 and 71 with another head, and may mean a sum by its check:
//
//   FEFEFE68 0000 FF E2 00 0000 … 6C39 55 ↵
//            |    |  |  |  length
//       length    |  the command and the spare byte, in either order
//           address
import { crc16Arc, crc16Modbus } from '$lib/bytes/checksums';
import { fromHex, hex, toHex } from '$lib/bytes/hex';
import { integerBytes, unsignedAt } from '$lib/bytes/integers';
import { sumOf, type Seal } from '$lib/instrument/checksum-forms';
import { delimited } from '$lib/instrument/delimited';
import { encodeText, latin1 } from '$lib/text/encoding';

export const COMMAND = {
  state: 0x30,
  parameters: 0x31,
  system: 0x34,
  lockTime: 0x3d,
  modulation: 0x60,
  openShutter: 0x61,
  closeShutter: 0x62,
  faults: 0x71,
} as const;
/** A reply has the number of its command, plus this. */
export const REPLY = 0x80;
export const ANY_ADDRESS = 0xffff;

const START = 'FEFEFE68';
const SHAPE = /^FEFEFE68([0-9A-Fa-f]{2}){8,}55\r$/;
const LONGEST = 8192;
const DRAWN: number[] = [
  COMMAND.modulation,
  COMMAND.openShutter,
  COMMAND.closeShutter,
  COMMAND.faults,
];

export interface Message {
  address: number;
  command: number;
  data: Uint8Array;
}

export function encode(address: number, command: number, data: Iterable<number> = []): Uint8Array {
  const bytes = [...data];
  const word = (value: number): number[] => integerBytes(value, 2, 'big');
  const body = Uint8Array.of(...word(address), command, 0, ...word(bytes.length), ...bytes);
  return encodeText(`${START}${toHex([...body, ...word(crc16Modbus(body))], '')}55\r`);
}

export function decode(
  frame: Uint8Array,
): Message & { length: number; stated: number; due: number; isDrawn: boolean } {
  const bytes = fromHex(latin1(frame)).subarray(START.length / 2, -1);
  const word = (at: number): number => unsignedAt(bytes, at, 2, 'big');
  const [covered, stated] = [bytes.subarray(0, -2), word(bytes.length - 2)];
  const drawn = [bytes[3], bytes[4]].find((each) => DRAWN.includes(each ^ REPLY));
  if (drawn && word(4) !== covered.length - 6 && word(5) === covered.length - 7) {
    const address = bytes[2] === 0xff ? ANY_ADDRESS : bytes[2];
    const due = stated === (sumOf(covered) & 0xffff) ? stated : crc16Modbus(covered);
    return {
      address,
      command: drawn,
      length: word(5),
      data: covered.subarray(7),
      stated,
      due,
      isDrawn: true,
    };
  }
  const [data, due] = [covered.subarray(6), crc16Modbus(covered)];
  return {
    address: word(0),
    command: bytes[2],
    length: word(4),
    data,
    stated,
    due,
    isDrawn: false,
  };
}

export const cut = delimited({
  start: encodeText(START),
  end: 0x0d,
  longest: LONGEST,
  isIntact(frame) {
    if (!SHAPE.test(latin1(frame))) return false;
    const { length, data, stated, due } = decode(frame);
    return length === data.length && stated === due;
  },
});

export const seal: Seal = {
  id: 'checksum',
  label: 'Checksum',
  bits: 16,
  // Modbus itself sends the low byte first.
  likely: ['swapped', 'sum'],
  forms: {
    fromZero: { label: 'A CRC that starts from 0', of: ({ covered }) => crc16Arc(covered) },
    withStart: {
      label: 'With the start flag',
      of: ({ covered }) => crc16Modbus(Uint8Array.of(...fromHex(START), ...covered)),
    },
    ofText: {
      label: 'Over the hex digits',
      of: ({ covered }) => crc16Modbus(encodeText(toHex(covered, ''))),
    },
  },
  open(bytes) {
    const text = latin1(bytes.subarray(0, bytes.subarray(0, LONGEST).indexOf(0x0d) + 1));
    if (!SHAPE.test(text)) return undefined;
    const head = text.slice(0, -7);
    const covered = fromHex(head.slice(START.length));
    return {
      length: text.length,
      covered,
      stated: parseInt(text.slice(-7, -3), 16),
      due: crc16Modbus(covered),
      with: (value = 0) => encodeText(`${head}${hex(value, 4)}55\r`),
    };
  },
};
