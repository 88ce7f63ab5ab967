// A recording in columns. A long one has a million pieces, and copying as many objects into the
// worker that plays them would hold up its stream. Columns cross for nothing.
import { toHex } from '$lib/bytes/hex';
import { sampleCount, samplesPerS, type Coding } from '../idn/chunk';
import { CHUNK } from '../idn/message';
import type { Piece, Recording, Track } from './recording';

export interface PackedTrack {
  kind: Track['kind'];
  name: string;
  codings: Coding[];
  /** `COLUMNS` numbers for each piece. */
  rows: Float64Array;
  /** Of a DMX track, the whole universe after each piece. */
  data: Uint8Array;
  longestFrame: { durationUs: number; points: number };
  fastestWavePerS: number;
}

export interface PackedRecording {
  name: string;
  durationUs: number;
  tracks: PackedTrack[];
}

const COLUMNS = 8;

function packTrack({ kind, name, pieces }: Track): PackedTrack {
  const bytesOf = ({ levels, data }: Piece): Uint8Array => levels ?? data;
  const isRepeat = (i: number): boolean => i > 0 && bytesOf(pieces[i]) === bytesOf(pieces[i - 1]);
  const size = pieces.reduce((sum, piece, i) => sum + (isRepeat(i) ? 0 : bytesOf(piece).length), 0);
  const [rows, data] = [new Float64Array(COLUMNS * pieces.length), new Uint8Array(size)];
  const [codings, numbers] = [[] as Coding[], new Map<string, number>()];
  const longestFrame = { durationUs: 0, points: 0 };
  let [from, to, number, fastestWavePerS] = [0, 0, 0, 0];
  pieces.forEach((piece, i) => {
    const { coding, type, flags, timeUs, durationUs, closedUs = NaN } = piece;
    if (coding !== pieces[i - 1]?.coding) {
      const key = `${coding.mode} ${toHex(coding.words)}`;
      // Its words are a view of the whole file, which must not be sent along.
      if (!numbers.has(key))
        numbers.set(key, codings.push({ ...coding, words: new Uint8Array() }) - 1);
      number = numbers.get(key) ?? 0;
    }
    if (!isRepeat(i)) {
      data.set(bytesOf(piece), (from = to));
      to += bytesOf(piece).length;
    }
    rows.set([timeUs, durationUs, closedUs, type, flags, number, from, to], COLUMNS * i);
    if (type === CHUNK.wave) fastestWavePerS = Math.max(fastestWavePerS, samplesPerS(piece));
    if (type !== CHUNK.frame) return;
    longestFrame.durationUs = Math.max(longestFrame.durationUs, durationUs);
    longestFrame.points = Math.max(longestFrame.points, sampleCount(piece) - 1);
  });
  return { kind, name, codings, rows, data, longestFrame, fastestWavePerS };
}

export function packRecording({ name, durationUs, tracks }: Recording): PackedRecording {
  return { name, durationUs, tracks: tracks.map(packTrack) };
}

/** The last piece that is not later than `fromUs`, and those after it up to `toUs`. */
export function piecesOf(
  { rows, data, codings }: PackedTrack,
  fromUs: number,
  toUs = fromUs,
): Piece[] {
  let [low, high] = [0, rows.length / COLUMNS];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[COLUMNS * middle] <= fromUs) low = middle + 1;
    else high = middle;
  }
  const pieces: Piece[] = [];
  for (let at = COLUMNS * Math.max(low - 1, 0); rows[at] <= toUs; at += COLUMNS) {
    const [timeUs, durationUs, closed, type, flags, coding, from, to] = rows.subarray(
      at,
      at + COLUMNS,
    );
    const [closedUs, bytes] = [Number.isNaN(closed) ? undefined : closed, data.subarray(from, to)];
    pieces.push({
      timeUs,
      durationUs,
      closedUs,
      type,
      flags,
      coding: codings[coding],
      data: bytes,
      channel: 0,
    });
  }
  return pieces;
}
