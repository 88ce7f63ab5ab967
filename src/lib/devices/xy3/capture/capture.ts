import { countFindings, type FindingLog } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { AXES } from '../forward/axes';
import { BUS_NAMES } from '../forward/words';
import { accountForChannels } from './channels';
import { channelsOf, clockIn, FAULT, type Fault, type Frames } from './decode';
import { detectWiring } from './detect';
import { markOddWords } from './odd-words';
import { readSaleae } from './saleae';
import { RULES, Signals } from './signals';
import { isSigrok, readSigrok } from './sigrok';
import { isVcd, readVcd } from './vcd';
import { storedWiring, UNUSED, type Wiring } from './wiring';

export interface Capture {
  /** Names it among the stored wirings. */
  key: string;
  signals: Signals;
  wiring: Wiring;
  isAssigned: boolean;
  /** The name of each column of `frames.words`. */
  axes: string[];
  frames: Frames;
  /** For each axis, the words whose parity is wrong. */
  parityErrors: number[];
  /** The usual time from one frame to the next, or NaN. */
  periodS: number;
}

const FAULTS = Object.keys(FAULT) as Fault[];
const ADVICE: Record<Fault, string> = {
  oddWord: 'Parity cannot see a flip in the first bits, so it gives no position. Check the line.',
  parity: 'Check the line, its polarity and termination, and how the sender counts parity.',
  frameLength: 'Clock pulses or a SYNC edge were lost or added.',
  unknownWord: 'Check the wiring, and that the line is not inverted.',
  unsteadyData: 'Check the clock polarity, or sample faster.',
  clockGlitch: 'Look for ringing on the clock line.',
  framePeriod: 'The sender paused, or frames were lost.',
};

export const faultsOf = (frames: Frames, frame: number): Fault[] =>
  FAULTS.filter((fault) => frames.faults[frame] & FAULT[fault]);

export const timeOf = ({ signals, frames }: Capture, frame: number): number =>
  signals.timesS[frames.changes[frame]];

const microseconds = (seconds: number): string => `${Number((seconds * 1e6).toFixed(3))} µs`;

export function describeFault(capture: Capture, frame: number, fault: Fault): string {
  const { frames, axes, wiring, periodS } = capture;
  const which = (isAtFault: (column: number) => boolean): string =>
    axes.filter((_, i) => isAtFault(i)).join(' ');
  switch (fault) {
    case 'parity':
      return `Wrong parity on ${which((i) => frames.word(frame, i)?.isSound === false)}`;
    case 'unknownWord':
      return `Unknown kind of word on ${which((i) => frames.word(frame, i)?.kind === 'unknown')}`;
    case 'oddWord':
      return `A word of another type than its neighbours on ${which((i) => frames.isOdd(frame, i))}`;
    case 'frameLength':
      return `${frames.bits[frame]} bits, not ${wiring.bus === 'xy2' ? 20 : 'the 24 or 32 that its first bit calls for'}`;
    case 'unsteadyData':
      return 'Data changed as the clock fell';
    case 'clockGlitch':
      return `A clock period of only ${microseconds(frames.shortestS[frame])}`;
    case 'framePeriod':
      return `${microseconds(timeOf(capture, frame) - timeOf(capture, frame - 1))} after the frame before, not ${microseconds(periodS)}`;
  }
}

function median(values: Float64Array): number {
  return values.toSorted()[(values.length - 1) >> 1] ?? NaN;
}

/** Timing is judged against the capture's own, with room for its sampling. */
function markTiming(capture: Capture, findings: FindingLog): void {
  const { frames, signals } = capture;
  const periodsS = new Float64Array(Math.max(0, frames.count - 1)).map(
    (_, i) => timeOf(capture, i + 1) - timeOf(capture, i),
  );
  const periodS = (capture.periodS = median(periodsS));
  const bitS = median(frames.shortestS.subarray(0, frames.count));
  const slackS = 0.05 * periodS + 2 / (signals.sampleRateHz ?? Infinity);
  for (let frame = 0; frame < frames.count; frame++) {
    if (frames.shortestS[frame] < 0.49 * bitS) frames.faults[frame] |= FAULT.clockGlitch;
    if (Math.abs(periodsS[frame - 1] - periodS) > slackS) frames.faults[frame] |= FAULT.framePeriod;
  }
  if (bitS * (signals.sampleRateHz ?? Infinity) < 2.5) {
    findings.add(
      RULES.lowSampleRate,
      { offset: 0 },
      'There are only two samples to a clock period, so a short fault could be missed. Sample at four times the clock or more.',
    );
  }
}

function markWords({ frames, parityErrors }: Capture): void {
  for (let frame = 0; frame < frames.count; frame++) {
    for (let column = 0; column < parityErrors.length; column++) {
      const word = frames.word(frame, column);
      if (word?.kind === 'unknown') frames.faults[frame] |= FAULT.unknownWord;
      if (word?.isSound !== false) continue;
      frames.faults[frame] |= FAULT.parity;
      parityErrors[column]++;
    }
  }
}

export function readCapture(file: InputFile, context: ReadContext): Capture {
  const { findings, progress, settings } = context;
  const signals = new Signals(findings);
  if (isSigrok(file.bytes)) readSigrok(file.bytes, signals, context);
  else if (isVcd(file.head)) readVcd(file.text, signals, context);
  else readSaleae(file, signals, context);

  const key = JSON.stringify([file.name, ...signals.names]);
  const assigned = storedWiring(settings, key);
  const wiring = assigned ?? detectWiring(signals);
  const axes = AXES.filter((_, i) => wiring.axes[i] !== UNUSED);
  const frames = clockIn(signals, wiring, channelsOf(wiring));
  progress(0.8);
  const parityErrors = axes.map(() => 0);
  const capture = {
    key,
    signals,
    wiring,
    isAssigned: !!assigned,
    axes,
    frames,
    parityErrors,
    periodS: NaN,
  };
  markWords(capture);
  for (const [frame, column] of markOddWords(frames)) {
    const message = (): string =>
      `From frame ${frame + 1}, ${axes[column]} has ${frames.word(frame, column)?.width} bits. If the sender did not switch, the first bit of these words or of those before is wrong, and so are their positions.`;
    findings.add(RULES.widthChange, signals.placeOf(frames.changes[frame]), message);
  }
  markTiming(capture, findings);
  if (frames.count > 0) accountForChannels(capture, frames.count, findings);

  let hasWhole = false;
  for (let frame = 0; frame < frames.count; frame++) {
    hasWhole ||= frames.isWhole(frame);
    for (const fault of frames.faults[frame] ? faultsOf(frames, frame) : []) {
      const message = (): string =>
        `Frame ${frame + 1}, at ${microseconds(timeOf(capture, frame))}: ${describeFault(capture, frame, fault)}. ${ADVICE[fault]}`;
      findings.add(RULES[fault], signals.placeOf(frames.changes[frame]), message);
    }
  }
  if (!hasWhole && signals.count > 0) {
    findings.add(
      RULES.noFrames,
      signals.placeOf(0),
      `No whole ${BUS_NAMES.xy3} or ${BUS_NAMES.xy2} frame was found. Assign the clock, sync and axes, and check that the sample rate is over twice the clock.`,
    );
  } else if (!hasWhole && countFindings(findings.list(), 'error') === 0) {
    findings.add(RULES.noFrames, { offset: 0 }, 'The capture holds no samples. Capture again.');
  }
  return capture;
}
