// "Check this device": every read once, and what the answers say about the driver's assumptions.
import { messageOf } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import { confirmed, contradicted, spelledOut } from '../assumptions';
import type { Assumption, Evidence, Judgement } from '../assumptions';
import type { Progress, Subject } from '../backup/snapshot';
import { isNoDate } from '../clock';
import { shownSettingsOf, Unavailable } from '../device';
import { initialOf, type Given } from '../inputs';
import type { Instrument } from '../instrument';
import type { CheckReport } from '../log/check-report';
import { NoAnswer, Stopped } from '../queue';
import { showValue, type Value } from '../settings';
import { checksumsOf, showSwitch, thrown } from '../switches';
import { implausibility } from './plausible';

type Read = CheckReport['reads'][number];
type Result = Pick<Read, 'outcome' | 'detail'>;

export interface Checked extends Subject {
  options: Given;
}

const UNTESTED: Judgement = { verdict: 'untested', detail: 'No read has shown it either way.' };

function failed(cause: unknown, { queue }: Instrument, damagedBefore: number): Result {
  if (cause instanceof Stopped || !queue.isOpen) throw cause;
  const detail = messageOf(cause);
  if (cause instanceof NoAnswer)
    return { outcome: queue.damagedFrames > damagedBefore ? 'implausible' : 'silent', detail };
  if (cause instanceof Unavailable)
    return { outcome: cause.cause instanceof NoAnswer ? 'silent' : 'refused', detail };
  const isRefusal = /refus|not allowed|protected/i.test(detail);
  return { outcome: isRefusal ? 'refused' : 'implausible', detail };
}

function ofChecksums({ device, instrument }: Checked): Assumption[] {
  const { queue } = instrument;
  return checksumsOf(device).map((seal) => ({
    text: `${seal.label}: it is worked out as the driver expects.`,
    switch: seal.id,
    test({ frames }) {
      const misfit = queue.reception.misfit();
      if (misfit && seal.id in misfit.remedies[0])
        return contradicted(misfit.text, misfit.remedies[0]);
      const count = frames.slice(-200).filter(({ frame }) => seal.open(frame, false)).length;
      return count > 0 ? confirmed(`The last ${counted(count, 'frame')} verified.`) : undefined;
    },
  }));
}

function judge(
  assumption: Assumption,
  evidence: Evidence,
  { device, options }: Checked,
): Judgement {
  const [, overruling, choice = ''] =
    thrown(device, options).find(([id]) => id === assumption.switch) ?? [];
  if (overruling?.relaxes?.[choice]) return { ...UNTESTED, detail: overruling.relaxes[choice] };
  let judgement = UNTESTED;
  try {
    judgement = assumption.test?.(evidence) ?? UNTESTED;
  } catch {
    // A reply that is too short for the test shows nothing.
  }
  if (!overruling) return judgement;
  const inForce = `"${showSwitch(overruling, choice)}" is switched on`;
  if (judgement.verdict === 'confirmed')
    return contradicted(`${inForce}, and fits. ${judgement.detail}`);
  return { ...judgement, verdict: 'untested', detail: `${inForce}. ${judgement.detail}` };
}

export async function checkDevice(
  subject: Checked,
  progress: Progress = () => {},
): Promise<Omit<CheckReport, 'head'>> {
  const { device, instrument, options } = subject;
  const { driver, queue } = instrument;
  const values = new Map<string, Value>();
  const reads: Read[] = [];
  await instrument.sweep(async (read) => {
    const ofRows = shownSettingsOf(device).map(([id, row]) => {
      const run = async (): Promise<Result> => {
        const value = await read(row);
        const [shown, why] = [showValue(row, value), implausibility(row, value)];
        values.set(id, value);
        return why
          ? { outcome: 'implausible', detail: `${shown}. ${why}` }
          : { outcome: 'answered', detail: shown };
      };
      return { id, label: row.label, run, flaw: () => driver.invalid?.(row) };
    });
    const others = Object.entries(driver.otherReads ?? {}).map(([label, ask]) => {
      const run = async (): Promise<Result> => {
        const detail = await ask();
        return { outcome: isNoDate(detail) ? 'implausible' : 'answered', detail };
      };
      return { id: label, label, run, flaw: () => undefined };
    });
    // These come first, because one of them may bring the values of many rows.
    const all = [...others, ...ofRows];
    for (const [index, { id, label, run, flaw }] of all.entries()) {
      progress(index / all.length);
      const { damagedFrames } = queue;
      const { outcome, detail } = await run().catch((cause: unknown): Result => {
        const result = failed(cause, instrument, damagedFrames);
        // A device that reports by itself refuses nothing: what is not there has not come.
        const hasNotCome =
          driver.watch && result.outcome === 'refused' && cause instanceof Unavailable;
        return hasNotCome ? { ...result, outcome: flaw() ? 'implausible' : 'silent' } : result;
      });
      reads.push({ outcome, id, label, detail });
    }
  });
  const evidence: Evidence = {
    value: (id) => values.get(id),
    outcome: (id) => reads.find((each) => each.id === id)?.outcome,
    frames: queue.traffic
      .entries()
      .filter(({ kind, direction }) => kind === 'frame' && direction === 'received')
      .map(({ bytes, plain = bytes, request }) => ({ frame: plain, request })),
    options: { ...initialOf(device.switches), ...options },
  };
  const assumptions = [...ofChecksums(subject), ...device.assumptions.map(spelledOut)].map(
    (each) => {
      const { verdict, detail, remedy } = judge(each, evidence, subject);
      return { verdict, text: each.text, detail, remedy };
    },
  );
  return { reads, assumptions };
}
