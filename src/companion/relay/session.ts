import { encodeMessage, messageReader, VERSION, WATCHDOG_MS } from '$lib/links/relay/messages';
import type { Message, Target } from '$lib/links/relay/messages';
import { messageOf } from '$lib/text/errors';
import type { Access } from './access';
import type { Emitter, Endpoint, OpenEndpoint } from './endpoint';

/** The page's end, through either door. */
export interface Peer {
  send(bytes: Uint8Array): void;
  close(): void;
}

const GREETING_MS = 5000;
const MOST_CHANNELS = 256;
const HEARTBEATS_PER_CLOCK = 5;
const SILENCE = `The page fell silent for ${WATCHDOG_MS} ms, or the relay was held up, so the projector was blanked. Arm it again.`;
const TAKEN = 'Another page has this projector armed. Press Stop there first.';

/** The relay's core: one page, and the channels that it has opened. */
export class Session {
  readonly #peer: Peer;
  readonly #access: Access;
  readonly #kinds: ReadonlyMap<string, OpenEndpoint>;
  /** Shared by all sessions: who last armed each laser. */
  readonly #owners: Map<string, Emitter>;
  /** Undefined while a channel is opening. */
  readonly #channels = new Map<number, Endpoint | undefined>();
  readonly #read = messageReader((message) => this.#take(message));
  #timer = setTimeout(() => this.#refuse('No greeting came.'), GREETING_MS);
  #heartbeats = 0;
  /** When the watchdog bites. Never, once it has. */
  #bitesAtMs = Infinity;
  #isPaired = false;
  #isEnded = false;

  constructor(
    peer: Peer,
    access: Access,
    kinds: ReadonlyMap<string, OpenEndpoint>,
    owners: Map<string, Emitter>,
  ) {
    this.#owners = owners;
    this.#peer = peer;
    this.#access = access;
    this.#kinds = kinds;
  }

  receive(bytes: Uint8Array): void {
    try {
      // If the relay itself was held up, these words are as old as that, and its timer is late.
      if (performance.now() > this.#bitesAtMs) this.#bite();
      if (!this.#isEnded) this.#read(bytes);
      if (this.#isPaired && !this.#isEnded) this.#windWatchdog();
    } catch (thrown) {
      this.#refuse(messageOf(thrown));
    }
  }

  /** Blanks and closes everything. */
  async end(): Promise<void> {
    if (this.#isEnded) return;
    this.#isEnded = true;
    clearTimeout(this.#timer);
    this.#peer.close();
    await Promise.all([...this.#channels.keys()].map((channel) => this.#close(channel)));
  }

  #post(message: Message): void {
    if (!this.#isEnded) this.#peer.send(encodeMessage(message));
  }

  #refuse(reason: string): void {
    this.#post({ type: 'refused', reason });
    void this.end();
  }

  #take(message: Message): void {
    if (!this.#isPaired) return this.#greet(message);
    const endpoint = 'channel' in message ? this.#channels.get(message.channel) : undefined;
    switch (message.type) {
      case 'heartbeat':
        if (++this.#heartbeats % HEARTBEATS_PER_CLOCK === 0) this.#tellClocks();
        return;
      case 'open':
        return this.#open(message.channel, message);
      case 'data':
        return endpoint?.send(message.bytes);
      case 'arm':
        return endpoint?.emitter && this.#arm(endpoint.emitter, message.key, message.halts);
      case 'disarm':
        endpoint?.emitter?.disarm();
        return this.#post({ type: 'disarmed', channel: message.channel });
      case 'start':
        return endpoint?.emitter?.start();
      case 'timed':
        return endpoint?.emitter?.sendAt(message.dueUs, message.bytes);
      case 'stop':
        return endpoint?.emitter?.stop();
      case 'close':
        return void this.#close(message.channel);
      default:
        throw new Error(`The relay does not take "${message.type}" here.`);
    }
  }

  #greet(message: Message): void {
    if (message.type === 'heartbeat') return;
    if (message.type !== 'hello' || !this.#access.redeem(message.ticket)) {
      throw new Error('The page has not paired with this relay.');
    }
    if (message.version !== VERSION) {
      throw new Error(
        `The page speaks relay version ${message.version}, the relay ${VERSION}. Update the older one.`,
      );
    }
    this.#isPaired = true;
    this.#post({ type: 'welcome' });
  }

  #arm(emitter: Emitter, key: string, halts: number): void {
    for (const [known, owner] of this.#owners) if (!owner.isArmed) this.#owners.delete(known);
    if ((this.#owners.get(key) ?? emitter) !== emitter) return emitter.halt(TAKEN);
    this.#owners.set(key, emitter);
    emitter.arm(halts);
  }

  /** A closed tab can go unnoticed by QUIC for half a minute, so only what the page says counts. */
  #windWatchdog(): void {
    this.#bitesAtMs = performance.now() + WATCHDOG_MS;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#bite(), WATCHDOG_MS);
  }

  /** Also those that are disarmed, so that an order to arm that is still on its way is void. */
  #bite(): void {
    this.#bitesAtMs = Infinity;
    for (const endpoint of this.#channels.values()) endpoint?.emitter?.halt(SILENCE);
  }

  #tellClocks(): void {
    for (const [channel, endpoint] of this.#channels) {
      const clock = endpoint?.emitter?.clock();
      if (clock) this.#post({ type: 'clock', channel, ...clock });
    }
  }

  #open(channel: number, target: Target): void {
    if (this.#channels.has(channel)) throw new Error(`Channel ${channel} is already open.`);
    const open = this.#kinds.get(target.kind);
    if (!open || this.#channels.size >= MOST_CHANNELS) {
      const reason = open
        ? 'Too many channels are open.'
        : `This relay has no "${target.kind}". Update it.`;
      return this.#post({ type: 'closed', channel, reason });
    }
    this.#channels.set(channel, undefined);
    open(target, {
      access: this.#access,
      receive: (bytes) => this.#post({ type: 'data', channel, bytes }),
      halted: (reason, halts) => this.#post({ type: 'halted', channel, reason, halts }),
      end: (reason) => void this.#close(channel, reason),
    }).then(
      (endpoint) => {
        if (!this.#channels.has(channel)) return void endpoint.close();
        this.#channels.set(channel, endpoint);
        this.#post({ type: 'opened', channel });
      },
      (thrown: unknown) => this.#close(channel, messageOf(thrown)),
    );
  }

  async #close(channel: number, reason?: string): Promise<void> {
    const endpoint = this.#channels.get(channel);
    if (this.#channels.delete(channel)) this.#post({ type: 'closed', channel, reason });
    await endpoint?.close();
  }
}
