import { darkPoints, slicePoints } from '../picture/points';
import { beamsOf, framesOfBeam } from '../recording/pictures';
import type { Recording } from '../recording/recording';
import { MOST_RECORDS } from './layout';
import type { FrameToWrite } from './write';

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
  warn('An ILDA file holds no times, so its speed is up to the player.');
  if (isSplit) warn(`Frames of more than ${MOST_RECORDS} points were split.`);
  if (recordings.some(({ tracks }) => tracks.some(({ kind }) => kind !== 'laser'))) {
    warn('An ILDA file holds no DMX and no sound, so they were left out.');
  }
  return frames;
}
