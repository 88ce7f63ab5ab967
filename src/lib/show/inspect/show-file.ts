import type { Format } from '$lib/inspection/format';
import { sampleShow } from '../show-file/sample';
import { isShowFile, readShow, SHOW_EXTENSION, writeShow, type Show } from '../show-file/show-file';
import { GENERATORS } from '../sources/source';
import { durationOf } from '../timeline/timeline';

export interface ShowFileQueries {
  /** Each one's page, name and source, and how often it is on the timeline. */
  cues(): string[][];
}

export const format: Format<Show, ShowFileQueries> = {
  kind: 'binary',
  recognise: ({ bytes }) => isShowFile(bytes),
  read: ({ bytes }, { findings }) => readShow(bytes, findings),
  summarise: ({ cues, timeline }) => ({
    cues: cues.length,
    clips: timeline.clips.length,
    durationS: durationOf(timeline),
    ...(timeline.music && { music: timeline.music.name }),
  }),
  queries: ({ cues, timeline }) => ({
    cues: () =>
      cues.map(({ id, page, name, kind, file }) => [
        String(page + 1),
        name,
        kind === 'file' ? (file?.name ?? 'Damaged') : GENERATORS[kind],
        String(timeline.clips.filter(({ cueId }) => cueId === id).length),
      ]),
  }),
  exports: [],
  sample: () => ({ name: `sample-evening.${SHOW_EXTENSION}`, content: writeShow(sampleShow()) }),
};
