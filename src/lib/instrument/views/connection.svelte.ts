import { proxy, type Remote } from 'comlink';
import { SvelteMap } from 'svelte/reactivity';
import type { Ask } from '$lib/inspection/view';
import { choosePort, handPortOver } from '$lib/links/opening/source';
import { portsLike } from '$lib/links/ports';
import { parseAddress } from '$lib/links/relay/address';
import { relayAddress } from '$lib/links/views/relay.svelte';
import { messageOf } from '$lib/text/errors';
import { showBusy, showRecording } from '$lib/ui/busy.svelte';
import { confirm } from '$lib/ui/confirm.svelte';
import { showHazard } from '$lib/ui/hazards.svelte';
import { tell } from '$lib/ui/messages.svelte';
import { WorkerHandle } from '$lib/ui/worker';
import { configured, type Device, type DeviceEntry, type Facts } from '../device';
import { initialOf, type Given } from '../inputs';
import type { CheckReport } from '../log/check-report';
import { pause } from '../pause';
import { findPort, recall, remember, whoseOf, type Remembered, type Way } from '../remembered';
import { thrown } from '../switches';
import type { DeviceWorker, DeviceState, Opening } from '../worker/device-worker';
import { NOT_IDENTIFIED, type DeviceSource } from '../worker/session';
import { Searching } from './searching.svelte';

export interface DeviceViewProps {
  connection: Connection;
  /** Which of the device's own tabs is open. */
  tab?: string;
}

/** A device that has just been plugged in may take a few seconds to start. */
const REPLUG_PAUSES_MS = [500, 2000, 5000];
const UNSURE =
  'The remembered port cannot be told from others like it. Press "Connect by USB" and pick it.';

const isNotIdentified = (thrown: unknown): boolean =>
  thrown instanceof Error && thrown.name === NOT_IDENTIFIED;

/** The page's side of one device. It lives on while the user is on other pages. */
export class Connection {
  readonly entry: DeviceEntry;
  /** The last that was heard. It stays after the link has ended, to be shown as stale. */
  state = $state.raw<DeviceState>();
  isConnecting = $state(false);
  /** It will reconnect by itself when the port is back. */
  awaitsReplug = $state(false);
  problem = $state('');
  /** An address took the connection, and the device was not found there. */
  isStrangeAddress = $state(false);
  /** What the user has chosen for the next connection. */
  options = $state.raw<Given>({});
  line = $state.raw<Partial<SerialOptions>>({});
  address = $state('');
  way = $state.raw<Way>();
  /** The latest check. It outlasts a visit to another tab. */
  checked = $state.raw<{ report: CheckReport; file: Blob }>();
  readonly searching = new Searching({
    probe: (...parts) => this.ask((worker) => worker.probe(this.entry.id, ...parts)),
    cancel: () => this.ask((worker) => worker.cancel()),
  });
  /** Set by the device's own view while it can use a dropped file. Resolves with whether it did. */
  takeFile?: (file: File) => Promise<boolean>;

  readonly #base: Device;
  readonly #startWorker: () => Worker;
  #worker?: WorkerHandle<DeviceWorker>;
  #inForce = $state.raw<Given>();
  #whose?: string;
  #identity: Facts = [];
  #isOnPort = false;
  /** The port that was last opened, whether or not the device was found on it. */
  #port?: SerialPort;
  #again?: () => Promise<void>;
  /** The last try was by network. */
  #isByNetwork = false;
  readonly #device = $derived.by(() => configured(this.#base, this.#inForce ?? this.options));

