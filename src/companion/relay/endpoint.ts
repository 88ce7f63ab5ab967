import type { StreamClock, Target } from '$lib/links/relay/messages';
import type { Access } from './access';

/** The relay's end of a channel: a socket, and what its protocol needs to be safe. */
export interface Endpoint {
  send(bytes: Uint8Array): void;
  start?(): void;
  sendAt?(dueUs: number, bytes: Uint8Array): void;
  /** Nothing while it is stopped. */
  clock?(): StreamClock | undefined;
  /** Ends emission. Returns whether there was any. The watchdog calls it too. */
  stop?(): boolean;
  /** Stops first. Resolves once the last bytes have left. */
  close(): Promise<void>;
}

export interface EndpointContext {
  access: Access;
  receive(bytes: Uint8Array): void;
  /** The other side has closed, or the socket has failed. */
  end(reason?: string): void;
}

/** Rejects, with words for the user, if the target is not allowed or cannot be reached. */
export type OpenEndpoint = (target: Target, context: EndpointContext) => Promise<Endpoint>;
