import { handOver } from '$lib/columns/hand-over';
import type { Severity } from '$lib/inspection/finding';
import { EVERY_NETWORK, THIS_COMPUTER } from '$lib/links/relay/address';
import { decodeAddressed, encodeAddressed } from '$lib/links/relay/addressed';
import type { Channel } from '$lib/links/relay/client';
import type { RelayAddress } from '$lib/links/relay/pairing';
import type { SharedRelay } from '$lib/links/relay/shared';
import { collection } from '$lib/storage/collection';
import { sampleCount, type Chunk, type Coding } from '../idn/chunk';
import { RULES, type Fault } from '../idn/faults';
import { nameOf } from '../idn/fields';
import { SERVICE_TYPE, type Service } from '../idn/hello';
import { CHUNK, MODE } from '../idn/message';
import { localUnitId } from '../idn/simulator';
import type { Route } from '../idn/stream-reader';
import { VirtualUnit, type Client } from '../idn/virtual-unit';
import { darkPoints, joinPoints, type Points } from '../picture/points';
import { beamsOf, PERSISTENCE_US, pictureAt } from '../recording/pictures';
import { indexAt, RecordingBuilder, tracksOf } from '../recording/recording';
import { Reel } from './reel';
import { Traffic, type HeardMessage, type SenderRates } from './traffic';

export interface MonitorSetup {
  port: number;
  /** Otherwise only programs on this computer can reach it. */
  isOnNetwork: boolean;
  /** Some programs take every service for a laser, so DMX and sound are offered only on request. */
  offersAll?: boolean;
}

export interface SeenFault {
  rule: string;
  severity: Severity;
  message: string;
  count: number;
}

export interface MonitorView {
  listening?: MonitorSetup;
  problem?: string;
  /** Grows with each thing that happens, so that the page need not draw an idle monitor. */
  events: number;
  points: Points;
  levels: Uint8Array[];
  senders: { address: string; modes: string }[];
  packets: number;
  samples: number;
  faults: SeenFault[];
  recording?: { bytes: number; durationUs: number; isFull: boolean; hasEnded: boolean };
}

const MONITOR_NAME = 'Fieldbeam monitor';
const LARGEST_RECORDING = 500e6;
/** Of each track, for drawing. */
const [KEPT_US, MOST_KEPT] = [2 * PERSISTENCE_US, 1000];

/** The laser is the first by its name too, since that is how the Helios SDK sorts them. */
const SERVICES: Service[] = [
  { id: 1, type: SERVICE_TYPE.laser, name: 'Laser', isDefault: true },
  { id: 2, type: SERVICE_TYPE.dmx, name: 'Lights (DMX)', isDefault: true },
  { id: 3, type: SERVICE_TYPE.audio, name: 'Sound', isDefault: true },
];

const identity = collection<{ id: string; unitId: string }>('settings');

/** Other software remembers a projector by its unit id, so the monitor keeps one. */
async function ownUnitId(): Promise<string> {
  const made = {
    id: 'show/monitor',
    unitId: localUnitId(crypto.getRandomValues(new Uint32Array(1))[0]),
  };
  return (await identity.update(made.id, (stored) => stored ?? made).catch(() => made)).unitId;
}

/** Puts each client's chunks on one timeline, from when the first of all came. */
class Tape<Store extends RecordingBuilder | Reel> {
  readonly store: Store;
  #startMs?: number;
  readonly #originsUs = new WeakMap<Client, number>();

  constructor(store: Store) {
    this.store = store;
  }

