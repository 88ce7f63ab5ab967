import type { FrameToWrite } from '../ilda/write';
import type { Parameters, Values } from '../picture/parameters';
import type { Points } from '../picture/points';
import type { Stereo } from '../recording/sound';

export const GENERATORS = {
  none: 'Nothing',
  pattern: 'Test pattern',
  shape: 'Shape',
  figure: 'Figure',
  text: 'Text',
};

export interface ShowFile {
  name: string;
  /** On its way between workers it is a Blob, which is not copied. */
  bytes: Uint8Array | Blob;
}

/** A source as plain data, which a cue or a projector can store. */
export interface Programme {
  kind: keyof typeof GENERATORS | 'file';
  values: Values;
  file?: ShowFile;
}

/** One pass over a frame, or the next stretch of a wave. It has at least one point. */
export interface Scan {
  points: Points;
  /** From one point to the next. */
  periodUs: number;
  /** An ILDA frame or a drawing has its own way back to its start; an IDN frame leaves that to us. */
  shape: 'loop' | 'frame' | 'wave';
  /** How long it is until the next frame is due. */
  holdsUs?: number;
  /** On a timeline: its clip, how long that goes on, and its fade from 0 to 1. */
  clip?: { id: string; leftUs: number; level: number };
}

/** One run through a source. It reads its values anew each time, so they can change while it plays. */
export interface Playing {
  /** What is due at a position within the source's length. Nothing while it is dark. */
  next(positionUs: number, values: Values, pointsPerS: number): Scan | undefined;
}

/**
 * What is needed to play a programme, once it has been read or loaded. Besides the values of its
 * parameters it is given `track`, the number of the laser that plays it.
 */
export interface Source {
  title: string;
  parameters: Parameters;
  warnings?: string[];
  durationUs(values: Values): number;
  isMoving(values: Values): boolean;
  /** How long its longest frame takes to scan. */
  longestFrameUs?(pointsPerS: number, values: Values): number;
  /** What a scan rate does to it, if that is worth knowing. */
  adviceAt?(pointsPerS: number): string | undefined;
  start(): Playing;
  levels?(positionUs: number, values: Values): Uint8Array | undefined;
  sound?(fromUs: number, count: number, values: Values): Stereo;
  /** All its frames, if it is made of frames. A generator that moves runs for `seconds`. */
  frames?(values: Values, seconds: number): FrameToWrite[];
}

export const NOTHING: Source = {
  title: 'Drop a show, or choose:',
  parameters: {},
  durationUs: () => 0,
  isMoving: () => false,
  start: () => ({ next: () => undefined }),
};

export async function bytesOfFile({ bytes }: ShowFile): Promise<Uint8Array> {
  return ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(await bytes.arrayBuffer());
}

/** The choice that gives each laser a part of its own: the first to track 1, and so on round. */
export const BY_TRACK = 'byTrack';

export function chosenPart(
  choice: Values[string] | undefined,
  { track = 1 }: Values,
  count: number,
): number {
  return choice === undefined || choice === BY_TRACK ? (Number(track) - 1) % count : Number(choice);
}
