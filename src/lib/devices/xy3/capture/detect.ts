// Finds the bus among a capture's channels by trying them: only the right choice gives sound words.
import { AXES } from '../forward/axes';
import { XY2_BITS, type Bus } from '../forward/words';
import { clockIn, FAULT, type Frames } from './decode';
import type { Signals } from './signals';
import { roleOf, UNUSED, type Wiring } from './wiring';

const CHANGES_TRIED = 6000;
const CLOCKS_TRIED = 3;

function edgeCounts({ names, levels, count }: Signals): number[] {
  const edges = names.map(() => 0);
  for (let i = 1; i < count; i++) {
    for (let changed = levels[i] ^ levels[i - 1]; changed !== 0; changed &= changed - 1) {
      edges[31 - Math.clz32(changed & -changed)]++;
    }
  }
  return edges;
}

/** The share of frames in which a channel carries a sound word. A line that idles carries none. */
function soundness(frames: Frames, column: number): number {
  let sound = 0;
  for (let frame = 0; frame < frames.count; frame++) {
    const [word, raw, bits] = [
      frames.word(frame, column),
      frames.words[column][frame],
      frames.bits[frame],
    ];
    const hasItsLength = bits === XY2_BITS || raw >>> (bits - 1) === Number(bits === 32);
    const isIdle = raw === 0 || raw === 2 ** bits - 1;
    if (!word || word.kind === 'unknown' || !hasItsLength || isIdle) continue;
    // An axis whose parity is always wrong must still be found, if its words begin as they should.
    sound += word.isSound ? 1 : word.kind === 'position' && word.width !== 18 ? 0.7 : 0;
  }
  return sound / Math.max(1, frames.count);
}

/** Channels that are named for an axis get it. The others take what is left, in order. */
function axesOf(data: number[], names: string[]): number[] {
  const named = AXES.map((axis) => data.find((channel) => roleOf(names[channel]) === axis));
  const others = data.filter((channel) => !roleOf(names[channel]));
  return named.map((channel) => channel ?? others.shift() ?? UNUSED);
}

function tried(
  signals: Signals,
  lines: Pick<Wiring, 'bus' | 'clock' | 'sync'>,
  candidates: number[],
): [score: number, wiring: Wiring] {
  const { names, count } = signals;
  const roleAt = (channel: number): string | undefined => roleOf(names[channel]);
  const data: number[] = [];
  let score = 0;
  for (const channel of candidates) {
    const frames = clockIn(signals, lines, [channel], Math.min(count, CHANGES_TRIED));
    const faults = frames.faults.subarray(0, frames.count);
    const share = (fault: number): number =>
      faults.filter((each) => each & fault).length / faults.length;
    // If the channel is not even framed under this SYNC, the others will not be.
    if (frames.count === 0 || !frames.bits.some((bits) => bits >= XY2_BITS && bits <= 32)) break;
    const sound = soundness(frames, 0);
    const isNamed = AXES.some((axis) => axis === roleAt(channel));
    if (sound > 0.6 || isNamed) data.push(channel);
    const framed = 1 - share(FAULT.frameLength);
    score = Math.max(score, framed * (0.5 + sound) * (1 - share(FAULT.unsteadyData) / 2));
  }
  const hints = Number(roleAt(lines.clock) === 'clock') + Number(roleAt(lines.sync) === 'sync');
  // Where every word is faulty, the faults are what the user came for.
  const axes = axesOf(data.length > 0 ? data : candidates.slice(0, 1), names);
  return [score * (1 + hints / 10), { ...lines, axes, isSigned: false }];
}

export function detectWiring(signals: Signals): Wiring {
  const edges = edgeCounts(signals);
  const active = signals.names.flatMap((_, channel) => (edges[channel] > 0 ? [channel] : []));
  const clocks = active.toSorted((a, b) => edges[b] - edges[a]).slice(0, CLOCKS_TRIED);
  const axes = AXES.map((_, i) => (i === 0 && signals.names.length > 2 ? 2 : UNUSED));
  let best: [number, Wiring] = [0, { bus: 'xy3', clock: 0, sync: 1, axes, isSigned: false }];
  for (const clock of clocks) {
    for (const sync of active.filter((channel) => channel !== clock)) {
      const candidates = active.filter((channel) => channel !== clock && channel !== sync);
      for (const bus of ['xy3', 'xy2'] satisfies Bus[]) {
        const result = tried(signals, { bus, clock, sync }, candidates);
        if (result[0] > best[0]) best = result;
      }
    }
  }
  return best[1];
}
