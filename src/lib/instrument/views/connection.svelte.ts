import { proxy, type Remote } from 'comlink';
import { SvelteMap } from 'svelte/reactivity';
import { messageOf } from '$lib/bytes/errors';
import { choosePort, handPortOver, type LinkSource } from '$lib/links/source';
import { showArmed } from '$lib/ui/armed.svelte';
import { showBusy } from '$lib/ui/busy.svelte';
import { tell } from '$lib/ui/messages.svelte';
import { WorkerHandle } from '$lib/ui/worker';
import type { Bench, BenchState } from '../bench';
import type { Device, DeviceEntry } from '../device';

export interface DeviceViewProps {
  connection: Connection;
}

/** The page's side of one device. It lives on while the user is on other pages. */
export class Connection {
  readonly entry: DeviceEntry;
  readonly device: Device;
  /** The last that was heard. It stays after the link has ended, to be shown as stale. */
  state = $state.raw<BenchState>();
  isConnecting = $state(false);
  problem = $state('');
  readonly #startWorker: () => Worker;
  #worker?: WorkerHandle<Bench>;

  constructor(entry: DeviceEntry, device: Device, startWorker: () => Worker) {
    this.entry = entry;
    this.device = device;
    this.#startWorker = startWorker;
  }

  get isOpen(): boolean {
    return !this.isConnecting && this.state?.isOpen === true;
  }

  ask<T>(work: (bench: Remote<Bench>) => Promise<T>): Promise<T> {
    return this.#worker?.call(work) ?? Promise.reject(new Error('The device is not connected.'));
  }

  connectByUsb(): Promise<void> {
    return this.#connect(async (open) => {
      const port = await choosePort(this.device.filters);
      if (port) await handPortOver(port, this.device.serial, open);
    });
  }

  trySimulator(): Promise<void> {
    return this.#connect((open) => open('simulator'));
  }

  stop(): Promise<void> {
    return this.ask((bench) => bench.stop());
  }

  async #connect(
    choose: (open: (source: LinkSource | 'simulator') => Promise<void>) => Promise<void>,
  ): Promise<void> {
    if (this.isConnecting || this.isOpen) return;
    this.isConnecting = true;
    this.problem = '';
    try {
      await choose((source) => this.#open(source));
    } catch (thrown) {
      this.problem = messageOf(thrown);
    } finally {
      this.isConnecting = false;
    }
  }

  #open(source: LinkSource | 'simulator'): Promise<void> {
    this.#worker?.terminate();
    this.state = undefined;
    const worker = new WorkerHandle<Bench>(this.#startWorker(), ({ message }) => {
      if (this.state) this.#show({ ...this.state, isOpen: false, isArmed: false, loss: message });
    });
    this.#worker = worker;
    const onState = (state: BenchState): void => {
      if (!worker.hasEnded) this.#show(state);
    };
    return worker.call((bench) => bench.open(this.entry.id, source, proxy(onState)));
  }

  #show(state: BenchState): void {
    const { name } = this.entry;
    if (state.loss && this.state?.isArmed) {
      tell('error', `${name} was lost while armed, and may still be on. Use its key switch.`);
    }
    if (state.loss) this.problem = state.loss;
    this.state = state;
    showBusy(name, state.isOpen);
    showArmed(name, state.isArmed ? () => this.stop() : undefined);
  }
}

const connections = new SvelteMap<string, Connection>();

export function isConnected(id: string): boolean {
  return connections.get(id)?.isOpen === true;
}

export async function connectionTo(
  entry: DeviceEntry,
  startWorker: () => Worker,
): Promise<Connection> {
  const { device } = await entry.load();
  const connection = connections.get(entry.id) ?? new Connection(entry, device, startWorker);
  connections.set(entry.id, connection);
  return connection;
}
