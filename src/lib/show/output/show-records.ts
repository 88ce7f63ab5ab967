// Cues, the timeline and remembered projectors. A source's file is a record of its own beside each, so that
// listing them, or changing a setting, moves no show about.
import { collection, LOCAL, type Collection, type Keyed } from '$lib/storage/collection';
import { PROJECTOR_PREFIX, type LastUsed, type StoredZone } from '$lib/storage/projector-records';
import type { Selection } from '$lib/storage/trash';
import { bytesOfFile, type Programme, type ShowFile } from '../sources/source';
import type { Timeline } from '../timeline/timeline';
import type { LiveValues } from './live';
import type { Settings } from './settings';

type Filed = Keyed & Omit<Programme, 'file'>;

export interface Cue extends Filed {
  name: string;
  order: number;
  /** From 0. Cues that were stored before there were pages are on the first. */
  page?: number;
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
export const MUSIC_PREFIX = 'music/';
export const TIMELINE_ID = 'timeline';
/** No archive holds it, so no restore can raise the master. */
export const LIVE_ID = `${LOCAL}show/live`;
export { PROJECTOR_PREFIX };

export const cues = collection<Cue>('cues');
export const timelines = collection<Keyed & Timeline>('cues');
export const liveRecords = collection<Keyed & LiveValues>('settings');
export const remembered = collection<Remembered>('settings');
export const lastUsed = collection<LastUsed>('settings');
export const storedZones = collection<StoredZone>('zones');

const storeOf = (id: string): 'cues' | 'settings' =>
  id.startsWith(PROJECTOR_PREFIX) ? 'settings' : 'cues';
const filesOf = (id: string): Collection<Keyed & ShowFile> =>
  collection(storeOf(id), { isBulky: true });
const fileIdOf = (id: string): string => id.replace(/(cue|projector)\//, '$1-file/');

export const newId = (prefix = ''): string =>
  `${prefix}${Date.now()}-${Math.random().toString(36).slice(2)}`;

/** Of a cue, a projector or the music. */
export async function storeFile(id: string, file?: ShowFile): Promise<void> {
  if (!file) return filesOf(id).delete(fileIdOf(id));
  const bytes = await bytesOfFile(file);
  // A view would be stored with all that lies around it.
  const own = bytes.length < bytes.buffer.byteLength ? Uint8Array.from(bytes) : bytes;
  return filesOf(id).put({ id: fileIdOf(id), name: file.name, bytes: own });
}

export async function storedFile(id: string): Promise<ShowFile> {
  const file = await filesOf(id).get(fileIdOf(id));
  if (!file) throw new Error('The stored file is missing. Open it again.');
  return { name: file.name, bytes: file.bytes };
}

/** All the records of a cue, a projector, the timeline or the music, to discard. */
export function recordsOf(id: string): Selection[] {
  return [...new Set([id, fileIdOf(id)])].map((each) => ({ store: storeOf(id), id: each }));
}

export async function listCues(): Promise<Cue[]> {
  return (await cues.all(CUE_PREFIX)).sort((a, b) => a.order - b.order);
}

/** It comes last on its page. */
export async function addCue(
  name: string,
  { kind, values, file }: Programme,
  page = 0,
): Promise<Cue> {
  const id = newId(CUE_PREFIX);
  if (file) await storeFile(id, file);
  const cue = { id, name, order: ((await listCues()).at(-1)?.order ?? 0) + 1, page, kind, values };
  await cues.put(cue);
  return cue;
}

export async function changeCue(
  cue: Cue,
  change: Partial<Pick<Cue, 'name' | 'page' | 'order' | 'values'>>,
): Promise<void> {
  await cues.update(cue.id, (stored) => ({ ...(stored ?? cue), ...change }));
}

export async function swapCues(a: Cue, b: Cue): Promise<void> {
  await changeCue(a, { order: b.order });
  await changeCue(b, { order: a.order });
}
