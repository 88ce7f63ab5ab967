import type { Export } from '$lib/inspection/format';
import { writeIdnFile } from '../idn-file/write';
import { ildaFramesOf } from '../ilda/from-recordings';
import { writeIlda } from '../ilda/write';
import { tracksOf, type Recording } from '../recording/recording';
import { writeWav } from '../recording/sound';

type OfRecordings = Export<{ recordings: Recording[] }>;

const recordingsOf = (inputs: readonly { recordings: Recording[] }[]): Recording[] =>
  inputs.flatMap(({ recordings }) => recordings);

export const AS_ILDA: OfRecordings = {
  extension: 'ild',
  label: 'ILDA',
  write: (inputs, warn) => writeIlda(ildaFramesOf(recordingsOf(inputs), warn), {}, warn),
};

export const AS_IDN: OfRecordings = {
  extension: 'idn',
  label: 'IDN file',
  write: (inputs) => writeIdnFile(recordingsOf(inputs)),
};

export const AS_WAV: OfRecordings = {
  extension: 'wav',
  label: 'Sound',
  write(inputs, warn) {
    const tracks = recordingsOf(inputs).flatMap((recording) => tracksOf(recording, 'audio'));
    if (tracks.length === 0) throw new Error('There is no sound track to write.');
    if (tracks.length > 1) warn(`Of ${tracks.length} sound tracks, the first was written.`);
    return writeWav(tracks[0]);
  },
};
