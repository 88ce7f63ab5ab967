// What a driver takes for granted, how a check can test it, and how the user can overrule it.
import { clockMs, localTime } from './clock';
import type { Given, Input } from './inputs';
import type { Value } from './settings';

/** The user's choice between an assumption, which is its initial value, and the alternatives. */
export interface Switch extends Input {
  choices: Record<string, string>;
  initial: string;
  /** By choice: the check that it gives up. Values are then marked, and nothing is known to be safe. */
  relaxes?: Record<string, string>;
  /** It changes how the signs of activity are read, so "Safe" and "Stopped" name it. */
  decidesCondition?: boolean;
  /** It can decide whether the device is identified, so the search tries it. */
  isSearched?: boolean;
}

export type Switches = Record<string, Switch>;

/** What a check has seen. */
export interface Evidence {
  /** Of a row that was answered. */
  value(id: string): Value | undefined;
  /** Of a row, or of one of the driver's `otherReads`. */
  outcome(id: string): ReadOutcome | undefined;
  /** Every sound frame that came, with the request that it answers. */
  frames: readonly { frame: Uint8Array; request?: Uint8Array }[];
  options: Given;
}

export type ReadOutcome = 'answered' | 'refused' | 'silent' | 'implausible';

export interface Judgement {
  verdict: 'confirmed' | 'contradicted' | 'untested';
  detail: string;
  /** The switches that would fit. */
  remedy?: Given;
}

export interface Assumption {
  text: string;
  /** The id of the switch that overrules it. */
  switch?: string;
  /** Judges it as the switches now stand. Undefined if the evidence does not tell. */
  test?(evidence: Evidence): Judgement | undefined;
}

export const spelledOut = (each: string | Assumption): Assumption =>
  typeof each === 'string' ? { text: each } : each;

export const confirmed = (detail: string): Judgement => ({ verdict: 'confirmed', detail });

export const contradicted = (detail: string, remedy?: Given): Judgement => ({
  verdict: 'contradicted',
  detail,
  remedy,
});

/** The first choice is the assumption. */
export function between(
  label: string,
  choices: Record<string, string>,
  more?: Omit<Partial<Switch>, 'label' | 'choices' | 'initial'>,
): Switch {
  return { label, choices, initial: Object.keys(choices)[0], ...more };
}

/** For an assumption that holds if some reads give plausible values. */
export const byReads =
  (...ids: string[]): Assumption['test'] =>
  ({ outcome }) => {
    const outcomes = ids.map(outcome);
    if (outcomes.includes('implausible')) return contradicted('What was read is not plausible.');
    const isRead = outcomes.every((each) => each === 'answered');
    return isRead ? confirmed('What was read is plausible.') : undefined;
  };

const DAY_MS = 86_400_000;

export const CLOCK_CODING = between('Clock', { binary: 'Plain binary', bcd: 'BCD' });

/** For the row `clock` and the switch `clock`. A clock that was never set shows nothing. */
export const byClock: Assumption['test'] = ({ value, options }) => {
  const face = value('clock');
  if (typeof face !== 'string') return undefined;
  const offMs = Math.abs(clockMs(face) - clockMs(localTime(Date.now())));
  if (offMs < DAY_MS) return confirmed(`It reads ${face}, like this computer's.`);
  const remedy = { clock: options.clock === 'bcd' ? 'binary' : 'bcd' };
  return Number.isNaN(offMs) ? contradicted(`It reads: ${face}.`, remedy) : undefined;
};
