// Cues and remembered projectors. A source's file is a record of its own beside each, so that
// listing them, or changing a setting, moves no show about.
import { collection, type Collection, type Keyed } from '$lib/storage/collection';
import { PROJECTOR_PREFIX, type LastUsed, type StoredZone } from '$lib/storage/projector-records';
import type { Selection } from '$lib/storage/trash';
import type { Programme, ShowFile } from '../sources/source';
import type { Settings } from './settings';

type Filed = Keyed & Omit<Programme, 'file'>;

export interface Cue extends Filed {
  name: string;
  order: number;
}

/** Arming and faders are never stored, and zones are records of their own. */
export interface Remembered extends Filed {
  key: string;
  name: string;
  address: string;
  settings: Settings;
}

export const SIMULATOR_ADDRESS = 'In this page';
export const CUE_PREFIX = 'cue/';
export { PROJECTOR_PREFIX };

export const cues = collection<Cue>('cues');
export const remembered = collection<Remembered>('settings');
export const lastUsed = collection<LastUsed>('settings');
export const storedZones = collection<StoredZone>('zones');

const storeOf = (id: string): 'cues' | 'settings' =>
  id.startsWith(CUE_PREFIX) ? 'cues' : 'settings';
const filesOf = (id: string): Collection<Keyed & ShowFile> => collection(storeOf(id));
const fileIdOf = (id: string): string => id.replace(/(cue|projector)\//, '$1-file/');

export function storeFile(id: string, file: ShowFile | undefined): Promise<void> {
  return file ? filesOf(id).put({ ...file, id: fileIdOf(id) }) : filesOf(id).delete(fileIdOf(id));
}

export async function programmeOf({ id, kind, values }: Filed): Promise<Programme> {
  const file = kind === 'file' ? await filesOf(id).get(fileIdOf(id)) : undefined;
  if (kind === 'file' && !file) throw new Error('The stored show is missing. Open its file again.');
  return { kind, values, file: file && { name: file.name, bytes: file.bytes } };
}

/** All the records of a cue or a projector, to discard. */
export function recordsOf(id: string): Selection[] {
  return [id, fileIdOf(id)].map((each) => ({ store: storeOf(id), id: each }));
}

export async function listCues(): Promise<Cue[]> {
  return (await cues.all(CUE_PREFIX)).sort((a, b) => a.order - b.order);
}

export async function addCue(name: string, { kind, values, file }: Programme): Promise<void> {
  const id = `${CUE_PREFIX}${Date.now()}-${Math.random().toString(36).slice(2)}`;
  const order = ((await listCues()).at(-1)?.order ?? 0) + 1;
  if (file) await storeFile(id, file);
  await cues.put({ id, name, order, kind, values });
}

export async function swapCues(a: Cue, b: Cue): Promise<void> {
  await cues.update(a.id, (stored = { ...a, updatedAt: 0 }) => ({ ...stored, order: b.order }));
  await cues.update(b.id, (stored = { ...b, updatedAt: 0 }) => ({ ...stored, order: a.order }));
}
