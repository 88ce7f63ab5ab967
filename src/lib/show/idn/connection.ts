import { counted } from '$lib/text/numbers';
import { INPUT, PIPELINE, RESULT, STATUS, type Acknowledgement } from './acknowledgement';
import { INPUT_FLAGS, PIPELINE_FLAGS, type OnFault } from './faults';
import { COMMAND, HEADER_BYTES, sequenceOf } from './hello';
import { decodeChannelMessage } from './message';
import { StreamReader, type StreamListener } from './stream-reader';

export const endsConnection = ([command]: Uint8Array): boolean => command >= COMMAND.close;

/** Why a realtime packet can neither open a connection nor reach one, if so (IDN-Hello 6.1). */
export function refusalOfPacket(
  packet: Uint8Array,
  isConnected: boolean,
  fault: OnFault,
): number | undefined {
  const payload = packet.subarray(HEADER_BYTES);
  if (payload.length > 0 && (packet[0] === COMMAND.abort || !decodeChannelMessage(payload))) {
    fault(
      'badPacket',
      'The payload is not the one whole message that this command takes, so it was dropped.',
    );
    return RESULT.badPayload;
  }
  if (payload.length > 0 || isConnected || !endsConnection(packet)) return undefined;
  fault('notConnected', 'This packet ends a connection that is not open.');
  return RESULT.notConnected;
}

/** One client's realtime packets, from the first to the close (IDN-Hello 6). */
export class Connection {
  readonly stream: StreamReader;
  heardMs = 0;
  readonly #fault: OnFault;
  #sequence?: number;
  #channel?: number;
  #input: number = INPUT.isNew;
  /** Events since the last acknowledgement, by channel. */
  readonly #pipelines = new Map<number | undefined, number>();

  constructor(listener: StreamListener) {
    this.#fault = (fault, message) => {
      this.#input |= INPUT_FLAGS[fault] ?? 0;
      this.#raise(PIPELINE_FLAGS[fault] ?? 0);
      listener.onFault(fault, message);
    };
    const refusalOf: StreamListener['refusalOf'] = (route) => {
      this.#raise(PIPELINE.routed);
      return listener.refusalOf?.(route);
    };
    const watched = { ...listener, onFault: this.#fault, refusalOf };
    this.stream = new StreamReader(watched, { canLoseMessages: true });
  }

  /** Takes a packet that `refusalOfPacket` has let through. */
  take(packet: Uint8Array, nowMs: number): void {
    this.heardMs = nowMs;
    const hasMessage = packet.length > HEADER_BYTES;
    this.#channel = hasMessage ? packet[HEADER_BYTES + 2] & 0x3f : undefined;
    if (this.#isFresh(sequenceOf(packet)) && hasMessage) {
      this.stream.take(packet.subarray(HEADER_BYTES));
    }
    if (endsConnection(packet)) this.stream.closeAll();
  }

  /** About the last packet. The events that it tells of are then forgotten. */
  acknowledge(): Acknowledgement {
    const { routes } = this.stream;
    if (this.#channel !== undefined && !routes.has(this.#channel)) this.#raise(PIPELINE.closed);
    const events = { input: this.#input, pipeline: this.#pipelines.get(this.#channel) ?? 0 };
    this.#input = 0;
    this.#pipelines.delete(this.#channel);
    const status = routes.size > 0 ? STATUS.hasOpenChannels : 0;
    return { result: RESULT.passed, ...events, status, linkQuality: 0, latencyUs: 0 };
  }

  #raise(flags: number): void {
    this.#pipelines.set(this.#channel, (this.#pipelines.get(this.#channel) ?? 0) | flags);
  }

  #isFresh(sequence: number): boolean {
    const step = ((sequence - (this.#sequence ?? sequence - 1)) << 16) >> 16;
    this.#sequence = sequence;
    if (step === 0)
      this.#fault('packetRepeated', `Packet ${sequence} came twice. The copy was dropped.`);
    if (step < 0) this.#fault('packetOutOfOrder', `Packet ${sequence} came after a later one.`);
    if (step > 1) {
      this.#fault(
        'packetsMissing',
        `The sequence skips ${counted(step - 1, 'packet')} before ${sequence}.`,
      );
    }
    return step !== 0;
  }
}
