//   header | anchor, locators | anchor, locators | … | movie | movie | …
// All that has pointers comes first, where it is aligned, and survives a cut.
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { encodePadded } from '../idn/fields';
import { NAME_BYTES } from '../idn/hello';
import { LARGEST_MESSAGE } from '../idn/message';
import type { Recording } from '../recording/recording';
import {
  ANCHOR,
  BEACON_BYTES,
  CONTENT,
  DELIMITER,
  fileMessage,
  FORMAT_AND_VERSION,
} from './layout';
import { HEADER, HEADER_BYTES, LOCATOR, POINTER_BYTES, SIGNATURE } from './layout';
import { TITLE_BYTES, TRACK_BYTES } from './layout';
import { writeMovie, type Movie } from './write-movie';

const ENTRIES_PER_LOCATOR = (LARGEST_MESSAGE - LOCATOR.entries) / POINTER_BYTES;
const MESSAGES_PER_PIECE = 512;

function point(bytes: Uint8Array, at: number, pointer: number): void {
  viewOf(bytes).setBigUint64(at, BigInt(pointer));
}

function encodeHeader(title: string, createdMs: number): Uint8Array {
  const header = new Uint8Array(HEADER_BYTES);
  header.set(SIGNATURE);
  header.set(encodePadded(title, TITLE_BYTES), HEADER.title);
  header.set([...DELIMITER, ...FORMAT_AND_VERSION], HEADER.delimiter);
  point(header, HEADER.createdMs, createdMs);
  point(header, HEADER.firstAnchor, HEADER_BYTES);
  return header;
}

/** An anchor that stands at `at`, with its locators right after it. */
function encodeAnchor(
  { name, tracks }: Recording,
  movie: Movie,
  at: number,
  movieAt: number,
): Uint8Array {
  const anchor = fileMessage(CONTENT.anchor, ANCHOR.tracks + tracks.length * TRACK_BYTES);
  anchor.set(encodePadded(name, NAME_BYTES), ANCHOR.name);
  viewOf(anchor).setUint32(ANCHOR.durationMs, Math.max(1, Math.ceil(movie.durationUs / 1000)));
  point(anchor, ANCHOR.first, movieAt);
  point(anchor, ANCHOR.last, movieAt + movie.bytes - BEACON_BYTES);
  point(anchor, ANCHOR.length, movie.bytes);
  point(anchor, ANCHOR.locator, (at += anchor.length));
  tracks.forEach((track, i) => {
    const entry = [i + 1, track.serviceType, 0, 0, ...encodePadded(track.name, NAME_BYTES)];
    anchor.set(entry, ANCHOR.tracks + i * TRACK_BYTES);
  });
  const parts = [anchor];
  for (let first = 0; first < movie.entries.length; first += ENTRIES_PER_LOCATOR) {
    const entries = movie.entries.slice(first, first + ENTRIES_PER_LOCATOR);
    const locator = fileMessage(CONTENT.locator, LOCATOR.entries + entries.length * POINTER_BYTES);
    at += locator.length;
    if (first + entries.length < movie.entries.length) point(locator, LOCATOR.next, at);
    entries.forEach((entry, i) =>
      point(locator, LOCATOR.entries + i * POINTER_BYTES, movieAt + entry),
    );
    parts.push(locator);
  }
  return concatBytes(parts);
}

/** One anchor for each recording that holds anything. */
export function* writeIdnFile(
  all: readonly Recording[],
  createdMs = Date.now(),
): Generator<Uint8Array> {
  const recordings = all.filter(({ tracks }) => tracks.some(({ pieces }) => pieces.length > 0));
  if (recordings.length === 0) throw new Error('There is no picture, DMX or sound to write.');
  const movies = recordings.map(writeMovie);
  let at = HEADER_BYTES;
  let movieAt = movies.reduce(
    (sum, movie, i) => sum + encodeAnchor(recordings[i], movie, 0, 0).length,
    at,
  );
  yield encodeHeader(recordings[0].name, createdMs);
  for (const [i, movie] of movies.entries()) {
    const anchor = encodeAnchor(recordings[i], movie, at, movieAt);
    at += anchor.length;
    movieAt += movie.bytes;
    if (i < movies.length - 1) point(anchor, ANCHOR.next, at);
    yield anchor;
  }
  for (const { messages } of movies) {
    for (let first = 0; first < messages.length; first += MESSAGES_PER_PIECE) {
      yield concatBytes(messages.slice(first, first + MESSAGES_PER_PIECE));
    }
  }
}
