import { toHex } from '$lib/bytes/hex';
import { createLink, type Link } from '$lib/links/link';
import { clamp } from '$lib/maths/clamp';
import type { TrafficEntry } from '../traffic';

export interface ReplayState {
  startMs: number;
  endMs: number;
  atMs: number;
  isPlaying: boolean;
  /** What is wrong with the log. */
  warnings: readonly string[];
}

export interface Replay {
  link: Link;
  state(): ReplayState;
  seek(atMs: number, isPlaying: boolean): void;
}

interface Exchange {
  timeMs: number;
  replies: Uint8Array[];
}

const TICK_MS = 50;
/** After a jump, the reports of this long before it are sent again, to bring the panel up to date. */
const LEAD_IN_MS = 2000;

/**
 * A link that acts as the device did in a log. A request gets what the same request got at that
 * point of the log, be it a reply, a damaged one or silence, and unprompted frames come on time.
 */
export function replay(entries: readonly TrafficEntry[], warnings: readonly string[] = []): Replay {
  const exchanges = new Map<string, Exchange[]>();
  const unprompted: TrafficEntry[] = [];
  let open: Exchange | undefined;
  for (const entry of entries) {
    if (entry.direction === 'sent') {
      const key = toHex(entry.bytes);
      if (!exchanges.has(key)) exchanges.set(key, []);
      exchanges.get(key)?.push((open = { timeMs: entry.timeMs, replies: [] }));
    } else if (open && (entry.request || entry.kind !== 'frame')) open.replies.push(entry.bytes);
    else unprompted.push(entry);
  }

  const [startMs = 0, endMs = 0] = [entries[0]?.timeMs, entries.at(-1)?.timeMs];
  let [atMs, isPlaying, next] = [startMs, true, 0];
  // A request may have gone out in pieces, and is known only once it is whole.
  let held = '';
  const { link, receive } = createLink({
    send(bytes) {
      const piece = toHex(bytes);
      const known = exchanges.get(`${held} ${piece}`) ?? exchanges.get(piece);
      const begun = [`${held} ${piece}`, piece].find((start) =>
        [...(known ? [] : exchanges.keys())].some((key) => key.startsWith(start)),
      );
      held = begun ?? '';
      const exchange = known?.findLast(({ timeMs }) => timeMs <= atMs) ?? known?.[0];
      exchange?.replies.forEach(receive);
    },
    close: () => clearInterval(timer),
  });
  const timer = setInterval(() => {
    if (isPlaying) atMs = Math.min(atMs + TICK_MS, endMs);
    if (atMs >= endMs) isPlaying = false;
    while (unprompted[next]?.timeMs <= atMs) receive(unprompted[next++].bytes);
  }, TICK_MS);

  return {
    link,
    state: () => ({ startMs, endMs, atMs, isPlaying, warnings }),
    seek(toMs, plays) {
      [atMs, isPlaying] = [clamp(toMs, startMs, Math.max(startMs, endMs)), plays];
      next = unprompted.findLastIndex(({ timeMs }) => timeMs < atMs - LEAD_IN_MS) + 1;
    },
  };
}
