// Finds the bus among a capture's channels by trying them: only the right choice gives sound words.
import { AXES } from '../forward/axes';
import { XY2_BITS, type Bus } from '../forward/words';
import { changesAlike, CHANGES_TRIED, disagreementsOf, edgeCounts, isOpposite } from './channels';
import { clockIn, FAULT, type Frames, type Lines } from './decode';
import type { Signals } from './signals';
import { isNamedNegative, roleOf, UNUSED, type Wiring } from './wiring';

const CLOCKS_TRIED = 4;
/** A channel whose words are so sound is an axis. */
const SOUND_ENOUGH = 0.6;
/** Any line that is mostly low gives, inverted, sound words half the time. */
const SOUND_INVERTED = 0.8;
/** The worth of a word that begins as it should and has the wrong parity. */
const WRONG_PARITY = 0.7;
/** Of two choices that read alike, the one with fewer inverted lines wins. */
const COST_OF_INVERTING = 0.98;

const isNamedAxis = (name: string): boolean => AXES.some((axis) => axis === roleOf(name));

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
    // A line that is mostly high passes for commands whenever it does not pass for positions.
    if (bits === XY2_BITS && word.kind === 'command') continue;
    // An axis whose parity is always wrong must still be found, if its words begin as they should.
    sound += word.isSound ? 1 : word.kind === 'position' && word.width !== 18 ? WRONG_PARITY : 0;
  }
  return sound / Math.max(1, frames.count);
}

/** Channels that are named for an axis get it. The others take what is left, in order. */
function axesOf(data: number[], names: string[]): number[] {
  const named = AXES.map((axis) => data.find((channel) => roleOf(names[channel]) === axis));
  const others = data.filter((channel) => !roleOf(names[channel]));
  return named.map((channel) => channel ?? others.shift() ?? UNUSED);
}

interface Trial {
  channel: number;
  isInverted: boolean;
  sound: number;
  score: number;
}

/** Undefined if nothing is framed under this SYNC. */
function trialOf(
  signals: Signals,
  lines: Lines,
  channel: number,
  isInverted: boolean,
): Trial | undefined {
  const inverted = isInverted ? [...lines.inverted, channel] : lines.inverted;
  const end = Math.min(signals.count, CHANGES_TRIED);
  const frames = clockIn(signals, { ...lines, inverted }, [channel], end);
  if (!frames.bits.some((bits) => bits >= XY2_BITS && bits <= 32)) return undefined;
  const faults = frames.faults.subarray(0, frames.count);
  const share = (fault: number): number =>
    faults.filter((each) => each & fault).length / faults.length;
  const sound = soundness(frames, 0);
  const framed = 1 - share(FAULT.frameLength);
  const score = framed * (0.5 + sound) * (1 - share(FAULT.unsteadyData) / 2);
  return { channel, isInverted, sound, score: score * (isInverted ? COST_OF_INVERTING : 1) };
}

/**
 * An inverted 18-bit word can look like a 16-bit one with the wrong parity. If all of them do, they
 * are reported as that: inverting could hide a fault.
 */
function trialsOf(signals: Signals, lines: Lines, candidates: number[]): Trial[] {
  const trials: Trial[] = [];
  for (const channel of candidates) {
    const upright = trialOf(signals, lines, channel, false);
    if (!upright) break;
    const isNegative = isNamedNegative(signals.names[channel]);
    const mayInvert = isNegative || upright.sound < WRONG_PARITY - 1e-9;
    const inverted = mayInvert ? trialOf(signals, lines, channel, true) : undefined;
    const isBetter = inverted && inverted.sound > Math.max(SOUND_INVERTED, upright.sound);
    trials.push(isBetter ? inverted : upright);
  }
  return trials;
}

function bestLines(signals: Signals): { lines: Lines; trials: Trial[] } | undefined {
  const { names } = signals;
  const edges = edgeCounts(signals);
  const active = names.flatMap((_, channel) => (edges[channel] > 0 ? [channel] : []));
  const clocks = active.toSorted((a, b) => edges[b] - edges[a]).slice(0, CLOCKS_TRIED);
  let [best, bestScore]: [ReturnType<typeof bestLines>, number] = [undefined, 0];
  for (const clock of clocks) {
    for (const sync of active.filter((channel) => channel !== clock)) {
      const isOf = (line: number, channel: number): boolean =>
        channel === line ||
        (!isNamedAxis(names[channel]) &&
          changesAlike(edges, line, channel) &&
          isOpposite(signals, line, channel));
      const candidates = active.filter((channel) => !isOf(clock, channel) && !isOf(sync, channel));
      const hints =
        Number(roleOf(names[clock]) === 'clock') + Number(roleOf(names[sync]) === 'sync');
      for (const inverted of [[], [clock], [sync], [clock, sync]]) {
        const upright = [clock, sync].filter(
          (channel) => inverted.includes(channel) === isNamedNegative(names[channel]),
        );
        const weight =
          (1 + hints / 10) * COST_OF_INVERTING ** (2 - upright.length + inverted.length / 2);
        for (const bus of ['xy3', 'xy2'] satisfies Bus[]) {
          const lines = { bus, clock, sync, inverted };
          const trials = trialsOf(signals, lines, candidates);
          const score = weight * Math.max(0, ...trials.map((trial) => trial.score));
          if (score > bestScore) [best, bestScore] = [{ lines, trials }, score];
        }
      }
    }
  }
  return best;
}

export function detectWiring(signals: Signals): Wiring {
  const { names } = signals;
  const found = bestLines(signals);
  if (!found) {
    const axes = AXES.map((_, i) => (i === 0 && names.length > 2 ? 2 : UNUSED));
    return { bus: 'xy3', clock: 0, sync: 1, axes, isSigned: false, inverted: [] };
  }
  const { lines, trials } = found;
  const data = trials.filter(
    ({ channel, sound }) => sound > SOUND_ENOUGH || isNamedAxis(names[channel]),
  );
  const isOtherLeg = (trial: Trial): boolean =>
    (trial.isInverted || isNamedNegative(names[trial.channel])) &&
    data.some(
      ({ channel, isInverted }) =>
        channel !== trial.channel &&
        !isInverted &&
        !isNamedNegative(names[channel]) &&
        disagreementsOf(signals, lines, [channel, trial.channel]) !== undefined,
    );
  // Where every word is faulty, the faults are what the user came for.
  const chosen = data.length > 0 ? data.filter((trial) => !isOtherLeg(trial)) : trials.slice(0, 1);
  const axes = axesOf(
    chosen.map(({ channel }) => channel),
    names,
  );
  const turned = chosen.filter(({ channel, isInverted }) => isInverted && axes.includes(channel));
  const inverted = [...lines.inverted, ...turned.map(({ channel }) => channel)];
  return { ...lines, axes, isSigned: false, inverted };
}
