// What becomes of files that are given to the desk. While a show is under way, none of them changes it.
import { counted } from '$lib/text/numbers';
import { confirm } from '$lib/ui/confirm.svelte';
import { download } from '$lib/ui/download';
import { tell, tellWarnings } from '$lib/ui/messages.svelte';
import { SHOW_EXTENSION } from '../show-file/show-file';
import { byName } from '../sources/sequence';
import type { ShowFile } from '../sources/source';
import type { FileKind } from '../worker/show-loader';
import type { ShowClient } from './show-client.svelte';

async function addAsCue(show: ShowClient, file: ShowFile): Promise<void> {
  const { cue, warnings } = await show.loader.apart((loader) =>
    loader.addFileAsCue(file, show.cues.page),
  );
  if (!show.isUnderWay)
    return tellWarnings(`${file.name} may not look as it was meant to:`, warnings);
  // A list would cover the desk in the middle of a show. The cue is marked, and has the list when it is taken.
  const mark = warnings.length > 0 ? `, with ${counted(warnings.length, 'warning')}` : '';
  tell('note', `${file.name} is ready as a cue${mark}.`, {
    label: 'Take it',
    run: () => show.cues.take(cue),
  });
}

async function openShowFile(show: ShowClient, file: File): Promise<void> {
  const check = (): void => {
    if (show.isUnderWay)
      throw new Error(
        `${file.name} would replace the show that is under way. Pause, and open it again.`,
      );
  };
  check();
  const { clips, music } = show.timeline.value;
  const text = `${counted(show.cues.all.length, 'cue')} and the timeline go to the trash. Each projector keeps its zones and settings.`;
  const isEmpty = show.cues.all.length + clips.length === 0 && !music;
  if (
    !isEmpty &&
    !(await confirm({ title: `Open ${file.name}?`, text, action: 'Replace the show' }))
  )
    return;
  check();
  const warnings = await show.loader.ask((loader) => loader.openShow(file));
  show.cues.page = 0;
  tell('ok', `${file.name} is open.`);
  tellWarnings(`${file.name} is open, with warnings:`, warnings);
}

/** Returns the files that are not for the desk, and the kind of what was opened last. */
export async function openFiles(
  show: ShowClient,
  files: File[],
): Promise<{ others: File[]; kind?: FileKind }> {
  // This also starts the worker, since the page is given its carried files at once.
  const firstId = await show.ask((worker) => worker.firstId());
  const kinds = await Promise.all(
    files.map((file) => show.loader.ask((loader) => loader.kindOf(file))),
  );
  const ofKind = (kind: FileKind): File[] => files.filter((_, i) => kinds[i] === kind).sort(byName);
  const failures: string[] = [];
  async function open(name: string, work: () => Promise<unknown>): Promise<void> {
    await show.attempt(work, `Reading ${name}`);
    if (show.failure) failures.push(show.failure);
  }
  const [drawings, [music, ...moreMusic], [whole, ...moreShows]] = (
    ['drawing', 'music', 'show'] as const
  ).map(ofKind);

  if (whole) await open(whole.name, () => openShowFile(show, whole));
  const sources = ofKind('laser').map((file) => ({
    name: file.name,
    get: async (): Promise<ShowFile> => ({ name: file.name, bytes: file }),
  }));
  if (drawings.length > 0)
    sources.push({
      name: drawings[0].name,
      get: () => show.loader.ask((loader) => loader.join(drawings)),
    });
  for (const [i, { name, get }] of sources.entries()) {
    await open(name, async () => {
      const file = await get();
      const isLit = show.targets.some(
        ({ isPlaying, source }) => isPlaying || (source.kind === 'timeline' && show.isUnderWay),
      );
      if (isLit || sources.length > 1) await addAsCue(show, file);
      if (isLit || i > 0) return;
      const ids = show.targets.length > 0 ? show.targets.map(({ id }) => id) : [firstId];
      await show.ask((worker) => worker.choose(ids, { kind: 'file', values: {}, file }));
    });
  }
  if (music) {
    await open(music.name, async () => {
      if (show.shared.timeline.isRunning)
        throw new Error(
          `${music.name} would replace the music. Pause the timeline, and open it again.`,
        );
      await show.timeline.setMusic(music);
    });
  }
  const spare = [...moreMusic, ...moreShows].map(({ name }) => name);
  if (spare.length > 0)
    failures.push(
      `There is one show at a time, with one piece of music. Left out: ${spare.join(', ')}.`,
    );
  show.failure = failures.join(' ');
  return {
    others: ofKind('other'),
    kind: music ? 'music' : kinds.find((kind) => kind !== 'other'),
  };
}

export async function saveShow(show: ShowClient, name: string): Promise<void> {
  show.timeline.edit({ name });
  const timeline = show.timeline.value;
  const content = await show.attempt(
    () => show.loader.apart((loader) => loader.saveShow(timeline)),
    'Saving the show',
  );
  if (content) download(`${name}.${SHOW_EXTENSION}`, content);
}
