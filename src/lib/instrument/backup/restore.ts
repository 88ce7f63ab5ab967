import { messageOf } from '$lib/bytes/errors';
import { factOf, settingsOf, Unavailable } from '../device';
import { agrees, problemWith, showValue, type Read, type Setting, type Value } from '../settings';
import { showEntry, type Backup } from './file';
import { isBackedUp, takeBackup, type Progress, type Subject } from './snapshot';

export interface Step {
  id: string;
  label: string;
  from: string;
  to: string;
  /** Why it is left out, or what came of it. */
  remark?: string;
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

/**
 * Orders changes so that each passes its own check on the state that the ones before it leave.
 * Of those that pass, the one that strains the other settings' limits least goes first.
 */
async function inSafeOrder(
  changes: Change[],
  state: Map<Setting, Value>,
  readAfresh: Read,
): Promise<Plan> {
  const read = (async (setting: Setting) => {
    if (!state.has(setting)) state.set(setting, await readAfresh(setting));
    return state.get(setting);
  }) as Read;
  const limited = [...state.keys()].filter(({ check }) => check);
  async function strainOf({ setting, value }: Change): Promise<number> {
    const before = await read(setting);
    state.set(setting, value);
    let strain = 0;
    for (const other of limited) if (await other.check?.(await read(other), read)) strain++;
    state.set(setting, before);
    return strain;
  }

  const [steps, pending] = [[] as Change[], new Set(changes)];
  while (pending.size > 0) {
    let best: { change: Change; strain: number } | undefined;
    for (const change of pending) {
      change.remark = await change.setting.check?.(change.value, read);
      const strain = change.remark ? Infinity : await strainOf(change);
      if (strain < (best?.strain ?? Infinity)) best = { change, strain };
      if (strain === 0) break;
    }
    if (!best) break;
    const { change } = best;
    pending.delete(change);
    state.set(change.setting, change.value);
    steps.push({ ...change, remark: change.setting.settles ? SETTLES : undefined });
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
  const now = new Map(Object.entries((await takeBackup(subject, progress)).settings));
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
    if (setting && present && !remark) changes.push({ ...step, setting, value });
    else leftOut.push({ ...step, remark: remark ?? 'This device does not have it.' });
  }
  const state = new Map<Setting, Value>();
  for (const [id, setting] of table) {
    const present = now.get(id);
    if (present) state.set(setting, present.value);
  }
  const plan = await inSafeOrder(changes, state, (setting) => subject.instrument.read(setting));
  return { steps: plan.steps.map(plain), leftOut: [...plan.leftOut, ...leftOut].map(plain) };
}

async function refuseWhileRunning({ device, instrument }: Subject): Promise<void> {
  // Where Stop can turn nothing off, a switch that is on is only a state of the machine's program.
  if (device.stopWarning) return;
  for (const [, setting] of settingsOf(device)) {
    if (!setting.hazard || setting.kind !== 'toggle') continue;
    const isOn = await instrument.read(setting).catch((thrown: unknown) => {
      if (!(thrown instanceof Unavailable)) throw thrown;
    });
    if (isOn) throw new Error(`${setting.label} is on. Press Stop before you restore.`);
  }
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
  await refuseWhileRunning(subject);
  // The device may have changed since the preview, and the user may have left settings out.
  const { steps, leftOut } = await planRestore(backup, subject, ids, (part) => progress(part / 2));
  if (leftOut.length > 0) {
    throw new Error(`Nothing was written. ${leftOut[0].label}: ${leftOut[0].remark}`);
  }
  const table = new Map(settingsOf(subject.device));
  const done: Step[] = [];
  for (const [index, step] of steps.entries()) {
    const setting = table.get(step.id) as Setting;
    try {
      progress(0.5 + index / steps.length / 2);
      if (stopped.aborted) throw new Error('Stop, or the end of the link, cut the restore short.');
      const kept = await subject.instrument.write(setting, backup.settings[step.id].value);
      done.push({ ...step, remark: `Read back ${showValue(setting, kept)}` });
    } catch (thrown) {
      const rest = steps.slice(index + 1).map((each) => ({ ...each, remark: 'Not written' }));
      return { done, undone: [{ ...step, remark: messageOf(thrown) }, ...rest] };
    }
  }
  return { done, undone: [] };
}
