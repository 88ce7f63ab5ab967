// How each device was last reached. Arming is never part of it.
import { portKey, portsLike } from '$lib/links/ports';
import { collection, LOCAL } from '$lib/storage/collection';
import { factOf, type Facts } from './device';
import type { Given } from './inputs';

export type Way =
  | { kind: 'serial'; info: SerialPortInfo; /** No look-alike was plugged in. */ wasAlone: boolean }
  | { kind: 'network'; address: string };

export interface Remembered {
  id: string;
  options: Given;
  /** Where the user has overruled the device's own line settings. */
  line: Partial<SerialOptions>;
  way?: Way;
  /** The model and serial number that answered there, as far as the device tells them. */
  whose?: string;
}

const PREFIX = `${LOCAL}bench/`;
const store = collection<Remembered>('settings');

export const whoseOf = (identity: Facts): string =>
  `${factOf(identity, 'Model')} ${factOf(identity, 'Serial number')}`.trim();

export async function recall(device: string): Promise<Remembered | undefined> {
  // Without storage a device is still of use: it is only not remembered.
  return store.get(PREFIX + device).catch(() => undefined);
}

/** A port belongs to the device that used it last. */
export async function remember(device: string, facts: Partial<Remembered>): Promise<void> {
  const id = PREFIX + device;
  await store.update(id, (known) => ({ options: {}, line: {}, ...known, ...facts, id }));
  if (facts.way?.kind !== 'serial') return;
  const key = portKey(facts.way.info);
  for (const other of await store.all(PREFIX)) {
    if (other.id !== id && other.way?.kind === 'serial' && portKey(other.way.info) === key) {
      await store.put({ ...other, way: { ...other.way, wasAlone: false } });
    }
  }
}

/** The remembered port, if it can be told for certain. */
export async function findPort(
  way: Way & { kind: 'serial' },
): Promise<SerialPort | 'absent' | 'unsure'> {
  const alike = await portsLike(way.info);
  return !way.wasAlone || alike.length > 1 ? 'unsure' : (alike[0] ?? 'absent');
}
