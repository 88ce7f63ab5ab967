import { encodeAcknowledgement, RESULT, type AcknowledgementBytes } from './acknowledgement';
import { MODES, type Chunk } from './chunk';
import { Connection, endsConnection, refusalOfPacket } from './connection';
import type { Fault } from './faults';
import { nameOf } from './fields';
import { COMMAND, decodeGroupRequest, encodeGroupReply, encodeScanReply } from './hello';
import { encodeServiceMap, GROUP_OPERATION, GROUP_RESULT, groupOf, HEADER_BYTES } from './hello';
import { isOfType, LINK_TIMEOUT_MS, packetOf, sequenceOf, SERVICE_TYPE } from './hello';
import { UNIT_STATUS, type Service, type ServiceMap } from './hello';
import { MODE } from './message';
import type { Route } from './stream-reader';

export interface UnitSetup {
  name: string;
  unitId: string;
  map?: ServiceMap;
  /** What a client must give to change the group mask. */
  code?: string;
  acknowledgementBytes?: AcknowledgementBytes;
}

export interface UnitListener {
  onChunk(chunk: Chunk, route: Route, client: Client): void;
  onClose?(route: Route, timeUs: number, client: Client): void;
  onFault(fault: Fault, message: string, address: string): void;
}

export interface Client {
  address: string;
  group: number;
  connection: Connection;
}

const MOST_CLIENTS = 16;
const USUAL_SERVICES: ServiceMap = {
  relays: [],
  services: [
    { id: 1, type: SERVICE_TYPE.laser, name: 'Laser', isDefault: true },
    { id: 2, type: SERVICE_TYPE.dmx, name: 'DMX', isDefault: true },
    { id: 3, type: SERVICE_TYPE.audio, name: 'Sound', isDefault: true },
  ],
};

/** The server side of IDN-Hello, with no socket: packets go in, and replies and chunks come out. */
export class VirtualUnit {
  readonly clients = new Map<string, Client>();
  /** Status bits that it reports beside its own, such as for an emergency stop. */
  trouble = 0;
  readonly #setup: UnitSetup;
  readonly #map: ServiceMap;
  readonly #listener: UnitListener;
  #groupMask = 0xffff;

  constructor(setup: UnitSetup, listener: UnitListener) {
    this.#setup = setup;
    this.#map = setup.map ?? USUAL_SERVICES;
    this.#listener = listener;
  }

