// The whole timeline as one recording: a laser track for each track, DMX where cues have it, and the music.
import { equalBytes } from '$lib/bytes/bytes';
import type { Warn } from '$lib/inspection/format';
import { LIMITS } from '$lib/inspection/limits';
import { byteSize, counted } from '$lib/text/numbers';
import { encodeSound } from '../idn/audio';
import { codingOf, dmxChunk, STEREO } from '../idn/chunk';
import { DMX_LEVELS } from '../idn/dmx';
import { SERVICE_TYPE } from '../idn/hello';
import { CHUNK, FEWEST_SAMPLES, MODE } from '../idn/message';
import { driven } from '../picture/diodes';
import { darkPoints } from '../picture/points';
import { FRAME_US } from '../picture/timing';
import { trackOfFrames, type TimedFrame } from '../recording/pictures';
import type { Piece, Recording, Track } from '../recording/recording';
import type { Ready } from '../sources/material';
import { gathered, SAMPLE_US } from '../sources/position';
import type { Source } from '../sources/source';
import { clipAt, durationOf, type Clip, type Timeline } from './timeline';
import { stereoOfMusic, trackSource, type Music } from './track-source';

/** A consumer closes a channel that is silent for a second. */
const KEEP_ALIVE_US = 250_000;
const DMX_US = 25_000;
const SOUND_US = 5000;
const POINT_BYTES = 9;
const DARK = darkPoints(FEWEST_SAMPLES);

function* framesOf(
  source: Source,
  clips: readonly Clip[],
  pointsPerS: number,
): Generator<TimedFrame> {
  const playing = source.start();
  for (let timeUs = 0; timeUs + 1 < source.durationUs({});) {
    const first = playing.next(timeUs, {}, pointsPerS);
    const scan = first && gathered(first, (us) => playing.next(timeUs + us, {}, pointsPerS));
    const { clip, untilS } = clipAt(clips, (timeUs + 0.25) / 1e6);
    const points = scan ? driven(scan.points, scan.clip?.level ?? 1) : DARK;
    yield { points, timeUs, pointsPerS: scan ? 1e6 / scan.periodUs : pointsPerS };
    // A frame that is held is written again all the same, so that a fade goes on.
    const holdsUs = scan?.holdsUs ?? Infinity;
    const stepUs = !clip
      ? KEEP_ALIVE_US
      : holdsUs > 0 && holdsUs < 2 * FRAME_US
        ? holdsUs
        : FRAME_US;
    timeUs = Math.max(Math.min(timeUs + stepUs, 1e6 * untilS), timeUs + 1);
  }
}

function lightsOf(name: string, source: Source): Track {
  const [coding, pieces] = [codingOf(MODE.discreteDmx), [] as Piece[]];
  for (let timeUs = 0; timeUs < source.durationUs({}); timeUs += DMX_US) {
    const levels = source.levels?.(timeUs, {}) ?? new Uint8Array(DMX_LEVELS);
    const last = pieces.at(-1);
    if (last && timeUs - last.timeUs < KEEP_ALIVE_US && equalBytes(last.data, levels)) continue;
    pieces.push({ ...dmxChunk(coding, levels, timeUs), channel: 0 });
  }
  return { kind: 'dmx', name, serviceType: SERVICE_TYPE.dmx, pieces };
}

function soundTrackOf(music: Music): Track {
  const count = Math.round(SOUND_US / SAMPLE_US);
  const pieces = Array.from({ length: Math.ceil(music.length / 2 / count) }, (_, i): Piece => {
    const data = encodeSound(STEREO.layout, stereoOfMusic(music, i * SOUND_US, count));
    const timing = { timeUs: i * SOUND_US, durationUs: SOUND_US };
    return { coding: STEREO, type: CHUNK.audio, ...timing, flags: 0, data, channel: 0 };
  });
  return { kind: 'audio', name: 'Music', serviceType: SERVICE_TYPE.audio, pieces };
}

export function recordingOfTimeline(
  timeline: Timeline,
  cues: ReadonlyMap<string, Ready>,
  music: Music | undefined,
  pointsPerS: number,
  warn: Warn,
): Recording {
  const { name, clips } = timeline;
  if (clips.length === 0) throw new Error('There is no cue on the timeline. Place one first.');
  const missing = clips.filter(({ cueId }) => !cues.has(cueId)).length;
  if (missing > 0)
    warn(`The cue of ${counted(missing, 'clip')} is missing, so the file is dark there.`);
  if (clips.some(({ cueId }) => cues.get(cueId)?.source.sound))
    warn("A cue's own sound is left out. The timeline has only its music.");
  if (timeline.music && !music)
    warn(`${timeline.music.name} could not be read, so there is no sound.`);
  if (timeline.speed !== 100)
    warn(`The file is at the show's own speed, not at ${timeline.speed} %.`);

  const durationUs = Math.round(1e6 * durationOf(timeline));
  const [lasers, lights]: Track[][] = [[], []];
  let bytes = music?.byteLength ?? 0;
  // An empty track before a used one is kept, so that the tracks keep their numbers.
  for (let track = 1; clips.some((clip) => clip.track >= track); track++) {
    const source = trackSource({ ...timeline, speed: 100 }, track, cues);
    const frames: TimedFrame[] = [];
    for (const frame of framesOf(
      source,
      clips.filter((clip) => clip.track === track),
      pointsPerS,
    )) {
      frames.push(frame);
      if ((bytes += POINT_BYTES * frame.points.x.length) <= LIMITS.fileBytes) continue;
      throw new Error(
        `The file would be larger than ${byteSize(LIMITS.fileBytes)}. Shorten the show, or use fewer points.`,
      );
    }
    lasers.push(trackOfFrames(`Track ${track}`, frames, durationUs));
    if (source.levels) lights.push(lightsOf(`DMX of track ${track}`, source));
  }
  return {
    name,
    durationUs,
    tracks: [...lasers, ...lights, ...(music ? [soundTrackOf(music)] : [])],
  };
}
