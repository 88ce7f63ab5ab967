// A frame is sent as hex digits, and ends with a carriage return. Numbers are big-endian.
//
//   FEFEFE68 FFFF 34 00 0000 … 300E 55 ↵
//   start    |    |  |  |    |  CRC
//        address  |  | length data
//           command  spare
import { crc16Modbus } from '$lib/bytes/checksums';
import { fromHex, toHex } from '$lib/bytes/hex';
import { integerBytes, unsignedAt } from '$lib/bytes/integers';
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
): Message & { length: number; stated: number; due: number } {
  const bytes = fromHex(latin1(frame)).subarray(START.length / 2, -1);
  return {
    address: unsignedAt(bytes, 0, 2, 'big'),
    command: bytes[2],
    length: unsignedAt(bytes, 4, 2, 'big'),
    data: bytes.subarray(6, -2),
    stated: unsignedAt(bytes, bytes.length - 2, 2, 'big'),
    due: crc16Modbus(bytes.subarray(0, -2)),
  };
}

export const cut = delimited({
  start: encodeText(START),
  end: 0x0d,
  longest: 8192,
  isIntact(frame) {
    if (!/^([0-9A-Fa-f]{2}){12,}55\r$/.test(latin1(frame))) return false;
    const { length, data, stated, due } = decode(frame);
    return length === data.length && stated === due;
  },
});
