// Three kinds of frame come from the laser. Each has its own first byte and a fixed length.
import { viewOf } from '$lib/bytes/bytes';
import type { Cutter } from '$lib/instrument/framer';
import { continues, FAST, isFastHeader, SLOW, unpackFast } from './packing';

export const START = 0xaa;
export const SYSTEM = 0xb0;
export const REPLY_BYTES = 16;

export const COMMAND = {
  distanceOn: 0x32,
  distanceOff: 0x33,
  velocityOn: 0x34,
  velocityOff: 0x35,
  allOff: 0x3c,
  clearWeakSignal: 0x3d,
  clearOverflow: 0x3f,
  clearCapture: 0x40,
  zero: 0x48,
  xyOn: 0x58,
  xyOff: 0x59,
  xyzOn: 0x5d,
  xyzOff: 0x5e,
  weatherOn: 0x79,
  weatherOff: 0x7a,
  laserOn: 0x91,
  laserOff: 0x92,
  dynamicOn: 0xae,
  dynamicOff: 0xaf,
} as const;

export const REPORT = { weather: 0x0a, distance: 0x15, velocity: 0x16 } as const;

export interface Status {
  /** The strength of the returning beam. */
  level: number;
  flag: number;
  flag2: number;
}

export interface Weather {
  /** 0 is the air, and 1 to 3 are on the machine. */
  sensor: number;
  temperatureC: number;
  humidityPercent: number;
  battery: number;
  radio: number;
  pressureHpa: number;
}

/** Polynomial 0x31, from 0xFF (section 3.1). */
export function crc8(bytes: Uint8Array, initial = 0xff): number {
  let crc = initial;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x80 ? (crc << 1) ^ 0x31 : crc << 1) & 0xff;
  }
  return crc;
}

function sealed(length: number, code: number, data: ArrayLike<number>): Uint8Array {
  const frame = new Uint8Array(length);
  frame.set([START, SYSTEM, code]);
  frame.set(data, 3);
  frame[length - 1] = crc8(frame.subarray(0, -1));
  return frame;
}

/** Always eight bytes, though the document draws some with seven. */
export const request = (command: number, word = 0): Uint8Array =>
  sealed(8, command, [word >> 8, word & 0xff]);

export const reply = (code: number, data: ArrayLike<number> = []): Uint8Array =>
  sealed(REPLY_BYTES, code, data);

export function slowSum(frame: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < SLOW.bytes - 2; at++) sum += frame[at];
  return sum;
}

export type Kind = keyof typeof REPORT | 'slow' | 'fast' | 'acknowledgement' | 'unknown';

export function kindOf(frame: Uint8Array): Kind {
  if (frame[0] === FAST.start) return 'fast';
  if (frame[0] === SLOW.start) return 'slow';
  if (frame[2] === REPORT.distance) return 'distance';
  if (frame[2] === REPORT.velocity) return 'velocity';
  if (frame[2] === REPORT.weather) return 'weather';
  return frame.subarray(3, -1).some(Boolean) ? 'unknown' : 'acknowledgement';
}

export function statusIn(frame: Uint8Array): Status {
  if (frame[0] === FAST.start) return { level: frame[1], flag2: frame[3], flag: frame[4] };
  if (frame[0] === SLOW.start) return { level: frame[3], flag2: frame[4], flag: frame[5] };
  return { flag2: frame[12], flag: frame[13], level: frame[14] };
}

/** In counts of 100 pm. Its seven bytes are more than a double holds. */
export const distanceIn = (frame: Uint8Array): bigint => viewOf(frame).getBigInt64(3) >> 8n;

/** The wire has it in units of 100 nm/s. */
export const velocityMmPerS = (frame: Uint8Array): number => viewOf(frame).getInt32(3) / 1e4;

export function weatherIn(frame: Uint8Array): Weather {
  return {
    sensor: frame[3],
    temperatureC: viewOf(frame).getInt16(4) / 100,
    humidityPercent: frame[6],
    battery: frame[7],
    radio: frame[8],
    pressureHpa: viewOf(frame).getUint16(9) / 10,
  };
}

const NOISE = { kind: 'noise', length: 1 } as const;
const WHOLE_FAST = { kind: 'frame', length: FAST.bytes } as const;
const [before, after] = [0, 1].map(() => new Float64Array(FAST.samples));

/**
 * A header inside a fast frame is either chance, or the true start of a frame after a loss. Steady
 * motion repeats the same chance in every frame, so only the samples can tell which it is.
 */
function cutFast(bytes: Uint8Array): ReturnType<Cutter> {
  if (bytes.length < FAST.bytes) return undefined;
  let inner = 1;
  while (inner < FAST.bytes - 2 && !isFastHeader(bytes, inner)) inner++;
  if (inner === FAST.bytes - 2) return WHOLE_FAST;
  if (bytes.length < FAST.bytes + 3) return undefined;
  if (bytes[FAST.bytes] === START && bytes[FAST.bytes + 1] === SYSTEM) return WHOLE_FAST;
  if (!isFastHeader(bytes, FAST.bytes)) return NOISE;
  if (bytes.length < 2 * FAST.bytes) return undefined;
  unpackFast(bytes, before);
  unpackFast(bytes.subarray(FAST.bytes), after);
  return continues(before, after) ? WHOLE_FAST : NOISE;
}

const beginsFrame = (byte: number): boolean => byte >= START && byte <= SLOW.start;

/** A damaged frame may only be cut short, so it ends where the next one could begin. */
function damaged(frame: Uint8Array): ReturnType<Cutter> {
  const next = frame.findIndex((byte, at) => at > 0 && beginsFrame(byte));
  return { kind: 'damaged', length: next < 0 ? frame.length : next };
}

export const cut: Cutter = (bytes) => {
  if (!beginsFrame(bytes[0])) return NOISE;
  if (bytes.length < 3) return undefined;
  if (bytes[0] === FAST.start) return isFastHeader(bytes, 0) ? cutFast(bytes) : NOISE;
  const isSlow = bytes[0] === SLOW.start;
  if (bytes[1] !== SYSTEM || (isSlow && bytes[2] !== SLOW.code)) return NOISE;
  const length = isSlow ? SLOW.bytes : REPLY_BYTES;
  if (bytes.length < length) return undefined;
  const frame = bytes.subarray(0, length);
  const isSound = isSlow ? slowSum(frame) === frame[24] * 256 + frame[25] : crc8(frame) === 0;
  return isSound ? { kind: 'frame', length } : damaged(frame);
};
