import type { Export } from '$lib/inspection/format';
import { writeIdnFile } from '../idn-file/write';
import { MOST_RECORDS } from '../ilda/layout';
import { writeIlda, type FrameToWrite } from '../ilda/write';
import { darkPoints, slicePoints } from '../points';
import { beamsOf, framesOfBeam } from './pictures';
import { tracksOf, type Recording } from './recording';
import { writeWav } from './sound';

type Warn = (message: string) => void;

/** Each laser track and head gets a projector number of its own. */
export function ildaFramesOf(recordings: readonly Recording[], warn: Warn): FrameToWrite[] {
  const frames: FrameToWrite[] = [];
  let isSplit = false;
  for (const recording of recordings) {
    beamsOf(recording).forEach((beam, projector) => {
      for (const { points } of framesOfBeam(beam)) {
        // A frame without points would end the file.
        if (points.x.length === 0) frames.push({ ...darkPoints(2), projector });
        isSplit ||= points.x.length > MOST_RECORDS;
        for (let at = 0; at < points.x.length; at += MOST_RECORDS) {
          frames.push({ ...slicePoints(points, at, at + MOST_RECORDS), projector });
        }
      }
    });
  }
  if (frames.length === 0) throw new Error('There is no laser picture to write.');
  if (isSplit) warn(`Frames of more than ${MOST_RECORDS} points were split.`);
  if (recordings.some(({ tracks }) => tracks.some(({ kind }) => kind !== 'laser'))) {
    warn('An ILDA file holds no DMX and no sound, so they were left out.');
  }
  return frames;
}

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
