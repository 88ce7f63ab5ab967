import { clamp } from '$lib/maths/clamp';
import { grouped } from '$lib/text/numbers';
import { pointsOf, samplesPerS } from '../idn/chunk';
import { CHUNK } from '../idn/message';
import { choice, type Parameters, type Values } from '../picture/parameters';
import { withDarkStart } from '../picture/points';
import { FRAME_US, SCAN_RATE, TRANSPORT_PARAMETERS } from '../picture/timing';
import { piecesOf, type PackedRecording, type PackedTrack } from '../recording/packed';
import { pieceAt } from '../recording/pictures';
import { indexAt } from '../recording/recording';
import { stereoOf } from '../recording/sound';
import { gathered, SAMPLE_US, speedOf } from './position';
import { BY_TRACK, chosenPart, type Playing, type Scan, type Source } from './source';
import { RATE_TOLERANCE, stretchOf } from './wave';

/** One track of one recording, or one head of a laser track. */
interface Part {
  name: string;
  recording: number;
  track: PackedTrack;
  head: number;
}

function partsOf(recordings: readonly PackedRecording[], kind: PackedTrack['kind']): Part[] {
  return recordings.flatMap(({ name: stream, tracks }, recording) =>
    tracks
      .filter((track) => track.kind === kind)
      .flatMap((track) => {
        const heads = track.codings.map((each) =>
          each.kind === 'laser' ? each.layout.heads.length : 1,
        );
        const length = heads.reduce((a, b) => Math.max(a, b), 1);
        return Array.from({ length }, (_, head) => {
          const own = length > 1 ? `${track.name}, head ${head + 1}` : track.name;
          return {
            name: recordings.length > 1 ? `${stream}: ${own}` : own,
            recording,
            track,
            head,
          };
        });
      }),
  );
}

/** Lasers share out the tracks of the first stream. Other streams are other shows. */
function beamOf(beams: readonly Part[], values: Values): Part | undefined {
  const together = beams.filter(({ recording }) => recording === beams[0].recording);
  return beams.at(chosenPart(values.beam, values, Math.max(together.length, 1)));
}

/** Which of the recordings these values play. */
export const recordingPlayed = (recordings: readonly PackedRecording[], values: Values): number =>
  beamOf(partsOf(recordings, 'laser'), values)?.recording ?? 0;

/** A frame keeps its own rate, unless that is more than the projector's. */
function scanAt({ track, head }: Part, positionUs: number, pointsPerS: number): Scan | undefined {
  // A position is a sum of periods, and can fall a hair short of the next piece.
  const nowUs = positionUs + 0.25;
  const pieces = piecesOf(track, nowUs, nowUs + 2 * FRAME_US);
  const piece = pieceAt(pieces, nowUs);
  const points = piece && pointsOf(piece, head);
  if (!piece || !points?.x.length) return undefined;
  if (piece.type !== CHUNK.frame)
    return stretchOf(points, samplesPerS(piece), nowUs - piece.timeUs, pointsPerS);
  const nextUs = pieces.at(indexAt(pieces, nowUs) + 1)?.timeUs ?? Infinity;
  const periodUs = 1e6 / clamp(samplesPerS(piece), SCAN_RATE.min, pointsPerS);
  return { points, periodUs, shape: 'frame', holdsUs: nextUs - positionUs };
}

function startRecording(beams: readonly Part[]): Playing {
  let dueUs: number | undefined;
  return {
    next(positionUs, values, pointsPerS) {
      const beam = beamOf(beams, values);
      const scan = beam && scanAt(beam, positionUs, pointsPerS);
      const wasDueUs = dueUs ?? positionUs;
      dueUs =
        scan?.shape === 'wave' ? positionUs + scan.points.x.length * scan.periodUs : -Infinity;
      if (!beam || scan?.shape !== 'wave') return scan;
      if (speedOf(values) === 1) {
        const followsOn = Math.abs(positionUs - wasDueUs) < scan.periodUs / 2;
        return followsOn ? scan : { ...scan, points: withDarkStart(scan.points) };
      }
      // At another speed a wave is shown as frames, so that the mirrors move as fast as they did.
      const frame = gathered(scan, (us) => scanAt(beam, positionUs + us, pointsPerS));
      return { ...frame, shape: 'frame', holdsUs: 0 };
    },
  };
}

function picker(id: string, label: string, parts: readonly Part[]): Parameters {
  const names = Object.fromEntries(parts.map(({ name }, i) => [i, name]));
  if (parts.length < 2) return {};
  if (id !== 'beam') return { [id]: choice(label, names) };
  const choices = { ...names, [BY_TRACK]: "That of this laser's track" };
  return { [id]: { ...choice(label, choices), initial: BY_TRACK } };
}

export function recordingSource(name: string, recordings: readonly PackedRecording[]): Source {
  const [beams, lights, sounds] = (['laser', 'dmx', 'audio'] as const).map((kind) =>
    partsOf(recordings, kind),
  );
  const mostOf = (figure: (track: PackedTrack) => number): number =>
    beams.reduce((most, { track }) => Math.max(most, figure(track)), 0);
  const trackOf = (parts: Part[], index: Values[string] = 0): PackedTrack =>
    parts[Number(index)].track;
  const source: Source = {
    title: [name, lights.length > 0 && 'with DMX', sounds.length > 0 && 'with sound']
      .filter(Boolean)
      .join(', '),
    parameters: {
      ...TRANSPORT_PARAMETERS,
      ...picker('beam', 'Laser track', beams),
      ...picker('lights', 'DMX track', lights),
      ...picker('sound', 'Sound track', sounds),
    },
    durationUs: (values) =>
      Math.max(recordings[beamOf(beams, values)?.recording ?? 0].durationUs, 1),
    isMoving: () => true,
    longestFrameUs: (pointsPerS) =>
      mostOf(({ longestFrame }) =>
        Math.max(longestFrame.durationUs, (1e6 * longestFrame.points) / pointsPerS),
      ),
    adviceAt(pointsPerS) {
      const ownPerS = mostOf(({ fastestWavePerS }) => fastestWavePerS);
      if (ownPerS <= pointsPerS * RATE_TOLERANCE) return undefined;
      return `The wave has up to ${grouped(ownPerS)} points a second, and is resampled to ${grouped(pointsPerS)}. The mirrors must still move as fast as they did.`;
    },
    start: () => startRecording(beams),
  };
  if (lights.length > 0)
    source.levels = (positionUs, values) =>
      piecesOf(trackOf(lights, values.lights), positionUs).at(-1)?.data;
  if (sounds.length > 0) {
    source.sound = (fromUs, count, values) => {
      const pieces = piecesOf(trackOf(sounds, values.sound), fromUs, fromUs + count * SAMPLE_US);
      return stereoOf({ pieces }, fromUs, count);
    };
  }
  return source;
}
