// The channel message of IDN-Stream (2.1 and 2.2).
//
//   size u16 | 1, C, channel | chunk type | timestamp u32 | [configuration] | body
//   configuration:  word count | flags | service id | mode | words
//   body:           flags | duration u24 | data      (a sequel fragment has only data)
import { viewOf } from '$lib/bytes/bytes';
import { packetBytes } from '$lib/bytes/slab';

export const MESSAGE_HEAD_BYTES = 8;
export const CHUNK_HEAD_BYTES = 4;
export const LARGEST_MESSAGE = 0xff00;
export const CHANNELS = 64;
/** In a wave or audio chunk (6.1, 6.6). */
export const FEWEST_SAMPLES = 20;
export const LONGEST_CHUNK_US = 0xffffff;

export const CHUNK = {
  void: 0x00,
  wave: 0x01,
  frame: 0x02,
  firstFragment: 0x03,
  octetSegment: 0x10,
  octetString: 0x11,
  dimmerLevels: 0x18,
  audio: 0x20,
  sequelFragment: 0xc0,
} as const;

export const MODE = {
  void: 0x00,
  wave: 0x01,
  frame: 0x02,
  continuousEffects: 0x03,
  discreteEffects: 0x04,
  continuousDmx: 0x05,
  discreteDmx: 0x06,
  audio: 0x0c,
} as const;

/** The lowest flag of a chunk: a frame is drawn once, or a segment ends its sequence. */
export const [ONCE, DELIMITER] = [1, 1];

const IS_CHANNEL_MESSAGE = 0x80;
const CONFIGURED_OR_LAST = 0x40;
const FLAG = { route: 0x01, close: 0x02 } as const;

export interface Configuration {
  routes: boolean;
  closes: boolean;
  /** Two bits that each chunk repeats, so that a lost change is noticed. */
  match: number;
  serviceId: number;
  mode: number;
  words: Uint8Array;
}

export interface ChannelMessage {
  channel: number;
  chunkType: number;
  timestampUs: number;
  configuration?: Configuration;
  isLastFragment?: boolean;
  body: Uint8Array;
}

export const isSequel = (chunkType: number): boolean => chunkType >= CHUNK.sequelFragment;
export const isChannelMessage = (bytes: Uint8Array): boolean => bytes[2] >= IS_CHANNEL_MESSAGE;
export const matchOf = (flags: number): number => (flags >> 4) & 3;

export function configurationBytes(configuration?: Configuration): number {
  return configuration ? 4 + configuration.words.length : 0;
}

export function encodeChannelMessage(message: ChannelMessage): Uint8Array {
  const { channel, chunkType, timestampUs, configuration, isLastFragment, body } = message;
  const bodyAt = MESSAGE_HEAD_BYTES + configurationBytes(configuration);
  const bytes = packetBytes(bodyAt + body.length);
  if (bytes.length > LARGEST_MESSAGE) {
    throw new Error(`An IDN message holds ${LARGEST_MESSAGE} bytes, not ${bytes.length}.`);
  }
  const view = viewOf(bytes);
  view.setUint16(0, bytes.length);
  bytes[2] = IS_CHANNEL_MESSAGE | channel;
  if (configuration || isLastFragment) bytes[2] |= CONFIGURED_OR_LAST;
  bytes[3] = chunkType;
  view.setUint32(4, timestampUs % 2 ** 32);
  if (configuration) {
    const { routes, closes, match, serviceId, mode, words } = configuration;
    const flags = (match << 4) | (routes ? FLAG.route : 0) | (closes ? FLAG.close : 0);
    bytes.set([words.length / 4, flags, serviceId, mode], MESSAGE_HEAD_BYTES);
    bytes.set(words, MESSAGE_HEAD_BYTES + 4);
  }
  bytes.set(body, bodyAt);
  return bytes;
}

/** Undefined if the bytes are not exactly one channel message. */
export function decodeChannelMessage(bytes: Uint8Array): ChannelMessage | undefined {
  if (bytes.length < MESSAGE_HEAD_BYTES || !isChannelMessage(bytes)) return undefined;
  const view = viewOf(bytes);
  if (view.getUint16(0) !== bytes.length) return undefined;
  const isMarked = (bytes[2] & CONFIGURED_OR_LAST) !== 0;
  let configuration: Configuration | undefined;
  if (isMarked && !isSequel(bytes[3])) {
    const [wordCount = 0, flags, serviceId, mode] = bytes.subarray(MESSAGE_HEAD_BYTES);
    const end = MESSAGE_HEAD_BYTES + 4 + wordCount * 4;
    if (end > bytes.length) return undefined;
    configuration = {
      routes: (flags & FLAG.route) !== 0,
      closes: (flags & FLAG.close) !== 0,
      match: matchOf(flags),
      serviceId,
      mode,
      words: bytes.subarray(MESSAGE_HEAD_BYTES + 4, end),
    };
  }
  return {
    channel: bytes[2] % CHANNELS,
    chunkType: bytes[3],
    timestampUs: view.getUint32(4),
    configuration,
    isLastFragment: isMarked && !configuration,
    body: bytes.subarray(MESSAGE_HEAD_BYTES + configurationBytes(configuration)),
  };
}

/** A message with no data: it keeps a session alive, or closes a channel. */
export function encodeVoid(channel: number, timestampUs: number, closes = false): Uint8Array {
  const nothing = new Uint8Array();
  const configuration = closes
    ? { routes: false, closes, match: 0, serviceId: 0, mode: 0, words: nothing }
    : undefined;
  const chunkType = CHUNK.void;
  return encodeChannelMessage({ channel, chunkType, timestampUs, configuration, body: nothing });
}
