import { concatBytes } from '$lib/bytes/bytes';
import { attach, type Attached, type Link } from '../link';
import { openWebSocket, openWebTransport, type Door } from './doors';
import { encodeMessage, HEARTBEAT_MS, messageReader, VERSION } from './messages';
import type { Message, StreamClock, Target } from './messages';
import { pair, type RelayAddress } from './pairing';

export interface ChannelListener {
  onBytes(bytes: Uint8Array): void;
  /** The relay has disarmed the channel by itself, for the `halts`th time. */
  onHalt?(reason: string, halts: number): void;
  /** The relay has obeyed a `disarm`. */
  onDisarmed?(): void;
  onClock?(clock: StreamClock): void;
  onEnd(cause?: Error): void;
}

/** One socket at the relay. */
export interface Channel {
  send(bytes: Uint8Array): void;
  /** Only for a person's own act. `key` names the laser, which only one page can have armed. */
  arm(halts: number, key: string): void;
  disarm(): void;
  /** Sets the time that `sendAt` counts from. It does nothing unless the channel is armed. */
  start(): void;
  sendAt(dueUs: number, bytes: Uint8Array): void;
  /** Drops what is queued, and blanks. */
  stop(): void;
  close(): void;
}

interface Waiting {
  resolve(): void;
  reject(cause: Error): void;
}

/** The greeting waits under this number, as the opening of a channel does under its own. */
const GREETING = -1;

/** A connection to the relay. Run it in a worker: its heartbeat must outlast a busy page. */
export class RelayClient {
  readonly door: Door;
  readonly #link: Attached;
  readonly #channels = new Map<number, ChannelListener>();
  readonly #waiting = new Map<number, Waiting>();
  readonly #heartbeat = setInterval(() => this.#post({ type: 'heartbeat' }), HEARTBEAT_MS);
  #outgoing: Uint8Array[] = [];
  #nextChannel = 0;
  #endCause?: Error;

  constructor(link: Link, door: Door) {
    this.door = door;
    this.#link = attach(link, {
      onBytes: messageReader((message) => this.#take(message)),
      onEnd: (cause) => this.#end(cause),
    });
  }

  get isOpen(): boolean {
    return !this.#endCause;
  }

  greet(ticket: string): Promise<void> {
    return this.#ask(GREETING, { type: 'hello', version: VERSION, ticket });
  }

  async open(target: Target, listener: ChannelListener): Promise<Channel> {
    const channel = this.#nextChannel++ & 0xffff;
    this.#channels.set(channel, listener);
    await this.#ask(channel, { type: 'open', channel, ...target });
    return {
      send: (bytes) => this.#post({ type: 'data', channel, bytes }),
      arm: (halts, key) => this.#post({ type: 'arm', channel, halts, key }),
      disarm: () => this.#post({ type: 'disarm', channel }),
      start: () => this.#post({ type: 'start', channel }),
      sendAt: (dueUs, bytes) => this.#post({ type: 'timed', channel, dueUs, bytes }),
      stop: () => this.#post({ type: 'stop', channel }),
      close: () => this.#post({ type: 'close', channel }),
    };
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  #ask(key: number, message: Message): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#endCause) throw this.#endCause;
      this.#waiting.set(key, { resolve, reject });
      this.#post(message);
    });
  }

  /** All that one tick posts goes out in one write. */
  #post(message: Message): void {
    if (this.#outgoing.push(encodeMessage(message)) > 1) return;
    queueMicrotask(() => {
      // A failed write ends the link, and that is reported once, from there.
      this.#link.send(concatBytes(this.#outgoing)).catch(() => {});
      this.#outgoing = [];
    });
  }

  #take(message: Message): void {
    const key = 'channel' in message ? message.channel : GREETING;
    const listener = this.#channels.get(key);
    if (message.type === 'data') return listener?.onBytes(message.bytes);
    if (message.type === 'clock') return listener?.onClock?.(message);
    if (message.type === 'halted') return listener?.onHalt?.(message.reason, message.halts);
    if (message.type === 'disarmed') return listener?.onDisarmed?.();
    if (message.type === 'refused') throw new Error(message.reason);
    const waiting = this.#waiting.get(key);
    this.#waiting.delete(key);
    if (message.type !== 'closed') return waiting?.resolve();
    this.#channels.delete(key);
    if (waiting) waiting.reject(new Error(message.reason));
    else listener?.onEnd(message.reason ? new Error(message.reason) : undefined);
  }

  #end(cause?: Error): void {
    this.#endCause = cause ?? new Error('The relay is not connected.');
    clearInterval(this.#heartbeat);
    for (const [key, listener] of this.#channels)
      if (!this.#waiting.has(key)) listener.onEnd(cause);
    for (const { reject } of this.#waiting.values()) reject(this.#endCause);
  }
}

/** Over WebTransport if it works, and over WebSocket if not. */
export async function connectRelay(address: RelayAddress): Promise<RelayClient> {
  const { ticket, quic } = await pair(address);
  const link =
    quic && (await openWebTransport(new URL(address.url).hostname, quic).catch(() => {}));
  const client = link
    ? new RelayClient(link, 'WebTransport')
    : new RelayClient(await openWebSocket(address.url), 'WebSocket');
  await client.greet(ticket);
  return client;
}
