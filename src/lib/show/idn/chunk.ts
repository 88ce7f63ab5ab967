// A chunk is one piece of a channel's data; its coding says how to read it.
import { allocatePoints, type Points } from '../picture/points';
import { decodeAudioDictionary, encodeAudioDictionary, type AudioLayout } from './audio';
import { decodeSubsets, type Subset } from './dmx';
import { nameOf } from './fields';
import { decodePoints, encodePoints } from './graphic-samples';
import { decodeDictionary, encodeDictionary, PRIMARIES_NM } from './graphic-tags';
import type { GraphicLayout, HeadDescription } from './graphic-tags';
import { SERVICE_TYPE } from './hello';
import { CHUNK, DELIMITER, MODE } from './message';

interface Configured {
  mode: number;
  words: Uint8Array;
}

export type LaserCoding = Configured & { kind: 'laser'; layout: GraphicLayout };
export type AudioCoding = Configured & { kind: 'audio'; layout: AudioLayout };
export type DmxCoding = Configured & { kind: 'dmx'; subsets: Subset[] };
export type Coding = LaserCoding | AudioCoding | DmxCoding;

export interface Chunk {
  coding: Coding;
  /** One of `CHUNK`. A frame that came in fragments is whole here. */
  type: number;
  /** It runs on past the wrap of the 32-bit timestamp. */
  timeUs: number;
  durationUs: number;
  /** `ONCE` or `DELIMITER`. */
  flags: number;
  segment?: { sequence: number; offset: number };
  data: Uint8Array;
}

/** The chunk types that each mode takes, and the service that offers it. */
export const MODES: Record<number, { chunks: number[]; serviceType: number } | undefined> = {
  [MODE.wave]: { chunks: [CHUNK.wave], serviceType: SERVICE_TYPE.laser },
  [MODE.frame]: { chunks: [CHUNK.frame], serviceType: SERVICE_TYPE.laser },
  [MODE.continuousEffects]: { chunks: [CHUNK.octetSegment], serviceType: SERVICE_TYPE.laser },
  [MODE.discreteEffects]: {
    chunks: [CHUNK.dimmerLevels, CHUNK.octetString],
    serviceType: SERVICE_TYPE.laser,
  },
  [MODE.continuousDmx]: { chunks: [CHUNK.octetSegment], serviceType: SERVICE_TYPE.dmx },
  [MODE.discreteDmx]: {
    chunks: [CHUNK.dimmerLevels, CHUNK.octetString],
    serviceType: SERVICE_TYPE.dmx,
  },
  [MODE.audio]: { chunks: [CHUNK.audio], serviceType: SERVICE_TYPE.audio },
};

export const isContinuousDmx = (mode: number): boolean =>
  mode === MODE.continuousDmx || mode === MODE.continuousEffects;

/** Throws, naming the cause, if the mode cannot be decoded with these words. */
export function codingOf(mode: number, words: Uint8Array = new Uint8Array()): Coding {
  if (!MODES[mode]) throw new Error(`The mode is ${nameOf(mode, MODE)}.`);
  if (mode === MODE.wave || mode === MODE.frame) {
    return { kind: 'laser', mode, words, layout: decodeDictionary(words) };
  }
  if (mode === MODE.audio) {
    return { kind: 'audio', mode, words, layout: decodeAudioDictionary(words) };
  }
  if (isContinuousDmx(mode) && words.length > 0) {
    throw new Error('Continuous DMX takes no configuration.');
  }
  return { kind: 'dmx', mode, words, subsets: decodeSubsets(words) };
}

export function laserCoding(mode: number, ...heads: HeadDescription[]): LaserCoding {
  return codingOf(mode, encodeDictionary(heads)) as LaserCoding;
}

/** The 8-byte sample that every known projector takes. */
export const XYRGBI: HeadDescription = {
  signals: [
    ['x', 2],
    ['y', 2],
    ...PRIMARIES_NM.map((nm) => ['colour', 1, nm] as const),
    ['intensity'],
  ],
};

export const STEREO = codingOf(
  MODE.audio,
  encodeAudioDictionary([{ bytes: 2, speakers: 0x02 }]),
) as AudioCoding;

export function laserChunk(
  coding: LaserCoding,
  points: Points,
  timeUs: number,
  durationUs: number,
): Chunk {
  const type = coding.mode === MODE.wave ? CHUNK.wave : CHUNK.frame;
  return { coding, type, timeUs, durationUs, flags: 0, data: encodePoints(coding.layout, points) };
}

/** In continuous mode, one whole DMX packet with its start code of 0. */
export function dmxChunk(coding: Coding, levels: Uint8Array, timeUs: number, sequence = 0): Chunk {
  const chunk = { coding, timeUs, durationUs: 0 };
  if (!isContinuousDmx(coding.mode)) {
    return { ...chunk, type: CHUNK.dimmerLevels, flags: 0, data: levels };
  }
  const segment = { sequence: sequence & 0xff, offset: 0 };
  const data = Uint8Array.of(0, ...levels);
  return { ...chunk, type: CHUNK.octetSegment, flags: DELIMITER, segment, data };
}

export function sampleCount({ coding, data }: Chunk): number {
  return coding.kind === 'dmx' ? 0 : Math.floor(data.length / coding.layout.sampleBytes);
}

export function pointsOf({ coding, data }: Chunk, head = 0): Points {
  const isDrawn = coding.kind === 'laser' && head < coding.layout.heads.length;
  return isDrawn ? decodePoints(coding.layout, data, head) : allocatePoints(0);
}

/** A frame's first sample takes no time (6.2). */
export function samplesPerS(chunk: Chunk): number {
  const steps = sampleCount(chunk) - (chunk.type === CHUNK.frame ? 1 : 0);
  return (Math.max(steps, 1) * 1e6) / Math.max(chunk.durationUs, 1);
}
