import { ChannelWriter } from '../idn/channel-writer';
import { CHANNELS, encodeVoid } from '../idn/message';
import type { Piece, Recording } from '../recording/recording';
import { CONTENT, encodeBeacon, LOCATOR_STEP_US } from './layout';

export interface Movie {
  messages: Uint8Array[];
  /** Offsets from the movie's start: of the message at each whole second, and of the last one. */
  entries: number[];
  bytes: number;
  durationUs: number;
}

/** A piece to write or, without one, the close of the channel. */
interface Event {
  timeUs: number;
  writer: ChannelWriter;
  piece?: Piece;
}

const LONGEST_US = 24 * 3600 * 1e6;

/** A track's service id is its number. Each channel that fed it gets a channel of its own. */
function eventsOf({ tracks }: Recording): Event[] {
  const events: Event[] = [];
  let channels = 0;
  tracks.forEach(({ pieces }, track) => {
    for (const channel of new Set(pieces.map((piece) => piece.channel))) {
      if (channels === CHANNELS)
        throw new Error(`An IDN stream holds ${CHANNELS} channels at most.`);
      const writer = new ChannelWriter(channels++, track + 1);
      const own = pieces.filter((piece) => piece.channel === channel);
      own.forEach((piece, i) => {
        events.push({ timeUs: piece.timeUs, writer, piece });
        const nextUs = own.at(i + 1)?.timeUs ?? Infinity;
        if (piece.closedUs === undefined && nextUs < Infinity) return;
        const timeUs = Math.min(piece.closedUs ?? piece.timeUs + piece.durationUs, nextUs);
        events.push({ timeUs, writer });
      });
    }
  });
  return events.sort((a, b) => a.timeUs - b.timeUs);
}

/** Each second begins with a beacon and an entry point, and every channel is then configured anew. */
export function writeMovie(recording: Recording): Movie {
  const events = eventsOf(recording);
  const durationUs = events.at(-1)?.timeUs ?? 0;
  if (durationUs > LONGEST_US)
    throw new Error('The show is longer than 24 hours. Check its timestamps.');
  const writers = new Set(events.map(({ writer }) => writer));
  const movie: Movie = { messages: [], entries: [], bytes: 0, durationUs };
  let lastAt = 0;
  const add = (message: Uint8Array): void => {
    lastAt = movie.bytes;
    movie.messages.push(message);
    movie.bytes += message.length;
  };
  for (const { timeUs, writer, piece } of events) {
    for (let second = movie.entries.length; second * LOCATOR_STEP_US <= timeUs; second++) {
      add(encodeBeacon(second === 0 ? CONTENT.startBeacon : CONTENT.recurringBeacon, second));
      movie.entries.push(movie.bytes);
      if (second * LOCATOR_STEP_US < timeUs) add(encodeVoid(0, second * LOCATOR_STEP_US));
      for (const each of writers) each.renew();
    }
    (piece ? writer.write(piece) : [writer.close(timeUs)]).forEach(add);
  }
  if (movie.entries.at(-1) !== lastAt) movie.entries.push(lastAt);
  add(encodeBeacon(CONTENT.endBeacon, movie.entries.length));
  return movie;
}
