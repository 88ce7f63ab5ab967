// Numbers are little-endian, and nothing has a checksum.
//
//   plain      02 | count | command 2 | data | 03               the count includes the command
//   extended   02 | 04    | command 2 | length 2 | data | 03    for commands from 0100 on
import { integerBytes, signedAt } from '$lib/bytes/integers';
import type { Cutter } from '$lib/instrument/framer';
import { latin1 } from '$lib/text/encoding';
import { padded } from '../model/names';

export const TCP_PORT = 3490;
export const FILE_BLOCK_BYTES = 2048;
export const [ACK, NACK] = [0x06, 0x15];

export const TCP = {
  refusal: NACK,
  dynamic: 0x21,
  start: 0x2d,
  stop: 0x2e,
  eventHandler: 0x30,
  deleteFile: 0x37,
  readClock: 0x38,
  setClock: 0x39,
  selection: 0x3a,
  setMarkCounts: 0x42,
  trigger: 0x56,
  select: 0x57,
  offset: 0x59,
  beam: 0x60,
  copyFile: 0x61,
  textFifo: 0x63,
  bitmapFifo: 0x64,
  status: 0x70,
  inputs: 0x72,
  licence: 0x73,
  scaling: 0x76,
  store: 0x78,
  reloadTable: 0x79,
  session: 0x80,
  fileBlock: 0x81,
  preview: 0x85,
  setCounter: 0x90,
  readCounter: 0x92,
  repeats: 0x93,
  system: 0x9a,
  core: 0x9b,
  leave: 0xf0,
  listFiles: 0x126,
  text: 0x141,
  utf8Text: 0x143,
  bitmap: 0x144,
  transform: 0x165,
  extendedStatus: 0x170,
  usb: 0x187,
  mopa: 0x188,
  uv: 0x189,
  readObject: 0x19d,
  setSequential: 0x19e,
} as const;

export const BEAM = { off: 0, on: 1, pointer: 0x16, pointerBox: 0x20, pointerOff: 0x200 } as const;
export const TEXT = { set: 0, get: 1, getQueued: 2, dump: 3 } as const;
export const FIFO = { resize: 0, get: 1, empty: 2 } as const;
export const COPY = { toRam: 0x00, toDisk: 0x0f, fromDisk: 0xf0, fromRam: 0xff } as const;
export const NO_FIELD = 0xffff;

const [STX, ETX] = [0x02, 0x03];
const LONGEST_FRAME = 2048;
const GREETING = /^[\xf0\xf1\xff](\d{4}[^]|\d{0,4}$)/;
const KNOWN: number[] = Object.values(TCP);

export const dwords = (...values: number[]): number[] =>
  values.flatMap((value) => integerBytes(value, 4, 'little'));

export function dwordsIn(data: Uint8Array): number[] {
  return Array.from({ length: data.length >> 2 }, (_, i) => signedAt(data, i * 4, 4, 'little'));
}

/** A name fills whole 32-bit words, so one that does not by itself ends in a zero. */
export const inDwords = (name: number[], least = 4): number[] =>
  padded(name, Math.max(least, Math.ceil(name.length / 4) * 4));

export function encode(command: number, data: Iterable<number> = []): Uint8Array {
  const bytes = [...data];
  const isExtended = command > 0xff;
  if (bytes.length > (isExtended ? LONGEST_FRAME - 7 : 0xff - 2))
    throw new Error('This is too long for one frame.');
  const length = isExtended ? integerBytes(bytes.length, 2, 'little') : [];
  return Uint8Array.of(
    STX,
    isExtended ? 4 : bytes.length + 2,
    command & 0xff,
    command >> 8,
    ...length,
    ...bytes,
    ETX,
  );
}

export const isGreeting = (frame: Uint8Array): boolean => frame[0] !== STX;

export function decode(frame: Uint8Array): { command: number; data: Uint8Array } {
  if (isGreeting(frame)) return { command: -1, data: frame };
  return { command: frame[2] | (frame[3] << 8), data: frame.subarray(frame[3] ? 6 : 4, -1) };
}

/** The document draws some replies with a count that leaves part of them out. */
function lengthsOf(bytes: Uint8Array, command: number, request?: Uint8Array): number[] {
  if (command <= 0xff)
    return [bytes[1] + 3, ...({ [TCP.textFifo]: [17], [TCP.store]: [9] }[command] ?? [])];
  const stated = 7 + (bytes[4] | (bytes[5] << 8));
  // An entry of the FIFO is drawn with the length of its request, so only the end byte ends its text.
  if (command === TCP.text && stated === 11 && request?.[6] === TEXT.getQueued)
    return [bytes.indexOf(ETX, stated) + 1 || bytes.length + 1];
  return command === TCP.text && stated === 8 ? [stated, stated + bytes[6]] : [stated];
}

export const cut: Cutter = (bytes, request) => {
  const noise = { kind: 'noise', length: 1 } as const;
  // The greeting may grow in later firmware, but it comes in one packet and before any request.
  if (!request && GREETING.test(latin1(bytes.subarray(0, 6))))
    return bytes.length < 6 ? undefined : { kind: 'frame', length: bytes.length };
  if (bytes[0] !== STX || bytes[1] < 2) return noise;
  if (bytes.length < (bytes[3] ? 7 : 5)) return undefined;
  const command = bytes[2] | (bytes[3] << 8);
  // With no checksum, the command is all that tells a frame from noise. A raw command may be any.
  if (!KNOWN.includes(command) && command !== (request && decode(request).command)) return noise;
  for (const length of lengthsOf(bytes, command, request)) {
    if (length > LONGEST_FRAME) return noise;
    if (bytes.length < length) return undefined;
    if (bytes[length - 1] === ETX) return { kind: 'frame', length };
  }
  return noise;
};
