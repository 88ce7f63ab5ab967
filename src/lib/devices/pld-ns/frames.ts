// A frame is text: a header, 16 hex digits of data, 4 of checksum, and a carriage return.
//
//   t0018 12 00 0000 000000FC 1A2B ↵
//         |  id  -    value   CRC
//         command
import { crc16Arc, crc16Modbus } from '$lib/bytes/checksums';
import { hex } from '$lib/bytes/hex';
import { ABSENT, type Seal } from '$lib/instrument/checksum-forms';
import type { Cutter } from '$lib/instrument/framer';
import { encodeText, latin1 } from '$lib/text/encoding';

export const HEADER = { sent: 't0018', received: 't0228' } as const;
export const FRAME_BYTES = 26;
export const CHECKED_BYTES = 21;
/** A read has the number of its write, plus this. */
export const GET = 0x80;

export interface Message {
  command: number;
  id: number;
  value: number;
}

/** The document's final XOR is wrong: its own examples verify only without one. */
export function checksumOf(text: string): string {
  return hex(crc16Modbus(encodeText(text)), 4);
}

export function encode(header: string, { command, id, value }: Message): Uint8Array {
  const text = `${header}${hex(command)}${hex(id)}0000${hex(value >>> 0, 8)}`;
  return encodeText(`${text}${checksumOf(text)}\r`);
}

export function request(command: number, value = 0): Uint8Array {
  return encode(HEADER.sent, { command, id: 0, value });
}

export function decode(frame: Uint8Array): Message {
  const digits = (from: number, to: number): number =>
    parseInt(latin1(frame.subarray(from, to)), 16);
  return { command: digits(5, 7), id: digits(7, 9), value: digits(13, CHECKED_BYTES) };
}

const SHAPE = /^(t[0-9a-f]{20})([0-9a-f]{4})?\r/i;

export const cut: Cutter = (bytes) => {
  const text = latin1(bytes.subarray(0, FRAME_BYTES));
  if (/^t[0-9a-f]{0,24}$/i.test(text)) return undefined;
  const [frame, checked, stated] = SHAPE.exec(text) ?? [];
  if (!frame) return { kind: 'noise', length: 1 };
  const isIntact = stated?.toUpperCase() === checksumOf(checked);
  return { kind: isIntact ? 'frame' : 'damaged', length: frame.length };
};

export const seal: Seal = {
  id: 'checksum',
  label: 'Checksum',
  bits: 16,
  // The first is what the document's text says, against its own examples.
  likely: ['inverted', ABSENT, 'swapped'],
  forms: {
    [ABSENT]: { label: 'None', of: () => undefined },
    fromZero: { label: 'A CRC that starts from 0', of: ({ covered }) => crc16Arc(covered) },
    fromSecond: {
      label: 'Without the leading t',
      of: ({ covered }) => crc16Modbus(covered.subarray(1)),
    },
  },
  open(bytes) {
    const [frame, checked, stated] = SHAPE.exec(latin1(bytes.subarray(0, FRAME_BYTES))) ?? [];
    if (!frame) return undefined;
    const covered = encodeText(checked);
    return {
      length: frame.length,
      covered,
      stated: stated ? parseInt(stated, 16) : undefined,
      due: crc16Modbus(covered),
      with: (value) => encodeText(`${checked}${value === undefined ? '' : hex(value, 4)}\r`),
    };
  },
};
