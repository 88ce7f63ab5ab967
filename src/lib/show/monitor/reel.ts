// What the monitor records, as bytes in a Blob. The monitor shares its worker with the output, which
// has no time to write a file, or to collect the garbage of a million pieces. Each entry is a row of
// `COLUMNS` doubles, and then its data.
import { viewOf } from '$lib/bytes/bytes';
import { decodeText, encodeText } from '$lib/text/encoding';
import { codingOf, type Chunk, type Coding } from '../idn/chunk';
import { RecordingBuilder, type Routing, type Recording } from '../recording/recording';

/** The data of a route's first entry, as JSON. A route keeps its coding for as long as it lasts. */
interface Opening extends Routing {
  place: string;
  mode: number;
  words: number[];
}

const COLUMNS = 8;
const ROW_BYTES = 8 * COLUMNS;
/** In the place of a chunk's type. */
const [OPEN, CLOSE] = [-1, -2];
const PART_BYTES = 1 << 20;

export class Reel {
  bytes = 0;
  durationUs = 0;
  readonly #parts: Blob[] = [];
  readonly #numbers = new WeakMap<Routing, number>();
  #routes = 0;
  #part = new Uint8Array(PART_BYTES);
  #used = 0;

  add(chunk: Chunk, route: Routing, timeUs: number, { place }: { place: string }): void {
    const { coding, type, durationUs, flags, segment, data } = chunk;
    let number = this.#numbers.get(route);
    if (number === undefined) {
      this.#numbers.set(route, (number = this.#routes++));
      const [{ channel, serviceId }, { mode, words }] = [route, coding];
      const opening: Opening = { channel, serviceId, place, mode, words: [...words] };
      this.#write([OPEN, number], encodeText(JSON.stringify(opening)));
    }
    const { sequence = NaN, offset = NaN } = segment ?? {};
    this.#write([type, number, timeUs, durationUs, flags, sequence, offset], data);
    this.durationUs = Math.max(this.durationUs, timeUs + durationUs);
  }

  close(route: Routing, timeUs: number): void {
    const number = this.#numbers.get(route);
    if (number !== undefined) this.#write([CLOSE, number, timeUs], new Uint8Array());
  }

  /** All so far. Its parts are joined without being copied. */
  blob(): Blob {
    return new Blob([...this.#parts, this.#part.subarray(0, this.#used)]);
  }

  #write(numbers: number[], data: Uint8Array): void {
    const size = ROW_BYTES + data.length;
    if (this.#used + size > this.#part.length) {
      this.#parts.push(new Blob([this.#part.subarray(0, this.#used)]));
      this.#used = 0;
      if (size > this.#part.length) this.#part = new Uint8Array(size);
    }
    const row = viewOf(this.#part.subarray(this.#used));
    [data.length, ...numbers].forEach((each, i) => row.setFloat64(8 * i, each));
    this.#part.set(data, this.#used + ROW_BYTES);
    this.#used += size;
    this.bytes += size;
  }
}

export function recordingOfReel(bytes: Uint8Array): Recording {
  const [builder, view] = [new RecordingBuilder('Monitor'), viewOf(bytes)];
  const routes: (Opening & { coding: Coding })[] = [];
  for (let at = 0; at < bytes.length;) {
    const [length, type, number, timeUs, durationUs, flags, sequence, offset] = Array.from(
      { length: COLUMNS },
      (_, i) => view.getFloat64(at + 8 * i),
    );
    const [data, route] = [bytes.subarray(at + ROW_BYTES, at + ROW_BYTES + length), routes[number]];
    at += ROW_BYTES + length;
    if (type === OPEN) {
      const opening: Opening = JSON.parse(decodeText(data));
      routes.push({ ...opening, coding: codingOf(opening.mode, Uint8Array.from(opening.words)) });
    } else if (type === CLOSE) builder.close(route, timeUs);
    else {
      const segment = Number.isNaN(offset) ? undefined : { sequence, offset };
      const chunk = { coding: route.coding, type, timeUs, durationUs, flags, segment, data };
      builder.add(chunk, route, timeUs, { place: route.place });
    }
  }
  return builder.recording;
}
