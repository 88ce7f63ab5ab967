import type { Seal } from './checksum-forms';
import type { Cutter } from './framer';
import type { Given } from './inputs';

/**
 * What a request does, which decides how the queue treats it.
 *
 *   effect         retried   needs
 *   read           yes
 *   readOnce       no
 *   safer          yes                                  it can only turn something off
 *   write          yes       arming, or a safe device
 *   once           no        arming, or a safe device
 *   erases         no        the same, and confirmation
 *   emits, moves   no        arming
 */
export type Effect =
  'read' | 'readOnce' | 'safer' | 'write' | 'once' | 'erases' | 'emits' | 'moves';

export type Direction = 'sent' | 'received';

export interface Field {
  label: string;
  value: string;
  /** Its bytes in the frame. */
  offset: number;
  length: number;
}

export interface Description {
  summary: string;
  fields: Field[];
}

/** How a typed command becomes a frame. */
export interface RawCommand {
  /** What to type, such as "The command, then its data". */
  hint: string;
  /** A harmless one, in hex. */
  example: string;
  /** Adds framing and checksum. Throws, naming the cause, if the bytes cannot be a command. */
  frame(body: Uint8Array): Uint8Array;
}

/** The rules of a device's line. Every function here takes whole frames, as they are on the wire. */
export interface Protocol {
  /** The pause that the device needs before each request. */
  gapMs: number;
  /** A shorter pause for Stop, if the device allows one. */
  urgentGapMs?: number;
  /** How long Stop waits for a reply before its next frame goes. Without it, 150 ms. */
  urgentWaitMs?: number;
  /** For a device with a small buffer: a request goes out in pieces, with pauses between. */
  burst?: { bytes: number; gapMs: number };
  /** Until a reply begins. The time that bytes take on a slow line is added. */
  timeoutMs: number;
  /** Cuts what the device sends. */
  cut: Cutter;
  /** Judged from the bytes, so that no caller can pass a hazard off as a read. */
  effect(request: Uint8Array): Effect;
  answers(reply: Uint8Array, request: Uint8Array): boolean;
  /** Without it, every request gets a reply. */
  expectsReply?(request: Uint8Array): boolean;
  /** Whether an unprompted frame is everyday traffic, which the log treats as it does polling. */
  isRoutine?(frame: Uint8Array): boolean;
  /** For the traffic log. It is given damaged frames too. `request` is the one that a reply answers. */
  describe(frame: Uint8Array, direction: Direction, request?: Uint8Array): Description;
  raw?: RawCommand;
  /** Whether the log shows frames as text and not as hex. */
  isText?: boolean;
  /** Its checksums, each of which becomes a switch. Without them, the last byte is taken for one. */
  seals?: readonly Seal[];
  /** For a network, where a reply may be the very bytes of its request. */
  cannotEcho?: boolean;
  /** The form that is chosen for each checksum. `configured` sets it. */
  forms?: Given;
}
