import { messageOf } from '$lib/text/errors';
import { factOf, settingsOf } from '../device';
import { brokenLimit, readOnce } from '../limits';
import {
  agrees,
  problemWith,
  showReadBack,
  showValue,
  type Setting,
  type Value,
} from '../settings';
import { showEntry, type Backup } from './file';
import { isBackedUp, takeSettings, type Progress, type Subject } from './snapshot';

export interface Step {
  id: string;
  label: string;
  from: string;
  to: string;
  /** Why it is left out, or what came of it. */
  remark?: string;
  /** It was written, but the device cannot show that. */
  isUnverified?: boolean;
}

export interface Plan {
  /** In the order that they are written in. */
  steps: Step[];
  /** Differences that a restore leaves alone. */
  leftOut: Step[];
}

export interface Outcome {
  done: Step[];
  /** The first is the one that failed, and says why. */
  undone: Step[];
}

type Change = Step & { setting: Setting; value: Value };

const SETTLES = 'The backup may hold a measured value here, and not the target.';

function refuseStranger(backup: Backup, { id, identity }: Subject): void {
  const model = factOf(identity, 'Model');
  if (backup.device === id && backup.model === model) return;
  const [from, onto] = backup.device === id ? [backup.model, model] : [backup.device, id];
  throw new Error(`This backup is of another model ("${from}"), so it cannot go onto "${onto}".`);
}

function reasonToLeave(setting: Setting, value: Value, unit?: string): string | undefined {
  if (!isBackedUp(setting)) return 'Emission, motion and work in hand are never restored.';
  if (setting.confirm) return `Change it by hand. ${setting.confirm}`;
  if (unit !== setting.unit) return `The device has it in ${setting.unit ?? 'no unit'}.`;
  return problemWith(setting, value);
}

/** Orders changes so that each keeps every limit, on the state that the ones before it leave. */
async function inSafeOrder(
  changes: Change[],
  state: Map<Setting, Value>,
  { device, instrument }: Subject,
): Promise<Plan> {
  const read = readOnce(instrument.readForLimits, state);
  const [steps, pending] = [[] as Change[], new Set(changes)];
  for (let count = Infinity; pending.size < count;) {
    count = pending.size;
    for (const change of pending) {
      change.remark = await brokenLimit(device, change.setting, change.value, read);
      if (change.remark) continue;
      pending.delete(change);
      state.set(change.setting, change.value);
      steps.push({ ...change, remark: change.setting.settles ? SETTLES : undefined });
      break;
    }
  }
  return { steps, leftOut: [...pending] };
}

const plain = ({ id, label, from, to, remark }: Step): Step => ({ id, label, from, to, remark });

/** Reads the device and says what a restore would do, with all settings or with `only` some. */
export async function planRestore(
  backup: Backup,
  subject: Subject,
  only?: readonly string[],
  progress?: Progress,
): Promise<Plan> {
  refuseStranger(backup, subject);
  const table = new Map(settingsOf(subject.device));
  const { settings, lacks = {} } = await takeSettings(subject, progress);
  const now = new Map(Object.entries(settings));
  const [changes, leftOut] = [[] as Change[], [] as Step[]];
  for (const [id, entry] of Object.entries(backup.settings)) {
    const [setting, present, { value, unit }] = [table.get(id), now.get(id), entry];
    if (only && !only.includes(id)) continue;
    if (setting && present && unit === setting.unit && agrees(setting, value, present.value))
      continue;
    const step = {
      id,
      label: setting?.label ?? entry.label,
      from: setting && present ? showValue(setting, present.value) : '–',
      to: setting && unit === setting.unit ? showValue(setting, value) : showEntry(entry),
    };
    const remark = setting && reasonToLeave(setting, value, unit);
    const isUnread = Object.hasOwn(lacks, id) && !lacks[id].isAbsent;
    const lack = isUnread
      ? `It could not be read. ${lacks[id].reason}`
      : 'This device does not have it.';
    if (setting && present && !remark) changes.push({ ...step, setting, value });
    else leftOut.push({ ...step, remark: remark ?? lack });
  }
  const state = new Map<Setting, Value>();
  for (const [id, setting] of table) {
    const present = now.get(id);
    if (present && !setting.settles) state.set(setting, present.value);
  }
  const plan = await inSafeOrder(changes, state, subject);
  return { steps: plan.steps.map(plain), leftOut: [...plan.leftOut, ...leftOut].map(plain) };
}

/** Writes the settings that the user has seen and agreed to. It ends at the first that fails. */
export async function restore(
  backup: Backup,
  subject: Subject,
  ids: readonly string[],
  progress: Progress = () => {},
): Promise<Outcome> {
  refuseStranger(backup, subject);
  const stopped = subject.instrument.untilStop();
  await subject.instrument.requireArmedOrSafe();
  // The device may have changed since the preview, and the user may have left settings out.
  const { steps, leftOut } = await planRestore(backup, subject, ids, (part) => progress(part / 2));
  if (leftOut.length > 0) {
    throw new Error(`Nothing was written. ${leftOut[0].label}: ${leftOut[0].remark}`);
  }
  const table = new Map(settingsOf(subject.device));
  const done: Step[] = [];
  const planned = new Map(
    steps.map(({ id }) => [table.get(id) as Setting, backup.settings[id].value]),
  );
  for (const [index, step] of steps.entries()) {
    const setting = table.get(step.id) as Setting;
    try {
      progress(0.5 + index / steps.length / 2);
      if (stopped.aborted) throw new Error('Stop, or the end of the link, cut the restore short.');
      const { value } = backup.settings[step.id];
      const kept = await subject.instrument.write(setting, value, false, planned);
      done.push({ ...step, remark: showReadBack(setting, kept), isUnverified: setting.settles });
    } catch (thrown) {
      const rest = steps.slice(index + 1).map((each) => ({ ...each, remark: 'Not written' }));
      return { done, undone: [{ ...step, remark: messageOf(thrown) }, ...rest] };
    }
  }
  return { done, undone: [] };
}
