import { checked, type Values } from '../picture/parameters';
import type { Stereo } from '../recording/sound';
import type { Ready } from '../sources/material';
import { hasEnded, positionOf, SAMPLE_US, speedOf } from '../sources/position';
import type { Playing, Source } from '../sources/source';
import { clipAt, durationOf, fadeAt, type Clip, type Timeline } from './timeline';

/** At 48 kHz, left and right in turn. */
export type Music = Int16Array;

/** A position is a sum of periods, and can fall a hair short of the next clip. */
const HAIR_US = 0.25;

export function stereoOfMusic(music: Music, fromUs: number, count: number): Stereo {
  const first = Math.round(fromUs / SAMPLE_US);
  const side = (offset: number): Stereo[number] =>
    new Float32Array(count).map((_, i) => (music[2 * (first + i) + offset] ?? 0) / 0x8000);
  return [side(0), side(1)];
}

/** One track as a source. A clip whose cue is not among `cues` is dark. */
export function trackSource(
  timeline: Timeline,
  track: number,
  cues: ReadonlyMap<string, Ready>,
  music?: Music,
): Source {
  const clips = timeline.clips.filter((clip) => clip.track === track);
  const used = new Map<string, { source: Source; values: Values; speed: number }>();
  for (const { cueId } of clips) {
    const cue = cues.get(cueId);
    if (!cue || used.has(cueId)) continue;
    const own = checked(cue.source.parameters, cue.programme.values);
    const values = { ...own, track, speed: speedOf(own) * timeline.speed };
    used.set(cueId, { source: cue.source, values, speed: speedOf(own) });
  }
  const sources = Array.from(used.values(), ({ source }) => source);

  function cueAt(
    positionUs: number,
  ):
    | { clip: Clip; leftUs: number; source: Source; values: Values; speed: number; inCueUs: number }
    | undefined {
    const { clip, untilS } = clipAt(clips, (positionUs + HAIR_US) / 1e6);
    const cue = clip && used.get(clip.cueId);
    if (!clip || !cue) return undefined;
    const sinceUs = Math.max(positionUs + 1e6 * (clip.trimS - clip.startS), 0);
    const inCueUs = positionOf(cue.source, cue.values, sinceUs * cue.speed);
    if (hasEnded(cue.source, cue.values, inCueUs)) return undefined;
    return { ...cue, clip, inCueUs, leftUs: 1e6 * untilS - positionUs };
  }

  const durationUs = 1e6 * durationOf(timeline);
  const source: Source = {
    title: `Timeline, track ${track}`,
    parameters: {},
    durationUs: () => durationUs,
    isMoving: () => true,
    longestFrameUs: (pointsPerS) =>
      [...used.values()].reduce(
        (most, { source, values }) =>
          Math.max(most, source.longestFrameUs?.(pointsPerS, values) ?? 0),
        0,
      ),
    adviceAt: (pointsPerS) => sources.map((each) => each.adviceAt?.(pointsPerS)).find(Boolean),
    start() {
      let current: { clip: Clip; playing: Playing; positionUs: number } | undefined;
      return {
        next(positionUs, _, pointsPerS) {
          const cue = cueAt(positionUs);
          if (!cue) return undefined;
          const { clip, leftUs } = cue;
          if (current?.clip !== clip || positionUs < current.positionUs - 1e5)
            current = { clip, playing: cue.source.start(), positionUs };
          current.positionUs = positionUs;
          const scan = current.playing.next(cue.inCueUs, cue.values, pointsPerS);
          if (!scan) return undefined;
          const middleUs = positionUs + Math.min(scan.points.x.length * scan.periodUs, leftUs) / 2;
          const holdsUs = Math.min((scan.holdsUs ?? Infinity) / cue.speed, leftUs);
          return {
            ...scan,
            holdsUs,
            clip: { id: clip.id, leftUs, level: fadeAt(clip, middleUs / 1e6) },
          };
        },
      };
    },
  };
  if (music) source.sound = (fromUs, count) => stereoOfMusic(music, fromUs, count);
  if (sources.some(({ levels }) => levels)) {
    source.levels = (positionUs) => {
      const cue = cueAt(positionUs);
      return cue?.source.levels?.(cue.inCueUs, cue.values);
    };
  }
  return source;
}
