import { equalBytes } from '$lib/bytes/bytes';
import { packetBytes } from '$lib/bytes/slab';
import type { Chunk, Coding } from './chunk';
import { CHUNK, CHUNK_HEAD_BYTES, configurationBytes, encodeChannelMessage } from './message';
import { encodeVoid, LARGEST_MESSAGE, LONGEST_CHUNK_US, MESSAGE_HEAD_BYTES } from './message';

/** A consumer that joins late, or loses a packet, needs the configuration within 200 ms (2.2). */
const REPEAT_US = 150_000;

/** The producer's end of one channel: it opens it, keeps it configured and cuts long frames up. */
export class ChannelWriter {
  readonly channel: number;
  readonly #serviceId: number;
  #coding?: Coding;
  #match: number;
  #configuredUs = -Infinity;

  constructor(channel: number, serviceId: number, match = 0) {
    this.channel = channel;
    this.#serviceId = serviceId;
    this.#match = match;
  }

  /** Puts the configuration in the next message, whenever it was last sent. */
  renew(): void {
    this.#configuredUs = -Infinity;
  }

  write({ coding, type, timeUs, durationUs, flags, segment, data }: Chunk): Uint8Array[] {
    if (durationUs > LONGEST_CHUNK_US) throw new Error('An IDN chunk lasts at most 16.7 s.');
    this.#use(coding);
    const { channel } = this;
    const { mode, words } = coding;
    // Only a mode with a configuration has match bits.
    const match = words.length > 0 ? this.#match : 0;
    const isDue = timeUs - this.#configuredUs >= REPEAT_US;
    if (isDue) this.#configuredUs = timeUs;
    const configuration = isDue
      ? { routes: true, closes: false, match, serviceId: this.#serviceId, mode, words }
      : undefined;

    const body = packetBytes(CHUNK_HEAD_BYTES + data.length);
    const field = segment ? (segment.sequence << 16) | segment.offset : durationUs;
    body.set([(match << 4) | flags, field >> 16, field >> 8, field]);
    body.set(data, CHUNK_HEAD_BYTES);

    const room = LARGEST_MESSAGE - MESSAGE_HEAD_BYTES;
    let end = room - configurationBytes(configuration);
    const isCut = type === CHUNK.frame && body.length > end;
    const messages = [
      encodeChannelMessage({
        channel,
        chunkType: isCut ? CHUNK.firstFragment : type,
        timestampUs: timeUs,
        configuration,
        body: isCut ? body.subarray(0, end) : body,
      }),
    ];
    for (; isCut && end < body.length; end += room) {
      messages.push(
        encodeChannelMessage({
          channel,
          chunkType: CHUNK.sequelFragment,
          timestampUs: timeUs + messages.length,
          isLastFragment: end + room >= body.length,
          body: body.subarray(end, end + room),
        }),
      );
    }
    return messages;
  }

  close(timeUs: number): Uint8Array {
    this.renew();
    return encodeVoid(this.channel, timeUs, true);
  }

  #use(coding: Coding): void {
    const before = this.#coding ?? coding;
    this.#coding = coding;
    if (before === coding) return;
    if (before.mode === coding.mode && equalBytes(before.words, coding.words)) return;
    this.#match = (this.#match + 1) % 4;
    this.renew();
  }
}
