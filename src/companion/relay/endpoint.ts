import type { StreamClock, Target } from '$lib/links/relay/messages';
import type { Access } from './access';

/** What can emit. It takes timed packets, and only while it is armed. */
export interface Emitter {
  readonly isArmed: boolean;
  arm(halts: number): void;
  disarm(): void;
  halt(reason: string): void;
  start(): void;
  sendAt(dueUs: number, bytes: Uint8Array): void;
  /** Nothing while it is stopped. */
  clock(): StreamClock | undefined;
  stop(): void;
}

/** The relay's end of a channel: a socket, and what its protocol needs to be safe. */
export interface Endpoint {
  send(bytes: Uint8Array): void;
  emitter?: Emitter;
  /** Stops first. Resolves once the last bytes have left. */
  close(): Promise<void>;
}

export interface EndpointContext {
  access: Access;
  receive(bytes: Uint8Array): void;
  halted(reason: string, halts: number): void;
  /** The other side has closed, or the socket has failed. */
  end(reason?: string): void;
}

/** Rejects, with words for the user, if the target is not allowed or cannot be reached. */
export type OpenEndpoint = (target: Target, context: EndpointContext) => Promise<Endpoint>;
