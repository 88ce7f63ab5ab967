import type { StreamClock } from '$lib/links/relay/messages';
import { COMMAND, groupOf, HEADER_BYTES, isRealtime, packetOf } from '../idn/hello';
import { StreamReader } from '../idn/stream-reader';
import { blackoutOf } from './blackout';

const FURTHEST_AHEAD_US = 2e6;
const MOST_QUEUED = 10_000;
/** About what a projector's own buffer can hide. */
const UNDERRUN_MS = 20;

/**
 * The last step before a projector's socket. It sends each packet when it is due, and it follows
 * what it sends, so it can end any stream safely by itself and needs nothing from a page that has died.
 */
export class PacedSender {
  readonly #transmit: (packet: Uint8Array) => void;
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

  constructor(transmit: (packet: Uint8Array) => void) {
    this.#transmit = transmit;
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
    this.#originMs = performance.now();
    this.#run++;
    this.#underruns = 0;
  }

  sendAt(dueUs: number, packet: Uint8Array): void {
    if (this.#originMs === undefined || packet.length < HEADER_BYTES) return;
    const dueMs = this.#originMs + dueUs / 1000;
    const isNear = (dueMs - performance.now()) * 1000 <= FURTHEST_AHEAD_US;
    if (!isNear || this.#queue.length >= MOST_QUEUED) {
      throw new Error('The stream is too far ahead of its time.');
    }
    if (this.#queue.push({ dueMs, packet }) === 1) this.#sendDue();
  }

  clock(): StreamClock | undefined {
    if (this.#originMs === undefined) return undefined;
    return {
      run: this.#run,
      timeUs: (performance.now() - this.#originMs) * 1000,
      underruns: this.#underruns,
    };
  }

  /** Drops what is queued, blanks and closes. Returns whether a stream was running. */
  stop(): boolean {
    const wasRunning = this.#originMs !== undefined;
    if (this.#blackOut()) this.#emit(packetOf(COMMAND.close, 0, [], this.#group));
    return wasRunning;
  }

  #sendDue(): void {
    while (this.#queue.length > 0) {
      const { dueMs, packet } = this.#queue[0];
      const waitMs = dueMs - performance.now();
      if (waitMs > 0) return void (this.#timer = setTimeout(() => this.#sendDue(), waitMs));
      this.#queue.shift();
      const isBehind = -waitMs > UNDERRUN_MS;
      if (isBehind && !this.#isBehind) this.#underruns++;
      this.#isBehind = isBehind;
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
