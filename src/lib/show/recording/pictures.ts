// What a laser track shows: at one moment, and as a run of frames.
import { laserChunk, laserCoding, pointsOf, sampleCount, XYRGBI, type Chunk } from '../idn/chunk';
import { VISUALLY_LINEAR, type HeadDescription } from '../idn/graphic-tags';
import { SERVICE_TYPE } from '../idn/hello';
import { CHUNK, MODE, ONCE } from '../idn/message';
import {
  allocatePoints,
  BLANKED,
  darkPoints,
  joinPoints,
  lightOf,
  slicePoints,
} from '../picture/points';
import type { Points } from '../picture/points';
import { FRAME_US, SCAN_RATE } from '../picture/timing';
import { indexAt, tracksOf, type Piece, type Recording, type Track } from './recording';

/** One head of one laser track. */
export interface Beam {
  name: string;
  track: Track;
  head: number;
}

/** About as long as the eye holds a picture. */
export const PERSISTENCE_US = 50_000;

/**
 * An IDN frame must start dark, and an ILDA frame need not. Where a start point has to be added,
 * this value in a last byte that consumers ignore marks it, so that it can be taken away again.
 */
const ADDED_START = 0x53;

export function beamsOf(recording: Recording): Beam[] {
  return tracksOf(recording, 'laser').flatMap((track) => {
    const length = track.pieces.reduce(
      (most, { coding }) =>
        Math.max(most, coding.kind === 'laser' ? coding.layout.heads.length : 0),
      1,
    );
    return Array.from({ length }, (_, head) => {
      return { track, head, name: length > 1 ? `${track.name}, head ${head + 1}` : track.name };
    });
  });
}

/** The piece that is being drawn. A frame is repeated until the next one, or its channel's close. */
export function pieceAt(pieces: readonly Piece[], timeUs: number): Piece | undefined {
  const piece: Piece | undefined = pieces[indexAt(pieces, timeUs)];
  const isRepeated = piece?.type === CHUNK.frame && !(piece.flags & ONCE);
  const endUs = isRepeated
    ? (piece.closedUs ?? Infinity)
    : piece && piece.timeUs + piece.durationUs;
  return timeUs < (endUs ?? 0) ? piece : undefined;
}

/** A frame, or as much of a wave as the eye sees from this moment on. */
export function pictureAt(
  pieces: readonly Piece[],
  head: number,
  timeUs: number,
  spanUs = PERSISTENCE_US,
): Points {
  const piece = pieceAt(pieces, timeUs);
  if (piece?.type === CHUNK.frame) return pointsOf(piece, head);
  const waves = pieces
    .slice(indexAt(pieces, timeUs) + (piece ? 0 : 1), indexAt(pieces, timeUs + spanUs - 1) + 1)
    .filter(({ type }) => type === CHUNK.wave);
  return waves.length > 0
    ? joinPoints(waves.map((wave) => pointsOf(wave, head)))
    : allocatePoints(0);
}

function hasAddedStart({ coding, data }: Chunk, { x, y, colour }: Points): boolean {
  const mark = coding.kind === 'laser' ? coding.layout.signals.at(-1) : undefined;
  const isMarked = mark?.kind === 'ignored' && data[mark.at] === ADDED_START;
  return isMarked && colour[0] === BLANKED && x[0] === x[1] && y[0] === y[1];
}

/** Every sample, once. A wave is cut into frames of about a thirtieth of a second. */
export function* framesOfBeam({ track, head }: Beam): Generator<{ points: Points; piece: Piece }> {
  let waves: Piece[] = [];
  for (const [i, piece] of track.pieces.entries()) {
    if (piece.type === CHUNK.frame) {
      const points = pointsOf(piece, head);
      yield { points: slicePoints(points, hasAddedStart(piece, points) ? 1 : 0), piece };
      continue;
    }
    waves.push(piece);
    const { timeUs } = waves[0];
    const next = track.pieces.at(i + 1);
    const goesOn = next?.type === CHUNK.wave && piece.closedUs === undefined;
    if (goesOn && next.timeUs - timeUs < FRAME_US) continue;
    yield { points: joinPoints(waves.map((wave) => pointsOf(wave, head))), piece: waves[0] };
    waves = [];
  }
}

const lacksStart = ({ colour }: Points): boolean => colour.length === 1 || lightOf(colour[0]) !== 0;

export interface TimedFrame {
  points: Points;
  timeUs: number;
  pointsPerS: number;
}

/** Each frame is kept, even one that a projector would skip while it ends the one before. */
export function trackOfFrames(name: string, frames: readonly TimedFrame[], endUs: number): Track {
  const signals: HeadDescription['signals'] = [
    ...XYRGBI.signals,
    ...(frames.some(({ points }) => points.z.some(Boolean)) ? [['z', 2] as const] : []),
    ...(frames.some(({ points }) => lacksStart(points)) ? [['ignored'] as const] : []),
  ];
  const coding = laserCoding(MODE.frame, { space: VISUALLY_LINEAR, signals });
  const pieces = frames.map(({ points: frame, timeUs, pointsPerS }): Piece => {
    const points = lacksStart(frame)
      ? joinPoints([darkPoints(1, frame.x[0], frame.y[0]), frame])
      : frame;
    const chunk = laserChunk(coding, points, Math.round(timeUs), 0);
    chunk.durationUs = Math.round(((sampleCount(chunk) - 1) * 1e6) / pointsPerS);
    if (points !== frame) chunk.data[coding.layout.sampleBytes - 1] = ADDED_START;
    return { ...chunk, channel: 0 };
  });
  if (pieces.length > 0) pieces[pieces.length - 1].closedUs = Math.round(endUs);
  return { kind: 'laser', name, serviceType: SERVICE_TYPE.laser, pieces };
}

/** Frames that have no timing of their own, at a steady rate. Each projector's are a track. */
export function recordingOfFrames(
  name: string,
  frames: readonly (Points & { projector?: number })[],
  pointsPerS: number = SCAN_RATE.usual,
  frameUs = FRAME_US,
): Recording {
  const projectors = [...new Set(frames.map(({ projector = 0 }) => projector))].sort(
    (a, b) => a - b,
  );
  const tracks = projectors.map((number) => {
    const own = frames.filter(({ projector = 0 }) => projector === number);
    return trackOfFrames(
      projectors.length > 1 ? `Projector ${number}` : 'Laser',
      own.map((points, i) => ({ points, timeUs: i * frameUs, pointsPerS })),
      own.length * frameUs,
    );
  });
  const durationUs = Math.max(0, ...tracks.map(({ pieces }) => pieces.at(-1)?.closedUs ?? 0));
  return { name, tracks, durationUs };
}
