import type { Coding } from '../idn/chunk';
import type { Recording } from './recording';

/** A message of a file, or a packet of a capture. */
export interface Listed {
  bytes: Uint8Array;
  offset: number;
  timeUs: number;
  coding?: Coding;
  /** Who sent it to whom. */
  way?: string;
}

/** Of one file. Each takes most of a kilobyte of heap, whatever its size. */
export const MOST_LISTED = 500_000;

/** Each recording has its list of messages. */
export interface Timelines {
  recordings: Recording[];
  lists: Listed[][];
}
