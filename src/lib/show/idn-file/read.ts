import { hasBytesAt } from '$lib/bytes/bytes';
import type { FindingLog } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import { decodePadded } from '$lib/text/encoding';
import { grouped } from '$lib/text/numbers';
import { isChannelMessage } from '../idn/message';
import { MOST_LISTED, type Listed, type Timelines } from '../recording/timelines';
import { readAnchors, type Anchor } from './anchors';
import { ANCHOR, DURATION_OVERFLOW, findBeacon, hasHeader, HEADER, HEADER_BYTES } from './layout';
import { LOCATOR_STEP_US, POINTER_BYTES, sizeAt, TITLE_BYTES } from './layout';
import { readMovie, type ReadMovie } from './read-movie';
import { RULES } from './rules';

export interface IdnFile extends Timelines {
  title: string;
  durationsMs: number[];
  /** For each stream with a sound locator: the index in its list of the message at each second. */
  locators: (number[] | undefined)[];
}

const MOST_STREAMS = 1000;

const channelMessagesOf = (list: readonly Listed[]): Listed[] =>
  list.filter(({ bytes }) => isChannelMessage(bytes));

/** The locator as indexes into the list, or nothing if it breaks the rules of 4.1. */
function checkLocator(
  { locator, offset }: Anchor,
  list: Listed[],
  findings: FindingLog,
): number[] | undefined {
  if (!locator) return undefined;
  const indexes = new Map(list.map((listed, index) => [listed.offset, index]));
  const messages = channelMessagesOf(list);
  const found = locator.map((entry) => indexes.get(entry) ?? -1);
  let problem = '';
  if (
    found.some((index, i) => index < (found[i - 1] ?? 0) || !isChannelMessage(list[index].bytes))
  ) {
    problem = 'has an entry that points at no channel message, or backwards';
  } else if (locator[0] !== messages[0].offset || locator.at(-1) !== messages.at(-1)?.offset) {
    problem = 'does not run from the first channel message to the last';
  } else if (locator.length > 1 && locator.at(-1) === locator.at(-2)) {
    problem = 'repeats its last entry';
  } else if (
    Math.abs(locator.length - 1 - messages[messages.length - 1].timeUs / LOCATOR_STEP_US) > 1
  ) {
    problem = 'does not have one entry for each second';
  }
  if (!problem) return found;
  const place = { offset: offset + ANCHOR.locator, length: POINTER_BYTES };
  findings.add(RULES.badLocator, place, `The locator ${problem}, so it was not used.`);
  return undefined;
}

const leastMsOf = ({ list }: ReadMovie): number =>
  Math.max(1, Math.ceil((list.at(-1)?.timeUs ?? 0) / 1000));

/** Returns the duration that holds. */
function checkFigures(anchor: Anchor, movie: ReadMovie, findings: FindingLog): number | undefined {
  const { offset, first, last, length, durationMs } = anchor;
  if (last !== movie.list.at(-1)?.offset || length !== movie.end - first) {
    const message = `The anchor's end or length is wrong: the stream has ${grouped(movie.end - first)} bytes.`;
    findings.add(
      RULES.wrongLength,
      { offset: offset + ANCHOR.last, length: 2 * POINTER_BYTES },
      message,
    );
  }
  const leastMs = leastMsOf(movie);
  if (durationMs >= leastMs && durationMs < leastMs + 1000) return durationMs;
  if (durationMs !== DURATION_OVERFLOW) {
    const message = `The anchor gives ${grouped(durationMs)} ms, but the messages span ${grouped(leastMs)} ms.`;
    findings.add(RULES.wrongDuration, { offset: offset + ANCHOR.durationMs, length: 4 }, message);
  }
  return undefined;
}

/** Where an anchor says its movie ends. Of its two ways to say so, a damaged one is usually too short. */
function limitOf(bytes: Uint8Array, { first, last, length }: Anchor): number {
  const byLast = last + (last < bytes.length - 1 ? sizeAt(bytes, last) : 4);
  const ends = [first + length, byLast].filter((end) => end > first);
  const within = ends.filter((end) => end <= bytes.length);
  return within.length > 0 ? Math.max(...within) : Infinity;
}

