import type { Parameters, Values } from '../picture/parameters';
import type { Points } from '../picture/points';
import type { Recording } from '../recording/recording';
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
  bytes: Uint8Array;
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
}

/** One run through a source. It reads its values anew each time, so they can change while it plays. */
export interface Playing {
  /** Nothing while it is dark. Time counts from its start, and never runs back. */
  next(timeUs: number, values: Values, pointsPerS: number): Scan | undefined;
}

/** What is needed to play a programme, once it has been read or loaded. */
export interface Source {
  title: string;
  parameters: Parameters;
  warnings?: string[];
  isMoving(values: Values): boolean;
  /** How long its longest frame takes to scan, for a source whose frames differ in length. */
  longestFrameUs?(pointsPerS: number): number;
  start(): Playing;
  levels?(timeUs: number, values: Values): Uint8Array;
  sound?(fromUs: number, count: number, values: Values): Stereo;
  /** For an export: its frames, or the recording that it is. A generator runs for `seconds`. */
  contents(values: Values, seconds: number): { frames: Points[]; frameUs?: number } | Recording;
}