  constructor(entry: DeviceEntry, device: Device, startWorker: () => Worker, known?: Remembered) {
    this.entry = entry;
    this.#base = device;
    this.#startWorker = startWorker;
    this.options = { ...initialOf(device.options), ...known?.options };
    this.line = known?.line ?? {};
    this.way = known?.way;
    this.#whose = known?.whose;
    if (known?.way?.kind === 'network') this.address = known.way.address;
    if ('serial' in navigator)
      navigator.serial.addEventListener('connect', () => this.#replugged());
  }

  /** With the table that the options in force give. */
  get device(): Device {
    return this.#device;
  }

  get optionsInForce(): Given {
    return this.#inForce ?? this.options;
  }

  get isOpen(): boolean {
    return !this.isConnecting && this.state?.isOpen === true;
  }

  get isArmed(): boolean {
    return this.state?.isArmed === true;
  }

  ask<T>(work: (worker: Remote<DeviceWorker>) => Promise<T>): Promise<T> {
    if (!this.#worker || this.#worker.hasEnded) {
      this.#worker = new WorkerHandle<DeviceWorker>(this.#startWorker(), ({ message }) => {
        const ended = { isOpen: false, isArmed: false, needsStop: false, loss: message };
        if (this.state) this.#show({ ...this.state, ...ended });
      });
    }
    return this.#worker.call(work);
  }

  /** The driver's `tasks`. Each call runs in the worker. */
  tasks<Tasks>(): Ask<Tasks> {
    const get =
      (_: object, name: string) =>
      (...args: unknown[]) =>
        this.ask((worker) => worker.task(name, args));
    return new Proxy({}, { get }) as Ask<Tasks>;
  }

  /** The driver's `state()`. */
  own<State>(): State | undefined {
    return this.state?.own as State | undefined;
  }

  /** While connected, only for options that change nothing but the table. */
  async choose(options: Given): Promise<void> {
    this.options = { ...this.options, ...options };
    if (this.isOpen) await this.ask((worker) => worker.choose(options));
    this.#inForce = this.isOpen ? { ...this.#inForce, ...options } : undefined;
    await this.save();
  }

  /** Without storage the device still works, and is only not remembered. */
  save(): Promise<void> {
    const { options, line } = this;
    return remember(this.entry.id, { options, line }).catch(() => {});
  }

  connectByUsb(): Promise<void> {
    return this.#connect(async () => {
      const port = await choosePort(this.#base.filters);
      if (port) await this.#connectTo(port);
    });
  }

  /** For the traffic log and the raw command. It is on the port that failed, or else on one that the user picks. */
  openUnidentified(): Promise<void> {
    const found = this.searching.view?.finding;
    const line =
      found && !['silence', 'echo', 'garbage'].includes(found.heard.kind) ? found.line : undefined;
    const failed = this.searching.view && this.#port;
    return this.#connect(async () => {
      if (this.#isByNetwork) return this.#openAddress(this.address, { isUnidentified: true });
      const port = failed ?? (await choosePort(this.#base.filters));
      if (port) await this.#openPort(port, { isUnidentified: true, settings: line });
    });
  }

  cancelSearch(): Promise<void> {
    return this.searching.cancel();
  }

  /** Remembers what the search has found, and connects with it. */
  async acceptProposal(): Promise<void> {
    const [proposal, port] = [this.searching.view?.proposal, this.#port];
    if (!proposal || !port) return;
    const usual = {
      dataBits: 8,
      parity: 'none',
      stopBits: 1,
      ...configured(this.#base, proposal.options).serial,
    };
    const own = Object.entries(proposal.line).filter(
      ([key, value]) => value !== usual[key as keyof typeof usual],
    );
    this.line = Object.fromEntries(own);
    await this.choose(proposal.options);
    await this.#connect(() => this.#connectTo(port));
  }

  /** A switch changes the driver, so a link that is open is closed and opened again, disarmed. */
  async useSwitches(options: Given): Promise<void> {
    const wasOpen = this.isOpen && !this.state?.replay;
    if (wasOpen && this.state?.needsStop)
      throw new Error('Press Stop first, or disconnect: changing a switch connects again.');
    if (this.isOpen) await this.disconnect();
    // The last state of the link that was closed may still be on its way.
    if (this.state) this.state = { ...this.state, isOpen: false };
    await this.choose(options);
    if (wasOpen) await this.#again?.();
  }

  connectByNetwork(): Promise<void> {
    return this.#connect(async () => {
      await this.#openAddress(this.address, {});
      await this.#remember({ kind: 'network', address: this.address.trim() });
    });
  }

  /** Connects the way that it last did, if that is certain. It is never armed by this. */
  resume(maySearch = false): Promise<void> {
    const isResumed = this.awaitsReplug || this.state?.loss !== undefined;
    return this.#connect(async () => {
      const { way, whose } = (await recall(this.entry.id)) ?? { way: this.way, whose: this.#whose };
      if (!way) return;
      if (way.kind === 'network') await this.#openAddress(way.address, { isResumed });
      else {
        const port = await findPort(way);
        if (port === 'unsure') throw new Error(UNSURE);
        this.awaitsReplug = true;
        if (port === 'absent') throw new Error('The remembered port is not plugged in.');
        await this.#openPort(port, { isResumed }, maySearch);
      }
      this.awaitsReplug = false;
      if (whoseOf(this.#identity) === whose) return;
      await this.ask((worker) => worker.close());
      throw new Error('Another device answers there now. Connect by hand to use it.');
    });
  }

  trySimulator(): Promise<void> {
    if (!this.isOpen) this.#again = () => this.trySimulator();
    return this.#connect(() => this.#open('simulator', this.#base.network ? 'network' : 'serial'));
  }

  replay(text: string): Promise<void> {
    if (this.isOpen)
      tell('warning', `Disconnect ${this.entry.name} first, then open the log again.`);
    return this.#connect(() => this.#open({ kind: 'replay', text }, 'serial'));
  }

  disconnect(): Promise<void> {
    this.awaitsReplug = false;
    return this.ask((worker) => worker.close());
  }

  async arm(): Promise<void> {
    const { stopWarning = 'Escape stops at any time.' } = this.device;
    const isAgreed = await confirm({
      title: `Arm ${this.entry.name}?`,
      text: `Commands that emit or move will be sent, and so will changes while it runs. Check that the beam path is safe and that everyone near it wears eye protection. ${stopWarning}`,
      action: 'Arm',
    });
    if (isAgreed) await this.ask((worker) => worker.arm());
  }

  stop(): Promise<unknown> {
    return this.ask((worker) => worker.stop());
  }

  async #connect(open: () => Promise<void>): Promise<void> {
    if (this.isConnecting || this.isOpen) return;
    this.isConnecting = true;
    this.awaitsReplug = false;
    [this.problem, this.isStrangeAddress] = ['', false];
    try {
      await this.searching.cancel();
      this.searching.view = undefined;
      await open();
    } catch (thrown) {
      this.problem = messageOf(thrown);
      this.isStrangeAddress = this.#isByNetwork && isNotIdentified(thrown);
    } finally {
      this.isConnecting = false;
    }
  }

  async #connectTo(port: SerialPort): Promise<void> {
    await this.#openPort(port, {}, true);
    const info = port.getInfo();
    await this.#remember({ kind: 'serial', info, wasAlone: (await portsLike(info)).length === 1 });
  }

  async #openPort(port: SerialPort, opening: Opening, maySearch = false): Promise<void> {
    const { options } = this;
    const settings = opening.settings ?? {
      ...configured(this.#base, options).serial,
      ...this.line,
    };
    [this.#port, this.#again] = [port, () => this.#connect(() => this.#connectTo(port))];
    try {
      await handPortOver(port, settings, (source) =>
        this.#open(source, 'serial', { ...opening, settings }),
      );
    } catch (thrown) {
      if (maySearch && isNotIdentified(thrown)) {
        this.awaitsReplug = false;
        this.searching.start(this.#base, port, { line: settings, options });
      }
      throw thrown;
    }
    this.#isOnPort = !opening.isUnidentified;
  }

  #openAddress(address: string, opening: Opening): Promise<void> {
    this.#again = () => this.connectByNetwork();
    const { kind = '', port = 0 } = this.#base.network ?? {};
    const target = { kind, ...parseAddress(address, port) };
    return this.#open({ kind: 'relay', relay: relayAddress(), target }, 'network', opening);
  }

  async #open(source: DeviceSource, transport: string, opening: Opening = {}): Promise<void> {
    // A simulator follows the documents, so the switches of a real device would misread it.
    const assumed = thrown(this.#base, source === 'simulator' ? this.options : {}).flatMap(
      ([id, { initial, relaxes }, choice]) => (relaxes?.[choice] ? [] : [[id, initial]]),
    );
    const options: Given = {
      ...this.options,
      ...Object.fromEntries(assumed),
      ...(this.#base.network && { transport }),
    };
    const onState = proxy((state: DeviceState) => this.#show(state));
    this.#isOnPort = false;
    this.#isByNetwork = source !== 'simulator' && source.kind === 'relay';
    if (!opening.isResumed)
      [this.state, this.#inForce, this.checked] = [undefined, options, undefined];
    const opened = await this.ask((worker) =>
      worker.open(this.entry.id, source, onState, options, opening),
    );
    [this.#inForce, this.#identity] = [opened.options, opened.identity];
  }

  #remember(way: Way): Promise<void> {
    [this.way, this.#whose] = [way, whoseOf(this.#identity)];
    return remember(this.entry.id, { way, whose: this.#whose }).catch(() => {});
  }

  async #replugged(): Promise<void> {
    for (const pauseMs of REPLUG_PAUSES_MS) {
      await pause(pauseMs);
      if (this.awaitsReplug) await this.resume();
    }
  }

  #show(state: DeviceState): void {
    const { name } = this.entry;
    if (state.loss && this.state?.needsStop) {
      const was = this.state.isArmed ? 'armed' : 'active';
      tell('error', `${name} was lost while ${was}, and may still be on. Use its key switch.`);
    }
    if (state.loss && this.state?.isOpen && !this.isStrangeAddress) {
      this.problem = state.loss;
      if (this.#isOnPort) this.awaitsReplug = this.way?.kind === 'serial' && this.way.wasAlone;
    }
    this.state = state;
    showBusy(name, state.isOpen || state.recording !== undefined);
    // A driver that records by itself says so in its own state.
    const { recordingId } = (state.isOpen && this.own<{ recordingId?: string }>()) || {};
    showRecording(name, (state.recording?.id ?? recordingId) !== undefined);
    const unarmed = state.condition.state === 'active' ? 'active' : 'unknown';
    const hazard = state.needsStop ? (state.isArmed ? 'armed' : unarmed) : undefined;
    showHazard({ name, state: hazard, stop: state.stop }, () => this.stop());
  }
}

const connections = new SvelteMap<string, Connection>();

export function connectionOf(id: string): Connection | undefined {
  return connections.get(id);
}

export async function connectionTo(
  entry: DeviceEntry,
  startWorker: () => Worker,
): Promise<Connection> {
  const [{ device }, known] = await Promise.all([entry.load(), recall(entry.id)]);
  const connection = connections.get(entry.id) ?? new Connection(entry, device, startWorker, known);
  connections.set(entry.id, connection);
  return connection;
}
