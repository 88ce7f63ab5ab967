import type { Channel, ChannelListener } from '$lib/links/relay/client';
import type { StreamClock } from '$lib/links/relay/messages';
import { decodeAcknowledgement } from '../idn/acknowledgement';
import { COMMAND, decodeGroupReply, decodeScanReply, decodeServiceMap } from '../idn/hello';
import { encodeGroupRequest, GROUP_OPERATION, GROUP_RESULT, HEADER_BYTES } from '../idn/hello';
import { isOfType, packetOf, sequenceOf, SERVICE_TYPE } from '../idn/hello';
import type { Service, ServiceMap, Unit } from '../idn/hello';
import { localUnitId, SimulatedProjector } from '../idn/simulator';
import { LinkHealth } from './link-health';
import { PacedSender } from './paced-sender';
import type { Services } from './show-stream';

export type OpenChannel = (listener: ChannelListener) => Promise<Channel>;

/** One laser service of a unit. */
export interface Laser {
  /** The unit id and the service id: it stays the same when the address changes. */
  key: string;
  name: string;
  services: Services;
}

export interface ProjectorListener {
  /** Output must end, but the link can be used again. */
  onHalt(reason: string): void;
  onEnd(cause: Error): void;
}

const TRIES = 3;
const WAIT_MS = 400;
const PROBE_MS = 250;
const CLOCK_READINGS = 20;

export function simulatorNumbered(number: number): SimulatedProjector {
  const name = number > 1 ? `Simulator ${number}` : 'Simulated projector';
  return new SimulatedProjector({ name, unitId: localUnitId(0x50000000 + number) });
}

/** A simulator behind the relay's own sender, so that it needs no relay. */
export function openSimulator(unit: SimulatedProjector): OpenChannel {
  return async (listener) => {
    const sender = new PacedSender(
      (packet) => {
        const reply = unit.take(packet);
        if (reply) queueMicrotask(() => (sender.hear(reply), listener.onBytes(reply)));
      },
      (reason, halts) => queueMicrotask(() => listener.onHalt?.(reason, halts)),
    );
    // As at the relay, orders arrive when the tick is over, however long its packets took to make.
    const later =
      <Args extends unknown[]>(obey: (...args: Args) => void) =>
      (...args: Args): void =>
        queueMicrotask(() => obey(...args));
    return {
      send: later((packet) => sender.send(packet)),
      arm: later((halts) => sender.arm(halts)),
      disarm: later(() => (sender.disarm(), listener.onDisarmed?.())),
      start: later(() => sender.start()),
      sendAt: later((dueUs, packet) => sender.sendAt(dueUs, packet)),
      stop: later(() => sender.stop()),
      close: later(() => sender.disarm()),
    };
  };
}

export function lasersOf({ unitId, name }: Unit, { relays, services }: ServiceMap): Laser[] {
  const ofType = (type: number): Service[] => services.filter((service) => isOfType(service, type));
  const lasers = ofType(SERVICE_TYPE.laser);
  // Service 0 is the unit's default, which also serves a projector that misstates its type.
  const isKnown = (service: Service): boolean =>
    Object.values(SERVICE_TYPE).some((type) => isOfType(service, type));
  if (lasers.length === 0 && (services.length === 0 || !services.every(isKnown)))
    lasers.push({ id: 0, type: SERVICE_TYPE.laser, name: '' });
  return lasers.map((laser) => {
    // DMX and sound go with the first laser of their unit only, so that two streams never share them.
    const isFirst = lasers.find(({ relay }) => relay === laser.relay) === laser;
    const beside = (type: number): number | undefined => {
      const near = ofType(type).filter(({ relay }) => isFirst && relay === laser.relay);
      return (near.find(({ isDefault }) => isDefault) ?? near.at(0))?.id;
    };
    const relay = relays.find(({ number }) => number === laser.relay);
    const parts = [
      name || 'Projector',
      relay?.name,
      lasers.length > 1 && (laser.name || `service ${laser.id}`),
    ];
    return {
      key: `${unitId}/${laser.id}`,
      name: parts.filter(Boolean).join(', '),
      services: {
        laser: laser.id,
        dmx: beside(SERVICE_TYPE.dmx),
        audio: beside(SERVICE_TYPE.audio),
      },
    };
  });
}

/** The link to one unit. Only `sendAt`, after `arm` and `start`, can light it. */
export class Projector {
  readonly health = new LinkHealth();
  lasers: Laser[] = [];
  group = 0;
  listener?: ProjectorListener;
  #channel?: Channel;
  readonly #waiting = new Map<number, (reply: Uint8Array) => void>();
  #sequence = 0;
  #probe?: ReturnType<typeof setInterval>;
  #unitId?: string;
  #answersPings = false;
  #halts = 0;
  readonly #disarming: (() => void)[] = [];
  #run = 0;
  /** Missing until the relay has been told of the start. */
  #startMs?: number;
  /** The relay's clock less ours, by its recent readings. */
  #offsetsUs: number[] = [];

