// Who sends how much to the monitor, and what they sent last.
import type { Coding } from '../idn/chunk';

export interface SenderRates {
  address: string;
  packetsPerS: number;
  pointsPerS: number;
}

export interface HeardMessage {
  /** From 1, in the order of arrival. */
  number: number;
  timeS: number;
  address: string;
  bytes: Uint8Array;
  coding?: Coding;
}

interface Arrival {
  atMs: number;
  points: number;
}

const WINDOW_MS = 2000;
const MOST_SENDERS = 64;
const LISTED = 12;

export class Traffic {
  readonly #startMs = performance.now();
  readonly #senders = new Map<string, { firstMs: number; arrivals: Arrival[] }>();
  #latest: HeardMessage[] = [];
  #count = 0;

  /** `points` are the laser samples that the packet completed. */
  add(address: string, packet: Uint8Array, points: number, coding?: Coding): void {
    const atMs = performance.now();
    if (!this.#senders.has(address)) this.#forgetOld(atMs);
    const sender = this.#senders.get(address) ?? { firstMs: atMs, arrivals: [] };
    if (this.#senders.size < MOST_SENDERS) this.#senders.set(address, sender);
    if (sender.arrivals.push({ atMs, points }) % 4096 === 0) this.#forgetOld(atMs);
    const timeS = (atMs - this.#startMs) / 1000;
    this.#latest = [
      { number: ++this.#count, timeS, address, bytes: packet, coding },
      ...this.#latest.slice(0, LISTED - 1),
    ];
  }

  /** Over the last two seconds. */
  rates(): SenderRates[] {
    const nowMs = performance.now();
    this.#forgetOld(nowMs);
    return Array.from(this.#senders, ([address, { firstMs, arrivals }]) => {
      // For a new sender, the first packet only starts the watch.
      const counted = nowMs - firstMs < WINDOW_MS ? arrivals.slice(1) : arrivals;
      const perS = (count: number): number =>
        (1000 * count) / Math.max(Math.min(nowMs - firstMs, WINDOW_MS), 100);
      const points = counted.reduce((sum, each) => sum + each.points, 0);
      return { address, packetsPerS: perS(counted.length), pointsPerS: perS(points) };
    });
  }

  /** The newest first. */
  messages(): HeardMessage[] {
    return this.#latest.map((message) => ({ ...message, bytes: message.bytes.slice() }));
  }

  #forgetOld(nowMs: number): void {
    for (const [address, sender] of this.#senders) {
      sender.arrivals = sender.arrivals.filter(({ atMs }) => nowMs - atMs < WINDOW_MS);
      if (sender.arrivals.length === 0) this.#senders.delete(address);
    }
  }
}
