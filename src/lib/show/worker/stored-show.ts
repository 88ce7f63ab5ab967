// The show that is stored in this browser: its cues, its timeline and its music. Nothing here
// touches a projector's records.
import { discard } from '$lib/storage/trash';
import { CUE_PREFIX, cues, listCues, MUSIC_PREFIX, newId, recordsOf } from '../output/show-records';
import { storedFile, storeFile, TIMELINE_ID, timelines } from '../output/show-records';
import type { Enclosed, Show } from '../show-file/show-file';
import { bytesOfFile } from '../sources/source';
import type { Timeline } from '../timeline/timeline';

async function enclosed(id: string, owner: string): Promise<Enclosed> {
  const file = await storedFile(id).catch((cause: unknown) => {
    throw new Error(`The file of ${owner} cannot be read. Remove it, or open it again.`, { cause });
  });
  return { name: file.name, bytes: await bytesOfFile(file) };
}

export async function gatherShow(timeline: Timeline): Promise<Show> {
  const show: Show = { cues: [], timeline };
  for (const { id, name, page = 0, kind, values } of await listCues()) {
    const file = kind === 'file' ? await enclosed(id, `the cue "${name}"`) : undefined;
    show.cues.push({ id, name, page, kind, values, file });
  }
  return { ...show, music: timeline.music && (await enclosed(timeline.music.id, 'the music')) };
}

/** The show that was here goes to the trash, but only once the files of the new one are stored. */
export async function replaceShow(show: Show): Promise<void> {
  const ids = new Map(show.cues.map(({ id }) => [id, newId(CUE_PREFIX)]));
  const idOf = (id: string): string => ids.get(id) ?? '';
  const music = show.timeline.music && { ...show.timeline.music, id: newId(MUSIC_PREFIX) };
  const files = [
    ...show.cues.map(({ id, file }) => ({ id: idOf(id), file })),
    { id: music?.id ?? '', file: show.music },
  ].filter(({ file }) => file);
  try {
    for (const { id, file } of files) await storeFile(id, file);
  } catch (thrown) {
    for (const { id } of files) await storeFile(id);
    throw thrown;
  }
  const before = await timelines.get(TIMELINE_ID);
  const old = [...(await listCues()), before, before?.music].flatMap((each) =>
    each ? recordsOf(each.id) : [],
  );
  if (old.length > 0) await discard(`The cues and timeline of "${before?.name ?? 'Show'}"`, old);
  for (const [i, { id, name, page, kind, values }] of show.cues.entries())
    await cues.put({ id: idOf(id), name, order: i + 1, page, kind, values });
  const clips = show.timeline.clips.map((clip) => ({
    ...clip,
    id: newId(),
    cueId: idOf(clip.cueId),
  }));
  const tracks = Math.max(show.timeline.tracks, ...clips.map(({ track }) => track));
  await timelines.put({ ...show.timeline, id: TIMELINE_ID, tracks, clips, music });
}