/** How far into a file without a header a beacon is looked for: some seconds of a show. */
const SEARCHED_BYTES = 1 << 22;
/** An archive can hold an IDN file unpacked, and is none itself. */
const ZIP = [0x50, 0x4b, 3, 4];

export function isIdnFile(bytes: Uint8Array): boolean {
  return (
    hasHeader(bytes) ||
    (!hasBytesAt(bytes, 0, ZIP) && findBeacon(bytes.subarray(0, SEARCHED_BYTES), 0) >= 0)
  );
}

export function readIdnFile(bytes: Uint8Array, context: ReadContext): IdnFile {
  const { findings } = context;
  const title = hasHeader(bytes)
    ? decodePadded(bytes.subarray(HEADER.title, HEADER.title + TITLE_BYTES))
    : '';
  const file: IdnFile = { title, recordings: [], lists: [], durationsMs: [], locators: [] };
  const spans: [from: number, to: number][] = [];
  let room = MOST_LISTED;
  const spanAround = (at: number): number[] | undefined =>
    spans.find(([from, to]) => at >= from && at < to);

  function read(start: number, limit: number, anchor?: Anchor): number {
    // No byte is read as part of two streams.
    const nextStart = spans.reduce(
      (least, [from]) => (from > start ? Math.min(least, from) : least),
      limit,
    );
    const movie = readMovie(bytes, start, nextStart, anchor, context, room);
    room -= movie.list.length;
    spans.push([start, Math.max(movie.end, start + 1)]);
    if (channelMessagesOf(movie.list).length === 0) return movie.end;
    const isChecked = anchor && movie.isIntact;
    file.recordings.push(movie.recording);
    file.lists.push(movie.list);
    file.durationsMs.push((isChecked && checkFigures(anchor, movie, findings)) || leastMsOf(movie));
    file.locators.push(isChecked ? checkLocator(anchor, movie.list, findings) : undefined);
    return movie.end;
  }

  const listed = readAnchors(bytes, findings);
  let { isWhole } = listed;
  for (const anchor of listed.anchors.filter(({ first }) => first !== 0)) {
    if (room < 0) break;
    if (spans.length === MOST_STREAMS) {
      const message = `Only the first ${MOST_STREAMS} streams were read.`;
      findings.add(RULES.badAnchor, { offset: anchor.offset }, message);
      break;
    }
    if (anchor.first >= HEADER_BYTES && anchor.first < bytes.length && !spanAround(anchor.first)) {
      read(anchor.first, limitOf(bytes, anchor), anchor);
      continue;
    }
    isWhole = false;
    const place = { offset: anchor.offset + ANCHOR.first, length: POINTER_BYTES };
    findings.add(
      RULES.badAnchor,
      place,
      "This anchor's stream lies outside the file, or inside another.",
    );
  }
  let at = isWhole && file.recordings.length > 0 ? -1 : findBeacon(bytes, 0);
  while (at >= 0 && room >= 0 && spans.length < MOST_STREAMS) {
    const known = spanAround(at);
    if (!known) {
      const message =
        'No anchor leads to this stream. It was found by its beacons; export it as IDN to mend the file.';
      findings.add(RULES.recovered, { offset: at }, message);
    }
    at = findBeacon(bytes, Math.max(known?.[1] ?? read(at, Infinity), at + 1));
  }
  if (file.recordings.length === 0) {
    findings.add(
      RULES.noStream,
      { offset: 0 },
      'The file holds no stream that can be read. Copy or export it again.',
    );
  }
  return file;
}

/** The index of the first message at or after a time: by the locator to the second, and then on foot. */
export function seek(file: IdnFile, stream: number, timeUs: number): number | undefined {
  const [locator, list] = [file.locators[stream], file.lists[stream]];
  if (!locator) return undefined;
  let second = Math.min(Math.floor(Math.max(timeUs, 0) / LOCATOR_STEP_US), locator.length - 1);
  // An entry may point at the first message after its second.
  while (second > 0 && list[locator[second]].timeUs > timeUs) second--;
  let index = locator[second];
  while (index < locator[locator.length - 1] && list[index].timeUs < timeUs) index++;
  return index;
}
