// What the timeline view may ask of an IDN file or a capture.
import { handOver } from '$lib/columns/hand-over';
import { counted, grouped } from '$lib/text/numbers';
import { COMMON_RATE_HZ, decodeSound } from '../idn/audio';
import { sampleCount, samplesPerS, type Coding } from '../idn/chunk';
import type { Field } from '../idn/dissect-message';
import { CHUNK } from '../idn/message';
import type { Points } from '../picture/points';
import {
  checkScanner,
  type Scanned,
  type Scanner,
  type ScannerReport,
} from '../picture/scanner-check';
import { beamsOf, framesOfBeam, pictureAt, pieceAt, type Beam } from '../recording/pictures';
import { indexAt, levelsAt, tracksOf, type Piece, type Track } from '../recording/recording';
import { audioLayoutOf, rateHzOf, stereoOf, type Stereo } from '../recording/sound';
import type { Listed, Timelines } from '../recording/timelines';

export interface Dialect {
  summarise(bytes: Uint8Array): string;
  dissect(bytes: Uint8Array, coding?: Coding): Field[];
  /** The first message at a time, if there is a better way to it than a search. */
  seek?(recording: number, timeUs: number): number | undefined;
}

export interface Outline {
  name: string;
  durationUs: number;
  firstPictureUs: number;
  messages: number;
  beams: string[];
  tracks: { kind: Track['kind']; name: string; about: string }[];
}

export interface Moment {
  points?: Points;
  about: string;
  /** One universe for each DMX track. */
  levels: Uint8Array[];
}

export interface TimelineQueries {
  outlines(): Outline[];
  moment(recording: number, beam: number, timeUs: number): Moment;
  /** For each track, how much goes on in each of `count` equal spans, from 0 to 1. */
  activity(recording: number, count: number): Float32Array[];
  sound(recording: number, fromUs: number, count: number): Stereo | undefined;
  scannerCheck(recording: number, beam: number, scanner: Scanner): ScannerReport;
  messageAt(recording: number, timeUs: number): number;
  timeOf(recording: number, index: number): number;
  rows(recording: number, first: number, count: number): string[][];
  dissect(recording: number, index: number): Omit<Listed, 'coding'> & { fields: Field[] };
}

function describeTrack({ kind, pieces }: Track): string {
  if (kind === 'dmx') return counted(pieces.length, 'update');
  if (kind === 'audio') {
    const { channels } = audioLayoutOf(pieces[0]);
    return `${counted(channels.length, 'channel')}, ${8 * channels[0].bytes} bits, ${grouped(rateHzOf(pieces))} Hz`;
  }
  const frames = pieces.filter(({ type }) => type === CHUNK.frame).length;
  const waves = pieces.length - frames;
  return [frames && counted(frames, 'frame'), waves && counted(waves, 'wave chunk')]
    .filter(Boolean)
    .join(', ');
}

function describePiece(piece: Piece | undefined): string {
  if (!piece) return 'Dark';
  const what =
    piece.type === CHUNK.frame ? `Frame of ${counted(sampleCount(piece), 'point')}` : 'Wave';
  return `${what}, ${grouped(samplesPerS(piece))} points/s`;
}

function strengthOf(piece: Piece): number {
  if (piece.levels) return piece.levels.reduce((sum, level) => sum + level, 0);
  if (piece.coding.kind === 'laser') return piece.type === CHUNK.frame ? sampleCount(piece) : 1;
  const [column] = decodeSound(audioLayoutOf(piece), piece.data);
  return column.reduce((peak, level) => Math.max(peak, Math.abs(level)), 0);
}

function activityOf({ kind, pieces }: Track, durationUs: number, count: number): Float32Array {
  const strengths = Float32Array.from({ length: count }, (_, i) => {
    const timeUs = ((i + 0.5) * durationUs) / count;
    const piece = kind === 'dmx' ? pieces[indexAt(pieces, timeUs)] : pieceAt(pieces, timeUs);
    return piece ? strengthOf(piece) : 0;
  });
  const most = strengths.reduce((a, b) => Math.max(a, b), 1 / COMMON_RATE_HZ);
  return strengths.map((strength) => strength / most);
}

function* scannedOf(beam: Beam | undefined): Generator<Scanned> {
  for (const { points, piece } of beam ? framesOfBeam(beam) : []) {
    yield {
      points,
      at: piece.timeUs,
      pointsPerS: samplesPerS(piece),
      isWave: piece.type === CHUNK.wave,
    };
  }
}

export function timelineQueries(
  { recordings, lists }: Timelines,
  dialect: Dialect,
): TimelineQueries {
  const beams = recordings.map(beamsOf);
  return {
    outlines: () =>
      recordings.map(({ name, durationUs, tracks }, i) => ({
        name,
        durationUs,
        firstPictureUs: beams[i].at(0)?.track.pieces[0].timeUs ?? 0,
        messages: lists[i].length,
        beams: beams[i].map((beam) => beam.name),
        tracks: tracks.map((track) => ({
          kind: track.kind,
          name: track.name,
          about: describeTrack(track),
        })),
      })),
    moment(recording, beam, timeUs) {
      const shown = beams[recording].at(beam);
      return handOver({
        points: shown && pictureAt(shown.track.pieces, shown.head, timeUs),
        about: describePiece(shown && pieceAt(shown.track.pieces, timeUs)),
        levels: tracksOf(recordings[recording], 'dmx').map((track) =>
          levelsAt(track, timeUs).slice(),
        ),
      });
    },
    activity(recording, count) {
      const { tracks, durationUs } = recordings[recording];
      return handOver(tracks.map((track) => activityOf(track, durationUs, count)));
    },
    sound(recording, fromUs, count) {
      const track = tracksOf(recordings[recording], 'audio').at(0);
      return track && handOver(stereoOf(track, fromUs, count));
    },
    scannerCheck(recording, beam, scanner) {
      return checkScanner(scannedOf(beams[recording].at(beam)), scanner);
    },
    messageAt: (recording, timeUs) =>
      dialect.seek?.(recording, timeUs) ??
      Math.min(indexAt(lists[recording], timeUs - 1) + 1, lists[recording].length - 1),
    timeOf: (recording, index) => lists[recording][index].timeUs,
    rows: (recording, first, count) =>
      lists[recording]
        .slice(first, first + count)
        .map(({ bytes, timeUs, way = '' }, i) => [
          String(first + i + 1),
          (timeUs / 1e6).toFixed(6),
          String(bytes.length),
          dialect.summarise(bytes),
          way,
        ]),
    dissect(recording, index) {
      const { bytes, coding, ...place } = lists[recording][index];
      return { ...place, bytes: bytes.slice(), fields: dialect.dissect(bytes, coding) };
    },
  };
}
