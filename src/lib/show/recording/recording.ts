// A show on a timeline, as an IDN file, a capture or the monitor holds it.
import { equalBytes } from '$lib/bytes/bytes';
import { MODES, sampleCount, type Chunk, type Coding } from '../idn/chunk';
import { applySubsets, DMX_LEVELS } from '../idn/dmx';
import { SERVICE_TYPE } from '../idn/hello';
import { CHUNK } from '../idn/message';
import type { Route } from '../idn/stream-reader';

/** A chunk on a track. Its time counts from the start of the recording. */
export interface Piece extends Chunk {
  channel: number;
  /** When its channel was closed, if it is the last piece before that. */
  closedUs?: number;
  /** The whole universe after a DMX piece. */
  levels?: Uint8Array;
}

export interface Track {
  kind: Coding['kind'];
  name: string;
  serviceType: number;
  /** In the order of time. */
  pieces: Piece[];
}

export interface Recording {
  name: string;
  tracks: Track[];
  durationUs: number;
}

/** One for each time that a channel is opened. */
export type Routing = Pick<Route, 'channel' | 'serviceId'>;

const KIND_NAMES = { laser: 'Laser', dmx: 'DMX', audio: 'Sound' };

export const tracksOf = ({ tracks }: Recording, kind: Track['kind']): Track[] =>
  tracks.filter((track) => track.kind === kind);

export function countSamples(recordings: readonly Recording[], kind: Track['kind']): number {
  return recordings
    .flatMap((recording) => tracksOf(recording, kind))
    .reduce((sum, { pieces }) => pieces.reduce((n, piece) => n + sampleCount(piece), sum), 0);
}

/** The last of `items` that is not later than `timeUs`, or -1. */
export function indexAt(items: readonly { timeUs: number }[], timeUs: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].timeUs <= timeUs) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function levelsAt({ pieces }: Track, timeUs: number): Uint8Array {
  return pieces[indexAt(pieces, timeUs)]?.levels ?? new Uint8Array(DMX_LEVELS);
}

/** Sorts a stream's chunks into tracks. `place` tells apart the streams that share a recording. */
export class RecordingBuilder {
  readonly recording: Recording;
  readonly #tracks = new Map<string, Track>();
  readonly #lastPieces = new WeakMap<Routing, Piece>();
  /** The start code of the DMX packet that each continuous channel is in. */
  readonly #startCodes = new WeakMap<Routing, number>();

  constructor(name = '') {
    this.recording = { name, tracks: [], durationUs: 0 };
  }

  add(chunk: Chunk, route: Routing, timeUs: number, { place = '', name = '' } = {}): void {
    const { kind, mode } = chunk.coding;
    const serviceType = MODES[mode]?.serviceType ?? 0;
    // Several channels can each fill a part of one universe.
    const key = `${place}/${route.serviceId}/${kind}/${kind === 'dmx' ? serviceType : route.channel}`;
    let track = this.#tracks.get(key);
    if (!track) {
      const what =
        kind === 'dmx' && serviceType === SERVICE_TYPE.laser ? 'Effects' : KIND_NAMES[kind];
      const number = tracksOf(this.recording, kind).length + 1;
      track = {
        kind,
        name: name || `${what} ${number}${place && `, ${place}`}`,
        serviceType,
        pieces: [],
      };
      this.#tracks.set(key, track);
      this.recording.tracks.push(track);
    }
    const before = track.pieces.at(-1);
    const piece: Piece = {
      ...chunk,
      channel: route.channel,
      timeUs: Math.max(timeUs, before?.timeUs ?? 0),
    };
    if (kind === 'dmx') piece.levels = this.#levelsAfter(piece, route, before?.levels);
    track.pieces.push(piece);
    this.#lastPieces.set(route, piece);
    this.#reach(piece.timeUs + piece.durationUs);
  }

  close(route: Routing, timeUs: number): void {
    const piece = this.#lastPieces.get(route);
    if (piece) this.#reach((piece.closedUs = Math.max(timeUs, piece.timeUs + piece.durationUs)));
  }

  #reach(timeUs: number): void {
    this.recording.durationUs = Math.max(this.recording.durationUs, timeUs);
  }

  #levelsAfter(
    piece: Piece,
    route: Routing,
    before: Uint8Array = new Uint8Array(DMX_LEVELS),
  ): Uint8Array {
    const { coding, type, segment, data } = piece;
    const levels = before.slice();
    if (coding.kind === 'dmx' && type === CHUNK.dimmerLevels)
      applySubsets(coding.subsets, data, levels);
    if (segment?.offset === 0) this.#startCodes.set(route, data[0]);
    if (segment && this.#startCodes.get(route) === 0) {
      levels.set(data.subarray(segment.offset === 0 ? 1 : 0), Math.max(segment.offset - 1, 0));
    }
    return equalBytes(levels, before) ? before : levels;
  }
}
