import { whole, type Given, type Input } from '$lib/instrument/inputs';
import type { AskOptions } from '$lib/instrument/queue';
import { action, type Action, type Value } from '$lib/instrument/settings';
import type { Dialect } from './dialect';
import type { Status } from './status';

/** A row is read from the status, or by a function of its own. Undefined means that the marker lacks it. */
export interface Wire {
  status?(status: Status): Value | undefined;
  read?(marker: Dialect): Promise<Value | undefined>;
  write?(marker: Dialect, value: Value, options: AskOptions): Promise<unknown>;
  /** Text that it resolves with is shown to the user. */
  run?(marker: Dialect, given: Given, options: AskOptions): Promise<unknown>;
}

export function command(
  label: string,
  parts: Omit<Action, 'kind' | 'label' | 'wire'>,
  run: Required<Wire>['run'],
): Action<Wire> {
  return action({ label, ...parts, wire: { run } });
}

/** The marker acknowledges the order whether it obeys it or not. */
export async function zeroCounts(marker: Dialect, order: () => Promise<unknown>): Promise<string> {
  const before = await marker.status();
  await order();
  const { totalMarks } = await marker.status();
  if (totalMarks > 0 && totalMarks >= before.totalMarks) {
    throw new Error(`The marker did not zero them: the total still reads ${totalMarks}.`);
  }
  return `They were ${before.goodMarks}, ${before.marks}, ${before.totalMarks}.`;
}

export const number = (
  label: string,
  min: number,
  max: number,
  initial = Math.max(min, 0),
): Input => ({ label, initial, range: whole(min, max) });
export const words = (label: string, initial = ''): Input => ({ label, initial });
export const pick = (label: string, choices: Record<number, string>): Input => ({
  label,
  choices: { ...choices },
  initial: Number(Object.keys(choices)[0]),
});
export const millimetres = (label: string): Input => ({
  label,
  unit: 'mm',
  initial: 0,
  range: { min: -1000, max: 1000, step: 0.001 },
});

export const OBJECT_KINDS = {
  0: 'Sequential number, by its place',
  1: 'Global counter, by its field',
  2: 'Text, by its field',
  4: 'Global counter, by its place',
  8: 'Text, by its place',
};
export const STORED = { 1: 'Text fields', 2: 'Counters', 4: 'Name of the message', 7: 'All three' };
export const STORE_WARNING = 'What the marker has stored for its next start is overwritten.';
export const COUNTS_WARNING = 'The counts of marks, the total too, go back to zero for good.';
