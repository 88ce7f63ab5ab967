// IDN-Stream in wave mode, with the 8-byte XYRGBI samples that every known projector takes.
//
//   size u16 | channel | chunk type | timestamp u32 | [configuration] | flags | duration u24 | samples
import { viewOf } from '$lib/bytes/bytes';
import { allocatePoints, lightOf, rgb, type Points } from '../points';
import { HEADER_BYTES } from './hello';

const CHANNEL_MESSAGE = 0x80;
const HAS_CONFIGURATION = 0x40;
const CHUNK = { void: 0x00, wave: 0x01 } as const;
const FLAG = { route: 0x01, close: 0x02 } as const;
const WAVE_MODE = 0x01;
/** X and Y at 16 bits; 638, 532 and 460 nm; intensity. Some projectors know no other colours. */
const DICTIONARY = [0x4200, 0x4010, 0x4210, 0x4010, 0x527e, 0x5214, 0x51cc, 0x5c10];

const MESSAGE_HEAD_BYTES = 8;
const CONFIGURATION_BYTES = 4 + DICTIONARY.length * 2;
const CHUNK_HEAD_BYTES = 4;
const SAMPLE_BYTES = 8;
const LARGEST_DATAGRAM = 1454;
export const MOST_SAMPLES = Math.floor(
  (LARGEST_DATAGRAM - HEADER_BYTES - MESSAGE_HEAD_BYTES - CONFIGURATION_BYTES - CHUNK_HEAD_BYTES) /
    SAMPLE_BYTES,
);

export interface WaveChunk {
  timestampUs: number;
  durationUs: number;
  points: Points;
  /** Given in the chunks that carry the configuration. */
  serviceId?: number;
}

function messageOf(
  size: number,
  hasConfiguration: boolean,
  chunk: number,
  timestampUs: number,
): Uint8Array {
  const message = new Uint8Array(size);
  const view = viewOf(message);
  view.setUint16(0, size);
  message.set([CHANNEL_MESSAGE | (hasConfiguration ? HAS_CONFIGURATION : 0), chunk], 2);
  view.setUint32(4, timestampUs % 2 ** 32);
  return message;
}

export function encodeWave({ timestampUs, durationUs, points, serviceId }: WaveChunk): Uint8Array {
  const hasConfiguration = serviceId !== undefined;
  const chunkAt = MESSAGE_HEAD_BYTES + (hasConfiguration ? CONFIGURATION_BYTES : 0);
  const size = chunkAt + CHUNK_HEAD_BYTES + points.x.length * SAMPLE_BYTES;
  const message = messageOf(size, hasConfiguration, CHUNK.wave, timestampUs);
  const view = viewOf(message);
  if (hasConfiguration) {
    message.set([DICTIONARY.length / 2, FLAG.route, serviceId, WAVE_MODE], MESSAGE_HEAD_BYTES);
    DICTIONARY.forEach((tag, i) => view.setUint16(MESSAGE_HEAD_BYTES + 4 + i * 2, tag));
  }
  view.setUint32(chunkAt, durationUs);
  for (let i = 0, at = chunkAt + CHUNK_HEAD_BYTES; at < size; i++, at += SAMPLE_BYTES) {
    const light = lightOf(points.colour[i]);
    view.setInt16(at, points.x[i]);
    view.setInt16(at + 2, points.y[i]);
    // Blanking is in the colours too, because some projectors ignore intensity.
    view.setUint32(at + 4, (light << 8) | (light ? 0xff : 0));
  }
  return message;
}

export function encodeChannelClose(timestampUs: number, serviceId: number): Uint8Array {
  const message = messageOf(MESSAGE_HEAD_BYTES + 4, true, CHUNK.void, timestampUs);
  message.set([0, FLAG.close, serviceId, 0], MESSAGE_HEAD_BYTES);
  return message;
}

/** Undefined for any message but a wave chunk. The samples are taken to be XYRGBI. */
export function decodeWave(message: Uint8Array): WaveChunk | undefined {
  if (message[3] !== CHUNK.wave) return undefined;
  const hasConfiguration = (message[2] & HAS_CONFIGURATION) !== 0;
  const chunkAt = MESSAGE_HEAD_BYTES + (hasConfiguration ? 4 + message[MESSAGE_HEAD_BYTES] * 4 : 0);
  const count = Math.floor((message.length - chunkAt - CHUNK_HEAD_BYTES) / SAMPLE_BYTES);
  if (!(count > 0)) return undefined;
  const view = viewOf(message);
  const points = allocatePoints(count);
  for (let i = 0, at = chunkAt + CHUNK_HEAD_BYTES; i < count; i++, at += SAMPLE_BYTES) {
    points.x[i] = view.getInt16(at);
    points.y[i] = view.getInt16(at + 2);
    points.colour[i] = rgb(message[at + 4], message[at + 5], message[at + 6]);
  }
  return {
    timestampUs: view.getUint32(4),
    durationUs: view.getUint32(chunkAt) & 0xffffff,
    points,
    serviceId: hasConfiguration ? message[MESSAGE_HEAD_BYTES + 2] : undefined,
  };
}
