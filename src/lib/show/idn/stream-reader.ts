import { concatBytes, equalBytes } from '$lib/bytes/bytes';
import { messageOf } from '$lib/text/errors';
import { grouped } from '$lib/text/numbers';
import { checkChunk, checkCoding } from './check-chunk';
import { codingOf, MODES, type Chunk, type Coding } from './chunk';
import type { Fault, OnFault } from './faults';
import { nameOf } from './fields';
import { CHUNK, CHUNK_HEAD_BYTES, decodeChannelMessage, isSequel, matchOf, MODE } from './message';
import { LARGEST_MESSAGE, type ChannelMessage, type Configuration } from './message';

/** An open channel, and what it is routed to. */
export interface Route {
  channel: number;
  serviceId: number;
  mode: number;
  match: number;
  words: Uint8Array;
  /** Missing while the channel's data cannot be used. */
  coding?: Coding;
  last?: Chunk;
  changedUs: number;
  configuredUs: number;
  fragments?: { timeUs: number; timestampUs: number; bodies: Uint8Array[] };
}

export interface StreamListener {
  onFault: OnFault;
  onChunk(chunk: Chunk, route: Route): void;
  onClose?(route: Route, timeUs: number): void;
  /** Asked when a channel is routed anew. An answer refuses it. */
  refusalOf?(route: Route): [Fault, string] | undefined;
}

/** The standard names both 200 and 250 ms; a little is added for a chunk that straddles that. */
const RAREST_CONFIGURATION_US = 300_000;
const SOONEST_CHANGE_US = 100_000;
/** About 16 MB: far more than a frame that lasts the longest duration. */
const MOST_FRAGMENTS = 256;
const UNUSED_CHUNK_FLAGS = 0xce;

/** The consumer's end of a session: it follows all channels, and gives out whole, checked chunks. */
export class StreamReader {
  readonly routes = new Map<number, Route>();
  /** The last message's time. It runs on past the wrap of the timestamp. */
  timeUs?: number;
  /** The last message's coding, even if that message closed its channel. */
  coding?: Coding;
  readonly #listener: StreamListener;
  readonly #fault: OnFault;
  readonly #canLoseMessages: boolean;

  constructor(listener: StreamListener, { canLoseMessages = false } = {}) {
    this.#listener = listener;
    this.#fault = listener.onFault;
    this.#canLoseMessages = canLoseMessages;
  }