  add(chunk: Chunk, route: Route, client: Client): void {
    const nowUs = (performance.now() - (this.#startMs ??= performance.now())) * 1000;
    if (!this.#originsUs.has(client))
      this.#originsUs.set(client, chunk.timeUs - Math.max(Math.round(nowUs), 0));
    const timeUs = chunk.timeUs - (this.#originsUs.get(client) ?? 0);
    this.store.add(chunk, route, timeUs, { place: client.address.split(':')[0] });
  }

  close(route: Route, timeUs: number, client: Client): void {
    this.store.close(route, timeUs - (this.#originsUs.get(client) ?? 0));
  }
}

/** A projector on the screen: other show software finds it, and streams to it through the relay. */
export class Monitor {
  readonly #relay: SharedRelay;
  #open?: { setup: MonitorSetup; channel: Channel; unit: VirtualUnit };
  #live = new Tape(new RecordingBuilder());
  #recorded?: Tape<Reel>;
  /** It takes no more, and waits to be saved. */
  #hasEnded = false;
  #faults = new Map<Fault, SeenFault>();
  #counts = { packets: 0, samples: 0 };
  #traffic = new Traffic();
  /** Of the chunk that the packet in hand has given, if any. */
  #coding?: Coding;
  #events = 0;
  #problem?: string;

  constructor(relay: SharedRelay) {
    this.#relay = relay;
  }

  async start(through: RelayAddress, setup: MonitorSetup): Promise<void> {
    this.stop();
    const map = { relays: [], services: SERVICES.slice(0, setup.offersAll ? undefined : 1) };
    const unit = new VirtualUnit(
      { name: MONITOR_NAME, unitId: await ownUnitId(), map },
      {
        onChunk: (chunk, route, client) => this.#take(chunk, route, client),
        onClose: (...closed) =>
          [this.#live, this.#running].forEach((tape) => tape?.close(...closed)),
        onFault: (fault, message) => {
          const count = (this.#faults.get(fault)?.count ?? 0) + 1;
          this.#faults.set(fault, {
            rule: RULES[fault].id,
            severity: RULES[fault].severity,
            message,
            count,
          });
          this.#events++;
        },
      },
    );
    const target = {
      kind: 'idn-monitor',
      host: setup.isOnNetwork ? EVERY_NETWORK : THIS_COMPUTER,
      port: setup.port,
    };
    const channel = await this.#relay.open(through, target, {
      onBytes: (bytes) => {
        const { host, port, payload } = decodeAddressed(bytes);
        this.#counts.packets++;
        this.#events++;
        const [address, { samples }] = [`${host}:${port}`, this.#counts];
        this.#coding = undefined;
        const reply = unit.take(payload, address);
        this.#traffic.add(address, payload, this.#counts.samples - samples, this.#coding);
        if (reply) this.#open?.channel.send(encodeAddressed({ host, port, payload: reply }));
      },
      onEnd: (cause) => {
        if (!cause) return;
        this.stop();
        this.#problem = cause.message;
      },
    });
    this.#open = { setup, channel, unit };
    this.#counts = { packets: 0, samples: 0 };
    this.#traffic = new Traffic();
    this.#problem = undefined;
    this.clearFaults();
  }

  /** A recording is kept, to be saved. */
  stop(): void {
    this.#open?.channel.close();
    this.#open = undefined;
    this.#live = new Tape(new RecordingBuilder());
    this.#events++;
  }

  clearFaults(): void {
    this.#faults.clear();
    this.#events++;
  }

  record(): void {
    this.#recorded ??= new Tape(new Reel());
    this.#events++;
  }

  /** Gives the reel, for the loading worker to write. It is kept until it is dropped. Nothing if nothing came. */
  endRecording(): Blob | undefined {
    this.#hasEnded = true;
    this.#events++;
    return this.#recorded?.store.bytes ? this.#recorded.store.blob() : undefined;
  }

  dropRecording(): void {
    [this.#recorded, this.#hasEnded] = [undefined, false];
    this.#events++;
  }

  traffic(): { senders: SenderRates[]; messages: HeardMessage[] } {
    return { senders: this.#traffic.rates(), messages: this.#traffic.messages() };
  }

  /** Nothing if there has been no event since that number. */
  view(sinceEvents?: number): MonitorView | undefined {
    this.#open?.unit.expire();
    if (sinceEvents === this.#events) return undefined;
    const { recording } = this.#live.store;
    const pictures = beamsOf(recording).flatMap(({ track: { pieces }, head }) => {
      const { type, timeUs, durationUs, closedUs } = pieces[pieces.length - 1];
      const fromUs = type === CHUNK.frame ? timeUs : timeUs + durationUs - PERSISTENCE_US;
      const points = closedUs === undefined ? pictureAt(pieces, head, fromUs) : darkPoints(0);
      return points.x.length > 0 ? [darkPoints(1, points.x[0], points.y[0]), points] : [];
    });
    const recorded = this.#recorded?.store;
    return handOver({
      listening: this.#open?.setup,
      problem: this.#problem,
      events: this.#events,
      points: joinPoints(pictures),
      levels: tracksOf(recording, 'dmx').flatMap(
        ({ pieces }) => pieces.at(-1)?.levels?.slice() ?? [],
      ),
      senders: Array.from(this.#open?.unit.clients.values() ?? [], ({ address, connection }) => ({
        address,
        modes: Array.from(connection.stream.routes.values(), ({ mode }) => nameOf(mode, MODE)).join(
          ', ',
        ),
      })),
      ...this.#counts,
      faults: [...this.#faults.values()],
      recording: recorded && {
        bytes: recorded.bytes,
        durationUs: recorded.durationUs,
        isFull: recorded.bytes >= LARGEST_RECORDING,
        hasEnded: this.#hasEnded,
      },
    });
  }

  get #running(): Tape<Reel> | undefined {
    const isFull = (this.#recorded?.store.bytes ?? 0) >= LARGEST_RECORDING;
    return isFull || this.#hasEnded ? undefined : this.#recorded;
  }

  #take(chunk: Chunk, route: Route, client: Client): void {
    this.#coding = chunk.coding;
    if (chunk.coding.kind === 'laser') this.#counts.samples += sampleCount(chunk);
    this.#running?.add(chunk, route, client);
    // A copy, so that it does not keep all else that came in the same read.
    this.#live.add({ ...chunk, data: chunk.data.slice() }, route, client);
    for (const { pieces } of this.#live.store.recording.tracks) {
      const old = indexAt(pieces, pieces[pieces.length - 1].timeUs - KEPT_US);
      pieces.splice(0, Math.max(old, pieces.length - MOST_KEPT));
    }
  }
}
