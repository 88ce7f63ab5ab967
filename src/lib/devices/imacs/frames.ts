// A block is   length | to | from | command | detail | data | checksum,   and its bytes add up to AA.
// The controller acknowledges with a lone AA, which a reply may follow. Numbers are little-endian.
import { byteSum } from '$lib/bytes/integers';
import { endingIn, type Seal } from '$lib/instrument/checksum-forms';
import type { Cutter } from '$lib/instrument/framer';

export const ACK = 0xaa;
export const HOST = 0;
export const BLOCK_BYTES = 240;
export const COMMAND = { versions: 0x94, status: 0x12, part: 0x13, parameters: 0x99 } as const;

export const AREAS = {
  io: { label: 'Inputs and outputs', code: 1, block: COMMAND.status, write: undefined },
  flag: { label: 'Flags', code: 2, block: COMMAND.status, write: 0x89 },
  process: { label: 'Process data', code: 5, block: COMMAND.status, write: 0x91 },
  parameter: { label: 'Parameters', code: 3, block: COMMAND.parameters, write: 0x8f },
  system: { label: 'System parameters', code: 4, block: COMMAND.parameters, write: 0x95 },
} as const;

export type Area = keyof typeof AREAS;
export const AREA_IDS = Object.keys(AREAS) as Area[];

/** Section 5.2: this bit of the detail announces more header. */
const EXTENDED = 0x80;
const HEADER_BYTES = 5;
const READS: number[] = Object.values(COMMAND);

export interface Block {
  to: number;
  from: number;
  command: number;
  detail: number;
  data: Uint8Array;
}

export const isRead = (command: number): boolean => READS.includes(command);
export const areaWrittenBy = (command: number): Area | undefined =>
  AREA_IDS.find((id) => AREAS[id].write === command);

export function encode(
  to: number,
  from: number,
  command: number,
  detail: number,
  data: Iterable<number> = [],
): Uint8Array {
  const body = [...data];
  if (body.length > BLOCK_BYTES) throw new Error(`A block holds at most ${BLOCK_BYTES} bytes.`);
  const bytes = [body.length, to, from, command, detail, ...body];
  return Uint8Array.of(...bytes, ACK - byteSum(bytes));
}

/** The only documented extension is the number of a burst, so any extension is taken to be that. */
function lengthOf(block: Uint8Array): number {
  const extra = block[4] & EXTENDED ? (block[HEADER_BYTES] ? 2 : 1) : 0;
  return HEADER_BYTES + extra + block[0] + 1;
}

/** A length of AA looks like the acknowledgement, but then the host's address follows it. */
export function blockOf(frame: Uint8Array): Uint8Array {
  return frame[0] === ACK && frame.length === lengthOf(frame.subarray(1)) + 1
    ? frame.subarray(1)
    : frame;
}

export function decode(frame: Uint8Array): Block {
  const block = blockOf(frame);
  const [length, to, from, command, detail] = block;
  return { to, from, command, detail: detail & ~EXTENDED, data: block.subarray(-1 - length, -1) };
}

/** Takes the address that a reply is sent to. */
type IsOurs = (to: number) => boolean;

function cutBlock(bytes: Uint8Array, lead: number, isOurs: IsOurs): ReturnType<Cutter> {
  const block = bytes.subarray(lead);
  const isPlausible =
    !(block[0] > BLOCK_BYTES) && isOurs(block[1] ?? HOST) && isRead(block[3] ?? COMMAND.status);
  if (!isPlausible) return { kind: 'noise', length: 1 };
  if (block.length <= HEADER_BYTES || block.length < lengthOf(block)) return undefined;
  const length = lengthOf(block);
  return {
    kind: byteSum(block.subarray(0, length)) === ACK ? 'frame' : 'damaged',
    length: lead + length,
  };
}

/** The acknowledgement is a frame of its own after a write, and the first byte of any other reply. */
export const cutterFor =
  (isOurs: IsOurs): Cutter =>
  (bytes, request) => {
    if (bytes[0] !== ACK) return cutBlock(bytes, 0, isOurs);
    if (request && !isRead(request[3])) return { kind: 'frame', length: 1 };
    const led = cutBlock(bytes, 1, isOurs);
    return led?.kind === 'noise' ? cutBlock(bytes, 0, isOurs) : led;
  };

export const cut = cutterFor((to) => to === HOST);

export function sealFor(cutter: Cutter): Seal {
  const open: Seal['open'] = (bytes, isRequest) => {
    const { length = 0 } = isRequest ? bytes : (cutter(bytes) ?? {});
    if (length <= HEADER_BYTES) return undefined;
    const frame = bytes.subarray(0, length);
    const block = blockOf(frame);
    return endingIn(frame, (ACK - byteSum(block.subarray(0, -1))) & 0xff, length - block.length);
  };
  const forms: Seal['forms'] = {
    toZero: { label: 'The bytes add up to 0', of: ({ due }) => (due - ACK) & 0xff },
  };
  return { id: 'checksum', label: 'Checksum', bits: 8, open, forms };
}

/** For the simulator. */
export const cutRequest: Cutter = (bytes) => {
  if (bytes[0] > BLOCK_BYTES || (bytes[2] ?? HOST) !== HOST) return { kind: 'noise', length: 1 };
  const length = HEADER_BYTES + bytes[0] + 1;
  if (bytes.length < length) return undefined;
  return { kind: byteSum(bytes.subarray(0, length)) === ACK ? 'frame' : 'damaged', length };
};