  /** Returns the message, or nothing if it is malformed. */
  take(bytes: Uint8Array): ChannelMessage | undefined {
    const message = decodeChannelMessage(bytes);
    this.coding = undefined;
    if (!message) {
      this.#fault('badMessage', 'This is no whole channel message, so it was dropped.');
      return undefined;
    }
    if (bytes.length > LARGEST_MESSAGE) {
      this.#fault(
        'messageTooLong',
        `A message may have ${grouped(LARGEST_MESSAGE)} bytes at most.`,
      );
    }
    const { channel, chunkType, configuration, timestampUs } = message;
    // A sequel's timestamp holds its number, so it is no time.
    const timeUs = isSequel(chunkType) ? (this.timeUs ?? timestampUs) : this.#advance(timestampUs);
    if (configuration?.routes) this.#route(channel, configuration, timeUs);
    else if (configuration?.words.length) {
      this.#fault('unusedBits', 'A configuration that does not route must have no words.');
    }
    const route = this.routes.get(channel);
    this.coding = route?.coding;
    if (chunkType === CHUNK.void) {
      if (message.body.length > 0) this.#fault('unusedBits', 'A void message must have no data.');
    } else if (!route) {
      this.#fault('closedChannel', `Channel ${channel} is not open, so its data was dropped.`);
    } else if (route.coding) this.#takeData(route, message, timeUs);
    if (route && configuration?.closes) this.#close(route);
    return message;
  }

  closeAll(): void {
    for (const route of this.routes.values()) this.#close(route);
  }

  #advance(timestampUs: number): number {
    const stepUs = this.timeUs === undefined ? 0 : (timestampUs - this.timeUs) | 0;
    if (stepUs < 0) {
      const message = `This timestamp lies ${grouped(-stepUs)} µs before the last one.`;
      this.#fault('timeRunsBack', message);
    }
    return (this.timeUs = (this.timeUs ?? timestampUs) + stepUs);
  }

  #route(channel: number, { serviceId, mode, match, words }: Configuration, timeUs: number): void {
    const old = this.routes.get(channel);
    const isSameService = old?.serviceId === serviceId && old.mode === mode;
    const isSame = isSameService && equalBytes(old.words, words);
    if (isSame && old.coding) return void Object.assign(old, { match, configuredUs: timeUs });
    if (old && !isSame && timeUs - old.changedUs < SOONEST_CHANGE_US) {
      this.#fault('configurationTooSoon', 'The configuration changes twice within 100 ms.');
    }
    if (isSameService && !isSame && old.match === match) {
      this.#fault('matchUnchanged', 'The configuration changes, but its match bits do not.');
    }
    if (old && !isSameService) this.#close(old);
    const last = isSameService && old.coding ? old.last : undefined;
    const times = { changedUs: timeUs, configuredUs: timeUs };
    const route: Route = { channel, serviceId, mode, match, words, last, ...times };
    this.routes.set(channel, route);
    if (mode === MODE.void) return this.#fault('voidMode', 'The mode is void, so data is ignored.');
    const refusal: [Fault, string] | undefined = MODES[mode]
      ? this.#listener.refusalOf?.(route)
      : ['unknownService', `The mode is ${nameOf(mode, MODE)}, so its data is dropped.`];
    if (refusal) return this.#fault(...refusal);
    try {
      route.coding = codingOf(mode, words);
    } catch (thrown) {
      return this.#fault('badConfiguration', `${messageOf(thrown)} The channel's data is dropped.`);
    }
    checkCoding(route.coding, this.#fault);
  }

  #takeData(route: Route, message: ChannelMessage, timeUs: number): void {
    const { chunkType, timestampUs, body } = message;
    if (chunkType !== CHUNK.sequelFragment) {
      this.#dropFragments(route);
      if (chunkType !== CHUNK.firstFragment) return this.#takeChunk(route, chunkType, body, timeUs);
      route.fragments = { timeUs, timestampUs, bodies: [body] };
      return;
    }
    const { fragments } = route;
    const number = fragments && (timestampUs - fragments.timestampUs) >>> 0;
    if (!fragments || number !== fragments.bodies.length || number >= MOST_FRAGMENTS) {
      route.fragments = undefined;
      return this.#fault(
        'lostFragment',
        'This fragment is not the next of a frame, so the frame was dropped.',
      );
    }
    fragments.bodies.push(body);
    if (!message.isLastFragment) return;
    route.fragments = undefined;
    this.#takeChunk(route, CHUNK.frame, concatBytes(fragments.bodies), fragments.timeUs);
  }

  #takeChunk(route: Route, type: number, body: Uint8Array, timeUs: number): void {
    const { coding } = route;
    if (!coding || !MODES[route.mode]?.chunks.includes(type)) {
      const message = `The chunk type (${nameOf(type, CHUNK)}) does not suit the mode (${nameOf(route.mode, MODE)}), so it was dropped.`;
      return this.#fault('wrongChunkType', message);
    }
    if (body.length < CHUNK_HEAD_BYTES)
      return this.#fault('badMessage', 'The chunk has no header.');
    if (matchOf(body[0]) !== route.match) {
      route.coding = undefined;
      const message = `The match bits are ${matchOf(body[0])}, not ${route.match}: a configuration was lost. Data is dropped until the next one.`;
      return this.#fault('matchBits', message);
    }
    if (body[0] & UNUSED_CHUNK_FLAGS) this.#fault('unusedBits', 'Unused chunk flags are set.');
    if (this.#canLoseMessages && timeUs - route.configuredUs > RAREST_CONFIGURATION_US) {
      route.configuredUs = timeUs;
      this.#fault(
        'configurationTooRare',
        'On a network the configuration must be repeated every 250 ms.',
      );
    }
    const field = (body[1] << 16) | (body[2] << 8) | body[3];
    const chunk: Chunk = {
      coding,
      type,
      timeUs,
      durationUs: coding.kind === 'dmx' ? 0 : field,
      flags: body[0] & 1,
      segment:
        type === CHUNK.octetSegment ? { sequence: body[1], offset: field & 0xffff } : undefined,
      data: body.subarray(CHUNK_HEAD_BYTES),
    };
    if (checkChunk(chunk, route.last, this.#fault))
      this.#listener.onChunk((route.last = chunk), route);
  }

  #dropFragments(route: Route): void {
    if (!route.fragments) return;
    route.fragments = undefined;
    this.#fault(
      'lostFragment',
      'The last fragment of the frame before never came, so it was dropped.',
    );
  }

  #close(route: Route): void {
    this.#dropFragments(route);
    this.routes.delete(route.channel);
    this.#listener.onClose?.(route, this.timeUs ?? 0);
  }
}
