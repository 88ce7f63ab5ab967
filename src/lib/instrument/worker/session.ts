import { FindingLog } from '$lib/inspection/finding';
import { warningsOf } from '$lib/inspection/report';
import { byteMsOn } from '$lib/links/line-settings';
import type { Link } from '$lib/links/link';
import { openSource, type LinkSource } from '$lib/links/opening/source';
import { messageOf } from '$lib/text/errors';
import { diagnose, whyRefused } from '../contact/diagnosis';
import { diagnoseNetwork } from '../contact/network';
import { configured, rowsOf, type Device, type Facts } from '../device';
import { checked, type Given } from '../inputs';
import { Instrument } from '../instrument';
import { readLog } from '../log/file';
import { pairUp } from '../log/pair';
import { replay, type Replay } from '../log/replay';
import { Monitor } from '../monitor';
import type { Action, Setting } from '../settings';
import { simulate, type Simulation } from '../simulation';
import type { TrafficLog } from '../traffic';

export type DeviceSource = LinkSource | 'simulator' | { kind: 'replay'; text: string };

/** The name of the error for a port that opened, and on which the device was not found. */
export const NOT_IDENTIFIED = 'NotIdentified';

/** A link, and what is known about its far end. */
export interface Line {
  link: Link;
  options: Given;
  /** For a serial port. */
  settings?: SerialOptions;
  errors?: { count: number };
  simulation?: Simulation;
  replay?: Replay;
}

export async function openLine(
  id: string,
  base: Device,
  source: DeviceSource,
  given: Given,
): Promise<Line> {
  if (source !== 'simulator' && source.kind === 'replay') {
    const findings = new FindingLog();
    const log = readLog(source.text, findings);
    if (log.entries.length === 0)
      throw new Error(findings.list()[0]?.message ?? 'The log is empty.');
    if (log.device !== id) throw new Error(`This log is of another device, "${log.device}".`);
    pairUp(log, configured(base, log.options).protocol, findings);
    const replayed = replay(log.entries, warningsOf('The log', findings.list()));
    return { link: replayed.link, options: log.options, replay: replayed };
  }
  const options = checked(base.options, given);
  if (source === 'simulator') {
    const simulation = simulate(configured(base, options).simulator);
    return { link: simulation.link, options, simulation };
  }
  const errors = { count: 0 };
  return { link: await openSource(source, () => errors.count++), options, errors };
}

/** One connection to a device, from its first byte to its last. */
export class Session {
  readonly id: string;
  readonly line: Line;
  readonly instrument: Instrument;
  readonly monitor: Monitor;
  device: Device;
  /** What the user chose, and what the device has added. */
  options: Given;
  identity: Facts = [];
  readonly #base: Device;

  constructor(id: string, base: Device, line: Line, traffic?: TrafficLog) {
    this.id = id;
    this.line = line;
    this.#base = base;
    this.options = line.options;
    this.device = configured(base, line.options);
    this.instrument = new Instrument(this.device, line.link, traffic);
    this.monitor = new Monitor(this.device, this.instrument);
    if (!line.settings) return;
    this.instrument.queue.byteMs = byteMsOn(line.settings);
    this.monitor.slowness = Math.max(1, this.device.serial.baudRate / line.settings.baudRate);
  }

  /** Resolves once the device has said what it is. Nothing is written before that. */
  async start(): Promise<void> {
    const { driver, queue } = this.instrument;
    const from = queue.traffic.counts().ever;
    try {
      this.identity = await driver.identify();
      await this.instrument.ruleOutEcho();
    } catch (thrown) {
      const isExplained = queue.isOpen || (this.#isOnNetwork && !this.instrument.isLeaving);
      const failure = isExplained
        ? Object.assign(new Error(this.#explained(thrown, from), { cause: thrown }), {
            name: NOT_IDENTIFIED,
          })
        : thrown;
      await queue.close();
      throw failure;
    }
    if (driver.detected) this.choose(driver.detected());
    void this.monitor.run();
  }

  get #isOnNetwork(): boolean {
    return this.options.transport === 'network';
  }

  /** The driver's own words, with what the bytes on the line add to them. */
  #explained(cause: unknown, from: number): string {
    const { queue } = this.instrument;
    queue.flush();
    const [entries, misfit] = [queue.traffic.since(from), queue.reception.misfit(1)];
    if (this.#isOnNetwork) return diagnoseNetwork(this.device, entries, cause, !queue.isOpen);
    const { kind, text } = diagnose(this.device, {
      entries,
      misfit,
      lineErrors: this.line.errors?.count,
    });
    if (kind === 'frames') return whyRefused(messageOf(cause));
    const advice = kind === 'garbage' ? ' Check the line settings.' : '';
    return kind === 'silence' ? messageOf(cause) : text + advice;
  }

  /** Changes options that choose the table. The driver and the line stay as they are. */
  choose(options: Given): void {
    this.options = { ...this.options, ...options };
    this.device = configured(this.#base, this.options);
    this.instrument.use(this.device);
    this.monitor.use(this.device);
  }

  setting(id: string): Setting {
    const row = rowsOf(this.device).get(id);
    if (!row || row.kind === 'action') throw new Error(`There is no setting "${id}".`);
    return row;
  }

  action(id: string): Action {
    const row = rowsOf(this.device).get(id);
    if (row?.kind !== 'action') throw new Error(`There is no action "${id}".`);
    return row;
  }

  task(name: string, args: readonly unknown[]): unknown {
    const offered = [this.instrument.driver.tasks, this.line.simulation?.tasks];
    const tasks = (offered.find((each) => each && name in each) ?? {}) as Record<string, unknown>;
    const task = tasks[name];
    if (typeof task !== 'function') throw new Error(`There is no task "${name}".`);
    return task.apply(tasks, args);
  }
}
