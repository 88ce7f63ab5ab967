import type { StreamClock } from '$lib/links/relay/messages';
import { COMMAND, decodeScanReply, groupOf, HEADER_BYTES } from '../idn/hello';
import { isRealtime, packetOf, shutdownIn } from '../idn/hello';
import { StreamReader } from '../idn/stream-reader';
import { blackoutOf } from './blackout';

const FURTHEST_AHEAD_US = 2e6;
const MOST_QUEUED = 10_000;
/** About what a projector's own buffer can hide. */
const UNDERRUN_MS = 20;
/** A packet that is later than this is dropped. */
export const LATEST_MS = 50;
/** After a hold-up, a Stop may be waiting to be read. This is the time that it is given. */
const LISTEN_MS = 10;
const STATUS_MS = 100;

/**
 * The last step before a projector's socket. It sends each packet when it is due, and it follows
 * what it sends, so it can end any stream safely by itself and needs nothing from a page that has died.
 *
 *   disarmed ── arm ──► armed ── start ──► running ── stop ──► armed
 *      ▲──────────── disarm, or a halt: the watchdog, or the projector's own shutdown
 */
export class PacedSender {
  readonly #transmit: (packet: Uint8Array) => void;
  readonly #onHalt: (reason: string, halts: number) => void;
  /** Runs while it is armed, and asks the projector for its status. */
  #statusTimer?: ReturnType<typeof setInterval>;
  #shutdown?: string;
  #halts = 0;
  #queue: { dueMs: number; packet: Uint8Array }[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  /** Undefined while stopped: packets that are still on their way are then dropped. */
  #originMs?: number;
  #sent?: StreamReader;
  #sequence = 0;
  #group = 0;
  #run = 0;
  #underruns = 0;
  #isBehind = false;

  constructor(
    transmit: (packet: Uint8Array) => void,
    onHalt: (reason: string, halts: number) => void = () => {},
  ) {
    this.#transmit = transmit;
    this.#onHalt = onHalt;
  }

  get isArmed(): boolean {
    return this.#statusTimer !== undefined;
  }

  /** `halts` is how many the page has heard of. An order that is older than the last is void. */
  arm(halts: number): void {
    if (halts !== this.#halts) return;
    if (this.#shutdown) return this.halt(this.#shutdown);
    this.#statusTimer ??= setInterval(() => this.#transmit(packetOf(COMMAND.scan)), STATUS_MS);
  }

  disarm(): void {
    this.stop();
    this.#statusTimer = void clearInterval(this.#statusTimer);
  }

  /** Disarms against the page's will, and tells it so. */
  halt(reason: string): void {
    this.disarm();
    this.#onHalt(reason, ++this.#halts);
  }

  /** Give it all that the projector sends. */
  hear(packet: Uint8Array): void {
    const unit = packet[0] === COMMAND.scanReply && decodeScanReply(packet.subarray(HEADER_BYTES));
    if (!unit) return;
    this.#shutdown = shutdownIn(unit.status);
    if (this.#shutdown && this.isArmed)
      this.halt(`${this.#shutdown} Arm it again when it is ready.`);
  }

  /** For scans, pings and an abort. Nothing that can light the projector gets round the queue. */
  send(packet: Uint8Array): void {
    if (packet.length < HEADER_BYTES) return;
    if (!isRealtime(packet)) return this.#transmit(packet);
    if (packet[0] !== COMMAND.abort) return;
    if (!this.#sent) this.#group = groupOf(packet);
    this.#blackOut();
    this.#emit(packetOf(COMMAND.abort, 0, [], this.#group));
  }

  start(): void {
    this.stop();
    if (this.isArmed) this.#originMs = performance.now();
    this.#run++;
    [this.#underruns, this.#isBehind] = [0, false];
  }

  sendAt(dueUs: number, packet: Uint8Array): void {
    if (this.#originMs === undefined || packet.length < HEADER_BYTES) return;
    const dueMs = this.#originMs + dueUs / 1000;
    const isNear = (dueMs - performance.now()) * 1000 <= FURTHEST_AHEAD_US;
    if (!isNear || this.#queue.length >= MOST_QUEUED) {
      throw new Error('The stream is too far ahead of its time.');
    }
    // Never at once: a Stop that came in the same bytes goes first.
    if (this.#queue.push({ dueMs, packet }) === 1) this.#wait(0);
  }

  clock(): StreamClock | undefined {
    if (this.#originMs === undefined) return undefined;
    return {
      run: this.#run,
      timeUs: (performance.now() - this.#originMs) * 1000,
      underruns: this.#underruns,
    };
  }

  /** Drops what is queued, blanks and closes. It stays armed. */
  stop(): void {
    if (this.#blackOut()) this.#emit(packetOf(COMMAND.close, 0, [], this.#group));
  }

  #wait(waitMs: number): void {
    this.#timer = setTimeout(() => this.#sendDue(), waitMs);
  }

  #sendDue(): void {
    while (this.#queue.length > 0) {
      const { dueMs, packet } = this.#queue[0];
      const lateMs = performance.now() - dueMs;
      if (lateMs < 0) return this.#wait(-lateMs);
      const wasBehind = this.#isBehind;
      this.#isBehind = lateMs > UNDERRUN_MS;
      if (this.#isBehind && !wasBehind) {
        this.#underruns++;
        return this.#wait(LISTEN_MS);
      }
      this.#queue.shift();
      if (lateMs > LATEST_MS) continue;
      this.#group = groupOf(packet);
      this.#emit(packet);
      this.#sent ??= new StreamReader({ onFault() {}, onChunk() {} });
      this.#sent.take(packet.subarray(HEADER_BYTES));
    }
  }

  #emit(packet: Uint8Array): void {
    packet[2] = this.#sequence >> 8;
    packet[3] = this.#sequence++;
    this.#transmit(packet);
  }

  /** Returns whether anything had been sent. */
  #blackOut(): boolean {
    const sent = this.#sent;
    clearTimeout(this.#timer);
    this.#queue = [];
    this.#originMs = this.#sent = undefined;
    for (const message of sent ? blackoutOf(sent) : []) {
      this.#emit(packetOf(COMMAND.message, 0, message, this.#group));
    }
    return sent !== undefined;
  }
}
