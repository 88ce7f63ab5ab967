import { hex } from '$lib/bytes/hex';
import type { Format } from '$lib/inspection/format';
import { counted } from '$lib/text/numbers';
import type { Coding } from '../idn/chunk';
import { dissectMessage, rawField, summariseMessage, type Field } from '../idn/dissect-message';
import { nameOf } from '../idn/fields';
import { isChannelMessage } from '../idn/message';
import { CONTENT, contentAt, isBeaconAt, isBeaconContent, sizeAt } from '../idn-file/layout';
import { isIdnFile, readIdnFile, seek, type IdnFile } from '../idn-file/read';
import { sampleRecording } from '../idn-file/sample';
import { writeIdnFile } from '../idn-file/write';
import { countSamples } from '../recording/recording';
import { AS_IDN, AS_ILDA, AS_WAV } from './recording-exports';
import { timelineQueries, type TimelineQueries } from './recording-queries';

function dissect(bytes: Uint8Array, coding?: Coding): Field[] {
  if (isChannelMessage(bytes)) return dissectMessage(bytes, coding);
  const content = contentAt(bytes, 0);
  const head: Field[] = [
    [0, 2, 'Size', counted(bytes.length, 'byte')],
    [2, 2, 'Content', nameOf(content, CONTENT)],
  ];
  if (!isBeaconContent(content) || bytes.length < 8)
    return [...head, ...rawField(bytes, 4, 'Data')];
  return [
    ...head,
    [4, 2, 'Content again', nameOf(sizeAt(bytes, 4), CONTENT)],
    [6, 2, 'CRC', `${hex(sizeAt(bytes, 6), 4)}, ${isBeaconAt(bytes, 0) ? 'right' : 'wrong'}`],
    ...rawField(bytes, 8, 'Random data'),
  ];
}

export const format: Format<IdnFile, TimelineQueries> = {
  kind: 'binary',
  recognise: ({ bytes }) => isIdnFile(bytes),
  read: ({ bytes }, context) => readIdnFile(bytes, context),
  summarise: ({ title, recordings, lists, durationsMs }) => ({
    ...(title ? { title } : {}),
    messages: lists.flat().filter(({ bytes }) => isChannelMessage(bytes)).length,
    samples: countSamples(recordings, 'laser'),
    durationMs: durationsMs.reduce((sum, each) => sum + each, 0),
    streams: recordings.length,
    tracks: recordings.flatMap(({ tracks }) => tracks).length,
  }),
  queries: (file) =>
    timelineQueries(file, {
      summarise: (bytes) =>
        isChannelMessage(bytes) ? summariseMessage(bytes) : nameOf(contentAt(bytes, 0), CONTENT),
      dissect,
      seek: (stream, timeUs) => seek(file, stream, timeUs),
    }),
  exports: [AS_ILDA, AS_WAV, { ...AS_IDN, label: 'IDN file, mended' }],
  sample: () => ({ name: 'sample-show.idn', content: writeIdnFile([sampleRecording()]) }),
};
