// The relay's protocol, over any byte stream. Numbers are big-endian.
//
//   length u32 | 0 | JSON                                 control
//   length u32 | 1 | channel u16 | bytes                  data, passed on at once
//   length u32 | 2 | channel u16 | due µs f64 | bytes     data, passed on when it is due
import * as v from 'valibot';
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { packetBytes } from '$lib/bytes/slab';
import { decodeText, encodeText } from '$lib/text/encoding';

export const VERSION = 2;
export const HEARTBEAT_MS = 50;
/** After this long without a word from the page, the relay blanks and disarms every projector. */
export const WATCHDOG_MS = 300;

const LONGEST_MESSAGE = 1 << 17;
const LENGTH_BYTES = 4;
const KIND = { control: 0, data: 1, timed: 2 } as const;
/** After the length, by kind. */
const HEAD_BYTES = [1, 3, 11];

const u16 = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0xffff));
const target = { kind: v.string(), host: v.string(), port: u16 };
const clock = { run: v.number(), timeUs: v.number(), underruns: v.number() };

const Control = v.variant('type', [
  // From the page.
  v.object({ type: v.literal('hello'), version: v.number(), ticket: v.string() }),
  v.object({ type: v.literal('heartbeat') }),
  v.object({ type: v.literal('open'), channel: u16, ...target }),
  v.object({ type: v.literal('arm'), channel: u16, halts: v.number(), key: v.string() }),
  v.object({ type: v.literal('disarm'), channel: u16 }),
  v.object({ type: v.literal('start'), channel: u16 }),
  v.object({ type: v.literal('stop'), channel: u16 }),
  v.object({ type: v.literal('close'), channel: u16 }),
  // From the relay.
  v.object({ type: v.literal('welcome') }),
  v.object({ type: v.literal('refused'), reason: v.string() }),
  v.object({ type: v.literal('opened'), channel: u16 }),
  v.object({ type: v.literal('clock'), channel: u16, ...clock }),
  v.object({ type: v.literal('disarmed'), channel: u16 }),
  v.object({ type: v.literal('halted'), channel: u16, reason: v.string(), halts: v.number() }),
  v.object({ type: v.literal('closed'), channel: u16, reason: v.optional(v.string()) }),
]);

export type Message =
  | v.InferOutput<typeof Control>
  | { type: 'data'; channel: number; bytes: Uint8Array }
  /** `dueUs` counts from the channel's `start`. */
  | { type: 'timed'; channel: number; dueUs: number; bytes: Uint8Array };

/** What a channel reaches. `kind` names one of the relay's endpoints. */
export interface Target {
  kind: string;
  host: string;
  port: number;
}

/** How far a timed channel has got. The page keeps to this, so that two clocks cannot drift apart. */
export interface StreamClock {
  /** How many times the channel has been started. */
  run: number;
  timeUs: number;
  underruns: number;
}

export function encodeMessage(message: Message): Uint8Array {
  const isData = message.type === 'data' || message.type === 'timed';
  const body = isData ? message.bytes : encodeText(JSON.stringify(message));
  const kind = isData ? KIND[message.type] : KIND.control;
  const headBytes = LENGTH_BYTES + HEAD_BYTES[kind];
  const bytes = packetBytes(headBytes + body.length);
  const view = viewOf(bytes);
  view.setUint32(0, bytes.length - LENGTH_BYTES);
  view.setUint8(4, kind);
  if (isData) view.setUint16(5, message.channel);
  if (message.type === 'timed') view.setFloat64(7, message.dueUs);
  bytes.set(body, headBytes);
  return bytes;
}

function decodeMessage(body: Uint8Array): Message {
  if (body.length < (HEAD_BYTES[body[0]] ?? 1)) {
    throw new Error(`A relay message of ${body.length} bytes is shorter than its header.`);
  }
  const view = viewOf(body);
  switch (body[0]) {
    case KIND.control:
      return v.parse(Control, JSON.parse(decodeText(body.subarray(1))));
    case KIND.data:
      return {
        type: 'data',
        channel: view.getUint16(1),
        bytes: body.subarray(HEAD_BYTES[KIND.data]),
      };
    case KIND.timed: {
      const [channel, dueUs] = [view.getUint16(1), view.getFloat64(3)];
      return { type: 'timed', channel, dueUs, bytes: body.subarray(HEAD_BYTES[KIND.timed]) };
    }
    default:
      throw new Error(`There is no relay message of kind ${body[0]}.`);
  }
}

/** Takes a stream in any pieces. It throws on a bad message: a stream cannot recover from one. */
export function messageReader(onMessage: (message: Message) => void): (bytes: Uint8Array) => void {
  let held: Uint8Array = new Uint8Array(0);
  return (bytes) => {
    held = held.length > 0 ? concatBytes([held, bytes]) : bytes;
    while (held.length >= LENGTH_BYTES) {
      const end = LENGTH_BYTES + viewOf(held).getUint32(0);
      if (end > LONGEST_MESSAGE) throw new Error(`A relay message of ${end} bytes is too long.`);
      if (held.length < end) return;
      const body = held.subarray(LENGTH_BYTES, end);
      held = held.subarray(end);
      onMessage(decodeMessage(body));
    }
  };
}