  /** Returns the reply, if the packet has one. */
  take(packet: Uint8Array, address = ''): Uint8Array | undefined {
    const fault = (name: Fault, text: string): void => this.#listener.onFault(name, text, address);
    if (packet.length < HEADER_BYTES) return void fault('badPacket', 'The packet has no header.');
    this.expire();
    const [payload, group] = [packet.subarray(HEADER_BYTES), groupOf(packet)];
    const reply = (command: number, body: Uint8Array): Uint8Array =>
      packetOf(command, sequenceOf(packet), body, group);
    switch (packet[0]) {
      case COMMAND.ping:
        return reply(COMMAND.pingReply, payload);
      case COMMAND.group:
        return reply(COMMAND.groupReply, encodeGroupReply(this.#regroup(payload), this.#groupMask));
      case COMMAND.scan:
        return reply(
          COMMAND.scanReply,
          encodeScanReply({ ...this.#setup, status: this.#status(group) }),
        );
      case COMMAND.serviceMap:
        return reply(COMMAND.serviceMapReply, encodeServiceMap(this.#map));
      case COMMAND.message:
      case COMMAND.close:
      case COMMAND.abort:
        return void this.#stream(packet, address);
      case COMMAND.messageAndAcknowledge:
      case COMMAND.closeAndAcknowledge: {
        const taken = this.#stream(packet, address);
        const acknowledgement =
          taken instanceof Connection
            ? taken.acknowledge()
            : { result: taken, input: 0, pipeline: 0, status: 0, linkQuality: 0, latencyUs: 0 };
        const bytes = encodeAcknowledgement(acknowledgement, this.#setup.acknowledgementBytes);
        return reply(COMMAND.acknowledgement, bytes);
      }
    }
    if (!Object.values<number>(COMMAND).includes(packet[0])) {
      fault('unknownCommand', `The command is ${nameOf(packet[0], COMMAND)}.`);
    }
    return undefined;
  }

  /** Closes the connections that have fallen silent. */
  expire(): void {
    for (const [key, { connection, address }] of this.clients) {
      if (performance.now() - connection.heardMs <= LINK_TIMEOUT_MS) continue;
      this.#drop(key);
      this.#listener.onFault(
        'linkTimeout',
        'Nothing came for a second, so the connection was closed.',
        address,
      );
    }
  }

  serviceOf({ serviceId, mode }: Route): Service | undefined {
    const type = MODES[mode]?.serviceType ?? 0;
    return this.#map.services.find(
      (service) => isOfType(service, type) && (serviceId === 0 || service.id === serviceId),
    );
  }

  #status(group: number): number {
    const excluded = (this.#groupMask >> group) & 1 ? 0 : UNIT_STATUS.excluded;
    const occupied = this.clients.size < MOST_CLIENTS ? 0 : UNIT_STATUS.occupied;
    return UNIT_STATUS.realtime | excluded | occupied | this.trouble;
  }

  #regroup(payload: Uint8Array): number {
    const request = decodeGroupRequest(payload);
    if (!request) return GROUP_RESULT.invalid;
    if (request.operation === GROUP_OPERATION.get) return GROUP_RESULT.done;
    if (request.operation !== GROUP_OPERATION.set) return GROUP_RESULT.unsupported;
    if (request.code !== (this.#setup.code ?? '')) return GROUP_RESULT.wrongCode;
    this.#groupMask = request.mask;
    for (const [key, { group }] of this.clients) {
      if (this.#status(group) & UNIT_STATUS.excluded) this.#drop(key);
    }
    return GROUP_RESULT.done;
  }

  /** Returns the connection that took the packet, or the result that refuses it. */
  #stream(packet: Uint8Array, address: string): Connection | number {
    const group = groupOf(packet);
    const key = `${address}/${group}`;
    const known = this.clients.get(key);
    if (this.#status(group) & UNIT_STATUS.excluded) return RESULT.excluded;
    const refusal = refusalOfPacket(packet, known !== undefined, (fault, text) =>
      this.#listener.onFault(fault, text, address),
    );
    if (refusal) return refusal;
    if (!known && this.#status(group) & UNIT_STATUS.occupied) return RESULT.occupied;
    const client = known ?? this.#admit(address, group);
    this.clients.set(key, client);
    client.connection.take(packet, performance.now());
    if (endsConnection(packet)) this.#drop(key);
    return client.connection;
  }

  #admit(address: string, group: number): Client {
    const connection = new Connection({
      onFault: (fault, message) => this.#listener.onFault(fault, message, address),
      onChunk: (chunk, route) => this.#listener.onChunk(chunk, route, client),
      onClose: (route, timeUs) => this.#listener.onClose?.(route, timeUs, client),
      refusalOf: (route) => this.#refusalOf(route),
    });
    const client: Client = { address, group, connection };
    return client;
  }

  #refusalOf(route: Route): [Fault, string] | undefined {
    const service = this.serviceOf(route);
    const mode = nameOf(route.mode, MODE);
    if (!service)
      return ['unknownService', `There is no service ${route.serviceId} with ${mode} mode.`];
    // A wave needs the scanners to itself; frames from several channels can share them.
    const rivals = { [MODE.wave]: [MODE.wave, MODE.frame], [MODE.frame]: [MODE.wave] }[route.mode];
    const isBusy = [...this.clients.values()]
      .flatMap(({ connection }) => [...connection.stream.routes.values()])
      .some(
        (other) =>
          other.coding &&
          rivals?.some((mode) => mode === other.mode) &&
          this.serviceOf(other) === service,
      );
    return isBusy ? ['serviceBusy', `Another channel is using service ${service.id}.`] : undefined;
  }

  #drop(key: string): void {
    this.clients.get(key)?.connection.stream.closeAll();
    this.clients.delete(key);
  }
}
