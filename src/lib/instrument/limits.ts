// Limits that tie settings together. They are checked on the state that a write would leave.
import { settingsOf, Unavailable, type Device } from './device';
import type { Read, Setting, Value } from './settings';

/** A read that asks for each setting once, and knows some beforehand. */
export function readOnce(read: Read, known = new Map<Setting, Value>()): Read {
  return (async (setting: Setting) => {
    if (!known.has(setting)) known.set(setting, await read(setting));
    return known.get(setting);
  }) as Read;
}

/** The first limit that would be broken if `setting` had `value`. */
export async function brokenLimit(
  device: Device,
  setting: Setting,
  value: Value,
  readNow: Read,
): Promise<string | undefined> {
  const read = readOnce(readNow, new Map([[setting, value]]));
  for (const { rows, problemWith } of device.limits ?? []) {
    if (!rows.includes(setting)) continue;
    const values: Value[] = [];
    try {
      for (const row of rows) values.push(await read(row));
    } catch (thrown) {
      if (thrown instanceof Unavailable) continue;
      throw thrown;
    }
    const problem = problemWith(values);
    if (problem) return problem;
  }
  return (await setting.check?.(value, read)) ?? brokenCheck(device, setting, read);
}

/** A row's own `check` does not list what it depends on, so what it reads is watched. */
async function brokenCheck(
  device: Device,
  written: Setting,
  read: Read,
): Promise<string | undefined> {
  for (const [, other] of settingsOf(device)) {
    if (other === written || !other.check) continue;
    let isConcerned = false;
    const watched: Read = (row) => ((isConcerned ||= row === written), read(row));
    const problem = await other.check(await read(other), watched);
    if (problem && isConcerned) return `${other.label}: ${problem}`;
  }
  return undefined;
}
