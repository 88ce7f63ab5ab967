import { viewOf } from '$lib/bytes/bytes';
import { COMMAND, HEADER_BYTES, isRealtime, packetOf } from '../idn/hello';
import { decodeWave, encodeChannelClose, encodeWave } from '../idn/wave';
import { allocatePoints } from '../points';

/** Longer than the 15 ms slices that OpenIDN plays, of which it drops a last part-filled one. */
const BLACK = { chunks: 2, samples: 40, durationUs: 20_000 };
const FURTHEST_AHEAD_US = 2e6;
const MOST_QUEUED = 10_000;

/**
 * The last step before a projector's socket. It sends each packet when it is due, and it can end a
 * stream safely by itself, so the relay needs nothing from a page that has died.
 */
export class PacedSender {
  readonly #transmit: (packet: Uint8Array) => void;
  #queue: { dueMs: number; packet: Uint8Array }[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  /** Undefined while stopped: packets that are still on their way are then dropped. */
  #originMs?: number;
  #sequence = 0;
  #lastPacket?: Uint8Array;
  #serviceId = 0;

  constructor(transmit: (packet: Uint8Array) => void) {
    this.#transmit = transmit;
  }

  /** For scans and pings. Nothing that can light the projector gets round the queue. */
  send(packet: Uint8Array): void {
    if (packet.length >= HEADER_BYTES && !isRealtime(packet)) this.#transmit(packet);
  }

  start(): void {
    this.stop();
    this.#originMs = performance.now();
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

  /** Drops what is queued, blanks and closes. Returns whether a stream was running. */
  stop(): boolean {
    const wasRunning = this.#originMs !== undefined;
    clearTimeout(this.#timer);
    this.#queue = [];
    this.#originMs = undefined;
    if (this.#lastPacket) this.#blackOut(this.#lastPacket);
    this.#lastPacket = undefined;
    return wasRunning;
  }

  #sendDue(): void {
    while (this.#queue.length > 0) {
      const { dueMs, packet } = this.#queue[0];
      const waitMs = dueMs - performance.now();
      if (waitMs > 0.5) return void (this.#timer = setTimeout(() => this.#sendDue(), waitMs));
      this.#queue.shift();
      if (!this.#lastPacket)
        this.#serviceId = decodeWave(packet.subarray(HEADER_BYTES))?.serviceId ?? 0;
      this.#lastPacket = packet;
      this.#emit(packet);
    }
  }

  #emit(packet: Uint8Array): void {
    viewOf(packet).setUint16(2, this.#sequence++);
    this.#transmit(packet);
  }

  /** Black samples first: an empty message does not blank OpenIDN, and small DACs ignore a close. */
  #blackOut(lastPacket: Uint8Array): void {
    const last = decodeWave(lastPacket.subarray(HEADER_BYTES));
    const points = allocatePoints(BLACK.samples);
    points.x.fill(last?.points.x.at(-1) ?? 0);
    points.y.fill(last?.points.y.at(-1) ?? 0);
    const [serviceId, { durationUs }] = [this.#serviceId, BLACK];
    let timestampUs = last ? last.timestampUs + last.durationUs : 0;
    for (let i = 0; i < BLACK.chunks; i++, timestampUs += durationUs) {
      this.#emit(
        packetOf(COMMAND.message, 0, encodeWave({ timestampUs, durationUs, points, serviceId })),
      );
    }
    this.#emit(packetOf(COMMAND.message, 0, encodeChannelClose(timestampUs, serviceId)));
    this.#emit(packetOf(COMMAND.close));
  }
}
