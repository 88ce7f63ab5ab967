import { clamp } from '$lib/maths/clamp';
import { counted } from '$lib/text/numbers';
import { plan, PLAN_PARAMETERS, type Plan } from '../generators/plan';
import { strokesOfPoints } from '../generators/strokes';
import { COMMON_RATE_HZ } from '../idn/audio';
import { pointsOf, samplesPerS } from '../idn/chunk';
import { CHUNK } from '../idn/message';
import { choice, toggle, type Parameters, type Values } from '../picture/parameters';
import { frameCount, frameOf, framesOf, slicePoints, swapRedAndBlue } from '../picture/points';
import type { Animation, Points } from '../picture/points';
import { frameDurationS, SCAN_RATE } from '../picture/timing';
import { beamsOf, pieceAt } from '../recording/pictures';
import { levelsAt, tracksOf, type Piece, type Recording } from '../recording/recording';
import { stereoOf } from '../recording/sound';
import type { Scan, Source } from './source';

const LOOPS = toggle('Loop', true);

/** Untouched unless the user asks: a file has usually been optimised once already. */
function treated(points: Points, values: Values): Points {
  const swapped = values.swapsColours
    ? { ...points, colour: points.colour.map(swapRedAndBlue) }
    : points;
  return values.optimises ? plan(strokesOfPoints(swapped), values as Plan) : swapped;
}

export function animationSource(name: string, animation: Animation): Source {
  const count = frameCount(animation);
  const { starts } = animation;
  const mostPoints = starts.reduce(
    (most, start, i) => Math.max(most, start - (starts[i - 1] ?? 0)),
    0,
  );
  return {
    title: `${name}, ${counted(count, 'frame')}`,
    parameters: {
      loops: LOOPS,
      swapsColours: toggle('Swap red and blue'),
      optimises: toggle('Optimise the points anew'),
      ...Object.fromEntries(
        Object.entries(PLAN_PARAMETERS).map(([id, row]) => [id, { ...row, needs: 'optimises' }]),
      ),
    },
    isMoving: ({ loops }) => count > 1 || !loops,
    longestFrameUs: (pointsPerS) => (1e6 * mostPoints) / pointsPerS,
    start() {
      let [frame, untilUs] = [-1, 0];
      let shown: { values: Values; points: Points } | undefined;
      return {
        next(timeUs, values, pointsPerS) {
          const isDue = timeUs + 1 >= untilUs;
          if (isDue && frame === count - 1 && !values.loops) return undefined;
          if (isDue) frame = (frame + 1) % count;
          if ((isDue && count > 1) || shown?.values !== values) {
            shown = { values, points: treated(frameOf(animation, frame), values) };
          }
          const { points } = shown;
          if (isDue) untilUs = timeUs + 1e6 * frameDurationS(points.x.length, pointsPerS);
          return { points, periodUs: 1e6 / pointsPerS, shape: 'loop' };
        },
      };
    },
    contents: (values) => ({ frames: framesOf(animation).map((frame) => treated(frame, values)) }),
  };
}

function everyNth({ x, y, z, colour }: Points, step: number): Points {
  const keeps = (_: number, i: number): boolean => i % step === 0;
  return {
    x: x.filter(keeps),
    y: y.filter(keeps),
    z: z.filter(keeps),
    colour: colour.filter(keeps),
  };
}

/** A wave keeps its own rate. A frame does too, unless that is more than the projector's. */
function scanOf(piece: Piece, head: number, timeUs: number, pointsPerS: number): Scan | undefined {
  const points = pointsOf(piece, head);
  const ownPerS = samplesPerS(piece);
  if (points.x.length === 0) return undefined;
  if (piece.type === CHUNK.frame) {
    return { points, periodUs: 1e6 / clamp(ownPerS, SCAN_RATE.min, pointsPerS), shape: 'frame' };
  }
  // Points that a zone has added are made up for here, so picture and sound stay in step.
  const from = clamp(Math.round(((timeUs - piece.timeUs) * ownPerS) / 1e6), 0, points.x.length - 1);
  if (ownPerS < SCAN_RATE.min) {
    return {
      points: slicePoints(points, from, from + 1),
      periodUs: 1e6 / SCAN_RATE.min,
      shape: 'wave',
    };
  }
  const step = Math.ceil(ownPerS / (SCAN_RATE.max * 1.01));
  const rest = slicePoints(points, from);
  return {
    points: step > 1 ? everyNth(rest, step) : rest,
    periodUs: (1e6 * step) / ownPerS,
    shape: 'wave',
  };
}

