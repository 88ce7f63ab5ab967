// The timeline as plain data: cues on tracks, and the music that they are set to.
import * as v from 'valibot';
import { clamp } from '$lib/maths/clamp';
import { TEMPO } from '../picture/tempo';
import { TRANSPORT_PARAMETERS } from '../picture/timing';

export const MOST_TRACKS = 16;
export const MOST_CLIPS = 5000;
export const LONGEST_S = 4 * 3600;
export const SHORTEST_CLIP_S = 0.01;

const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(min), v.maxValue(max));
const Seconds = between(0, LONGEST_S);
const TrackNumber = v.pipe(between(1, MOST_TRACKS), v.integer());
const { speed } = TRANSPORT_PARAMETERS;

const ClipSchema = v.object({
  id: v.string(),
  cueId: v.string(),
  track: TrackNumber,
  startS: Seconds,
  lengthS: between(SHORTEST_CLIP_S, LONGEST_S),
  /** How much of the cue's beginning is trimmed away. */
  trimS: Seconds,
  fadeInS: Seconds,
  fadeOutS: Seconds,
});

export const TimelineSchema = v.object({
  version: v.literal(1),
  name: v.string(),
  bpm: between(TEMPO.min, TEMPO.max),
  firstBeatS: between(-LONGEST_S, LONGEST_S),
  loops: v.boolean(),
  speed: between(speed.min, speed.max),
  tracks: TrackNumber,
  clips: v.pipe(v.array(ClipSchema), v.maxLength(MOST_CLIPS)),
  music: v.optional(v.object({ id: v.string(), name: v.string(), durationS: Seconds })),
});

/** One cue in one place on a track. */
export type Clip = v.InferOutput<typeof ClipSchema>;
export type Timeline = v.InferOutput<typeof TimelineSchema>;

export const EMPTY_TIMELINE: Timeline = {
  version: 1,
  name: 'Show',
  bpm: TEMPO.initial,
  firstBeatS: 0,
  loops: false,
  speed: 100,
  tracks: 1,
  clips: [],
};

export const endOf = ({ startS, lengthS }: Clip): number => startS + lengthS;

export function durationOf({ clips, music }: Timeline): number {
  return clips.reduce((most, clip) => Math.max(most, endOf(clip)), music?.durationS ?? 0);
}

/** A laser draws one clip at a time: of those that overlap, the one that began last. */
export function clipAt(clips: readonly Clip[], timeS: number): { clip?: Clip; untilS: number } {
  let [clip, nextS] = [undefined as Clip | undefined, Infinity];
  for (const each of clips) {
    if (each.startS > timeS) nextS = Math.min(nextS, each.startS);
    else if (endOf(each) > timeS && each.startS >= (clip?.startS ?? 0)) clip = each;
  }
  return { clip, untilS: Math.min(nextS, clip ? endOf(clip) : Infinity) };
}

/** From 0 to 1. */
export function fadeAt(clip: Clip, timeS: number): number {
  const rising = clip.fadeInS > 0 ? (timeS - clip.startS) / clip.fadeInS : 1;
  const falling = clip.fadeOutS > 0 ? (endOf(clip) - timeS) / clip.fadeOutS : 1;
  return clamp(Math.min(rising, falling), 0, 1);
}

/** The nearest clip that can be. Times are kept to the microsecond. */
export function fitted(clip: Clip): Clip {
  const within = (timeS: number, min: number, max: number): number =>
    clamp(Math.round(timeS * 1e6) / 1e6, min, Math.max(max, min));
  const startS = within(clip.startS, 0, LONGEST_S - 1);
  const lengthS = within(clip.lengthS, SHORTEST_CLIP_S, LONGEST_S - startS);
  const fadeInS = within(clip.fadeInS, 0, lengthS);
  return {
    ...clip,
    track: clamp(Math.round(clip.track), 1, MOST_TRACKS),
    startS,
    lengthS,
    trimS: within(clip.trimS, 0, LONGEST_S),
    fadeInS,
    fadeOutS: within(clip.fadeOutS, 0, lengthS - fadeInS),
  };
}

export type Grip = 'body' | 'start' | 'end' | 'fadeIn' | 'fadeOut';

export function timeOfGrip(clip: Clip, grip: Grip): number {
  const { startS, fadeInS, fadeOutS } = clip;
  const endS = endOf(clip);
  return {
    body: startS,
    start: startS,
    end: endS,
    fadeIn: startS + fadeInS,
    fadeOut: endS - fadeOutS,
  }[grip];
}

/** Puts a grip at a time. Trimming the start leaves the rest of the cue where it was in the music. */
export function dragged(clip: Clip, grip: Grip, toS: number): Clip {
  if (grip === 'body') return fitted({ ...clip, startS: toS });
  if (grip === 'end') return fitted({ ...clip, lengthS: toS - clip.startS });
  if (grip === 'fadeIn') return fitted({ ...clip, fadeInS: toS - clip.startS });
  if (grip === 'fadeOut') return fitted({ ...clip, fadeOutS: endOf(clip) - toS });
  const startS = clamp(toS, 0, endOf(clip) - SHORTEST_CLIP_S);
  return fitted({
    ...clip,
    startS,
    lengthS: endOf(clip) - startS,
    trimS: clip.trimS + startS - clip.startS,
  });
}
