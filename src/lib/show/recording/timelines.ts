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

/** Each recording has its list of messages. */
export interface Timelines {
  recordings: Recording[];
  lists: Listed[][];
}