function picker(id: string, label: string, names: string[]): Parameters {
  return names.length > 1 ? { [id]: choice(label, Object.fromEntries(names.entries())) } : {};
}

export function recordingSource(name: string, recordings: readonly Recording[]): Source {
  const among = <T extends { name: string }>(
    list: (recording: Recording) => T[],
  ): (T & { recording: Recording })[] =>
    recordings.flatMap((recording) =>
      list(recording).map((each) => {
        return {
          ...each,
          recording,
          name: recordings.length > 1 ? `${recording.name}: ${each.name}` : each.name,
        };
      }),
    );
  const beams = among(beamsOf);
  const [lights, sounds] = (['dmx', 'audio'] as const).map((kind) =>
    among((recording) => tracksOf(recording, kind)),
  );
  const frames = beams.flatMap(({ track }) =>
    track.pieces.filter(({ type }) => type === CHUNK.frame),
  );
  const longest = frames.reduce(
    (most, piece) => ({
      us: Math.max(most.us, piece.durationUs),
      points: Math.max(most.points, (piece.durationUs * samplesPerS(piece)) / 1e6 || 0),
    }),
    { us: 0, points: 0 },
  );
  const picked = <T>(list: T[], index: Values[string] = 0): T => list[Number(index)];
  const recordingOf = (values: Values): Recording =>
    picked(beams, values.beam)?.recording ?? recordings[0];
  const timeIn = (timeUs: number, values: Values): number =>
    values.loops ? timeUs % Math.max(recordingOf(values).durationUs, 1) : timeUs;
  const names = (list: { name: string }[]): string[] => list.map((each) => each.name);

  return {
    title: [name, lights.length > 0 && 'with DMX', sounds.length > 0 && 'with sound']
      .filter(Boolean)
      .join(', '),
    parameters: {
      loops: LOOPS,
      ...picker('beam', 'Laser track', names(beams)),
      ...picker('lights', 'DMX track', names(lights)),
      ...picker('sound', 'Sound track', names(sounds)),
    },
    isMoving: () => true,
    longestFrameUs: (pointsPerS) => Math.max(longest.us, (1e6 * longest.points) / pointsPerS),
    start: () => ({
      next(timeUs, values, pointsPerS) {
        const beam = picked(beams, values.beam);
        // Time is a sum of periods, and can fall a hair short of the next piece.
        const nowUs = timeIn(timeUs + 0.25, values);
        const piece =
          beam && nowUs < beam.recording.durationUs && pieceAt(beam.track.pieces, nowUs);
        return piece ? scanOf(piece, beam.head, nowUs, pointsPerS) : undefined;
      },
    }),
    levels:
      lights.length > 0
        ? (timeUs, values) => levelsAt(picked(lights, values.lights), timeIn(timeUs, values))
        : undefined,
    sound:
      sounds.length > 0
        ? (fromUs, count, values) => {
            const [track, startUs] = [picked(sounds, values.sound), timeIn(fromUs, values)];
            const stereo = stereoOf(track, startUs, count);
            const toEnd = Math.round(
              ((recordingOf(values).durationUs - startUs) * COMMON_RATE_HZ) / 1e6,
            );
            if (values.loops && toEnd < count) {
              stereoOf(track, 0, count - toEnd).forEach((side, i) => stereo[i].set(side, toEnd));
            }
            return stereo;
          }
        : undefined,
    contents: recordingOf,
  };
}