  /** Asks what is at the other end of a channel. */
  static async find(open: OpenChannel): Promise<Projector> {
    const projector = new Projector();
    projector.#channel = await open({
      onBytes: (packet) => projector.#take(packet),
      onClock: (clock) => projector.#readClock(clock),
      onHalt(reason, halts) {
        projector.#halts = halts;
        projector.listener?.onHalt(reason);
      },
      onDisarmed: () => projector.#disarming.shift()?.(),
      onEnd: (cause) => cause && projector.listener?.onEnd(cause),
    });
    const unit = decodeScanReply(await projector.#ask(COMMAND.scan));
    if (!unit) {
      projector.close();
      throw new Error(
        'No IDN projector answers there. Check the address, the cable and the firewall.',
      );
    }
    const map = decodeServiceMap(await projector.#ask(COMMAND.serviceMap));
    projector.#unitId = unit.unitId;
    projector.health.toldStatus(unit.status);
    projector.lasers = lasersOf(unit, map ?? { relays: [], services: [] });
    if (projector.lasers.length === 0) {
      projector.close();
      throw new Error(`${unit.name || 'The unit'} answers, but it offers no laser.`);
    }
    projector.#probe = setInterval(() => projector.#askIfThere(), PROBE_MS);
    return projector;
  }

  /** The stream's time at the relay. A reading can only arrive late, so the highest is the truest. */
  get timeUs(): number {
    const offsetUs = this.#offsetsUs.length > 0 ? Math.max(...this.#offsetsUs) : 0;
    return this.#elapsedUs + offsetUs;
  }

  get #elapsedUs(): number {
    return this.#startMs === undefined ? 0 : (performance.now() - this.#startMs) * 1000;
  }

  arm(key: string): void {
    this.#channel?.arm(this.#halts, key);
  }

  /** Resolves when the relay says that it has blanked the projector, and never if it does not. */
  disarm(): Promise<void> {
    this.#channel?.disarm();
    return new Promise((resolve) => this.#disarming.push(resolve));
  }

  async isAnswering(): Promise<boolean> {
    return (await this.#ask(COMMAND.scan)).length > 0;
  }

  start(): void {
    this.#channel?.start();
    this.#run++;
    // The relay hears of the start only with the first packets, which are slow to make. If time ran
    // meanwhile, each projector would have more to make than the one before, and the watchdog would bite.
    this.#startMs = undefined;
    queueMicrotask(() => (this.#startMs = performance.now()));
    this.#offsetsUs = [];
    this.health.startStream();
  }

  sendAt(dueUs: number, packet: Uint8Array): void {
    this.#channel?.sendAt(dueUs, packet);
  }

  stop(): void {
    this.#channel?.stop();
  }

  /** Like `stop`, but the projector also throws away what it has buffered. */
  abort(): void {
    this.#channel?.send(packetOf(COMMAND.abort, 0, [], this.group));
  }

  /** Reads which client groups may stream or, given a mask, sets that. */
  async groups(mask?: number, code = ''): Promise<number> {
    const operation = mask === undefined ? GROUP_OPERATION.get : GROUP_OPERATION.set;
    const reply = decodeGroupReply(
      await this.#ask(COMMAND.group, encodeGroupRequest({ operation, mask: mask ?? 0, code })),
    );
    if (reply?.result === GROUP_RESULT.done) return reply.mask;
    if (reply?.result === GROUP_RESULT.wrongCode)
      throw new Error('The projector wants another code.');
    throw new Error(
      `This projector does not let its client groups be ${mask === undefined ? 'read' : 'set'}.`,
    );
  }

  close(): void {
    clearInterval(this.#probe);
    this.#channel?.close();
    this.#channel = this.listener = undefined;
  }

  #send(command: number, payload?: Uint8Array): number {
    const sequence = this.#sequence++ & 0xffff;
    this.#channel?.send(packetOf(command, sequence, payload, this.group));
    return sequence;
  }

  /** The reply's payload, which is empty if none comes. A reply's command is one more than its request's. */
  async #ask(command: number, payload?: Uint8Array): Promise<Uint8Array> {
    for (let i = 0; i < TRIES; i++) {
      const reply = await new Promise<Uint8Array | undefined>((resolve) => {
        this.#waiting.set(command + 1, resolve);
        setTimeout(resolve, WAIT_MS);
        this.#send(command, payload);
      });
      if (reply) return reply;
    }
    return new Uint8Array();
  }

  /** Scans and pings in turn. Small projectors know no ping, so it counts only once one is answered. */
  #askIfThere(): void {
    if (this.health.isSilent) {
      this.listener?.onHalt(
        'The projector has stopped answering. Check its power and its cable, and arm it again.',
      );
    }
    const isPing = this.#sequence % 2 === 0;
    const sequence = this.#send(isPing ? COMMAND.ping : COMMAND.scan);
    if (!isPing) this.health.askedForStatus();
    if (!isPing || this.#answersPings) this.health.asked(sequence);
  }

  #take(packet: Uint8Array): void {
    const [command, payload] = [packet[0], packet.subarray(HEADER_BYTES)];
    this.#waiting.get(command)?.(payload);
    this.#answersPings ||= command === COMMAND.pingReply;
    const unit = command === COMMAND.scanReply && decodeScanReply(payload);
    if (unit && this.#unitId && unit.unitId !== this.#unitId) {
      return this.listener?.onEnd(
        new Error(`Another unit now answers in place of ${this.lasers[0].name}. Find it again.`),
      );
    }
    if (unit) this.health.toldStatus(unit.status);
    if (unit || command === COMMAND.pingReply) this.health.answered(sequenceOf(packet));
    const acknowledgement = command === COMMAND.acknowledgement && decodeAcknowledgement(payload);
    const refusal = acknowledgement && this.health.acknowledge(acknowledgement);
    if (refusal) this.listener?.onHalt(`The projector refuses the stream. ${refusal}.`);
  }

  #readClock({ run, timeUs, underruns }: StreamClock): void {
    if (run !== this.#run) return;
    const offsetUs = timeUs - this.#elapsedUs;
    this.#offsetsUs = [...this.#offsetsUs.slice(1 - CLOCK_READINGS), offsetUs];
    this.health.relayUnderruns = underruns;
  }
}
