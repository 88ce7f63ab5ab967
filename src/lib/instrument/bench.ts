import { handOver } from '$lib/columns/hand-over';
import type { Curve, PlotView } from '$lib/columns/reduce';
import { openSource, type LinkSource } from '$lib/links/source';
import { rowsOf, type DeviceEntry, type Facts } from './device';
import { connect, type Instrument } from './instrument';
import { Monitor, type Reading } from './monitor';
import type { Action, Setting, Value } from './settings';
import { simulate, type Fault, type Simulation } from './simulation';
import type { TrafficCounts, TrafficRow } from './traffic';

export interface BenchState {
  isOpen: boolean;
  /** Why the link ended, if it was lost. */
  loss?: string;
  isArmed: boolean;
  identity: Facts;
  readings: Record<string, Reading>;
  traffic: TrafficCounts;
  lineErrors: number;
  /** Only a simulator has them. */
  faults?: Fault[];
}

interface Open {
  instrument: Instrument;
  monitor: Monitor;
  rows: Map<string, Setting | Action>;
  simulation?: Simulation;
  publish(): void;
}

const PUBLISH_MS = 200;

/** The device worker: one connection, and what the page may ask of it. */
export class Bench {
  readonly #devices: readonly DeviceEntry[];
  #open?: Open;

  constructor(devices: readonly DeviceEntry[]) {
    this.#devices = devices;
  }

  /** Resolves once the device has said what it is. Nothing is written before that. */
  async open(
    id: string,
    source: LinkSource | 'simulator',
    onState: (state: BenchState) => void,
  ): Promise<void> {
    const entry = this.#devices.find((each) => each.id === id);
    if (!entry) throw new Error(`There is no device "${id}".`);
    const { device } = await entry.load();
    const known = { identity: [] as Facts, lineErrors: 0, loss: undefined as string | undefined };
    const simulation = source === 'simulator' ? simulate(device.simulator) : undefined;
    const link =
      simulation?.link ?? (await openSource(source as LinkSource, () => known.lineErrors++));
    const instrument = connect(device, link);
    const { queue } = instrument;
    const monitor = new Monitor(device, instrument);

    const publish = (): void =>
      onState({
        ...known,
        isOpen: queue.isOpen,
        isArmed: queue.isArmed,
        readings: monitor.readings(),
        traffic: queue.traffic.counts(),
        faults: simulation?.faults(),
      });
    this.#open = { instrument, monitor, rows: rowsOf(device), simulation, publish };
    const timer = setInterval(publish, PUBLISH_MS);
    void queue.ended.then((cause) => {
      known.loss = cause?.message;
      clearInterval(timer);
      publish();
    });

    try {
      known.identity = await instrument.driver.identify();
    } catch (thrown) {
      await instrument.close();
      throw thrown;
    }
    publish();
    void monitor.run();
  }

  write(id: string, value: Value, isConfirmed: boolean): Promise<Value> {
    return this.#act(({ instrument, rows }) => {
      const row = rows.get(id);
      if (!row || row.kind === 'action') throw new Error(`There is no setting "${id}".`);
      return instrument.write(row, value, isConfirmed);
    });
  }

  run(id: string, isConfirmed: boolean): Promise<void> {
    return this.#act(({ instrument, rows }) => {
      const row = rows.get(id);
      if (row?.kind !== 'action') throw new Error(`There is no action "${id}".`);
      return instrument.run(row, isConfirmed);
    });
  }

  arm(): Promise<void> {
    return this.#act(({ instrument }) => instrument.arm());
  }

  stop(): Promise<void> {
    return this.#act(({ instrument }) => instrument.stop());
  }

  setFault(id: string, isOn: boolean): Promise<void> {
    return this.#act(({ simulation }) => simulation?.setFault(id, isOn));
  }

  async close(): Promise<void> {
    await this.#open?.instrument.close();
  }

  traffic(first: number, count: number, withReads: boolean): TrafficRow[] {
    return this.#open?.instrument.queue.traffic.rows(first, count, withReads) ?? [];
  }

  trend(id: string, view: PlotView): Curve | undefined {
    const curve = this.#open?.monitor.trends.get(id)?.curve(view);
    return curve && handOver(curve);
  }

  async #act<T>(work: (open: Open) => T | Promise<T>): Promise<T> {
    const open = this.#open;
    if (!open) throw new Error('The device is not connected.');
    try {
      return await work(open);
    } finally {
      open.publish();
    }
  }
}
