import { handOver } from '$lib/columns/hand-over';
import type { Curve, PlotView } from '$lib/columns/reduce';
import type { StopState, Verdict } from '$lib/links/stopping';
import type { Backup } from '../backup/file';
import { planRestore, restore, type Outcome, type Plan } from '../backup/restore';
import { takeBackup, type Progress } from '../backup/snapshot';
import type { DeviceEntry, Facts } from '../device';
import type { Condition } from '../gate';
import type { Given } from '../inputs';
import { writeLog } from '../log/file';
import type { ReplayState } from '../log/replay';
import type { Reading } from '../monitor';
import { Recorder } from '../recording/recorder';
import { csvOf, curveOf, type Recording } from '../recording/store';
import type { Value } from '../settings';
import type { Fault } from '../simulation';
import { describeEntry, type TrafficCounts, type TrafficRow } from '../traffic';
import { openLine, Session, type DeviceSource } from './session';

export interface DeviceState {
  isOpen: boolean;
  /** Why the link ended, if it was lost. */
  loss?: string;
  isArmed: boolean;
  condition: Condition;
  /** Stop has work to do: the device is armed, or was active when that was last known. */
  needsStop: boolean;
  stop: StopState;
  identity: Facts;
  via?: string;
  readings: Record<string, Reading | undefined>;
  traffic: TrafficCounts;
  lineErrors: number;
  /** Only a simulator has them. */
  faults?: Fault[];
  replay?: ReplayState;
  /** How far a backup or a restore has come. */
  progress?: number;
  recording?: { id: string; problem?: string };
  changes: number;
  /** What the driver has for the device's own view. */
  own?: unknown;
}

export interface Change {
  timeMs: number;
  text: string;
}

const PUBLISH_MS = 200;

/** The device worker: what the page may ask of one device. */
export class DeviceWorker {
  readonly #devices: readonly DeviceEntry[];
  #session?: Session;
  #publish = (): void => {};
  #wasActive = false;
  #changes: Change[] = [];
  #recorder?: Recorder;
  #job?: { fraction: number; isCancelled: boolean };

  constructor(devices: readonly DeviceEntry[]) {
    this.#devices = devices;
  }

  /**
   * Resolves once the device has said what it is. `isResumed` carries
   * on the traffic log, the list of changes and the recording of the link that was lost.
   */
  async open(
    id: string,
    source: DeviceSource,
    onState: (state: DeviceState) => void,
    options: Given = {},
    isResumed = false,
  ): Promise<{ options: Given; identity: Facts }> {
    const entry = this.#devices.find((each) => each.id === id);
    if (!entry) throw new Error(`There is no device "${id}".`);
    const { device } = await entry.load();
    const before = isResumed ? this.#session?.instrument.queue.traffic : undefined;
    if (!isResumed) await this.close();
    const session = new Session(id, device, await openLine(id, device, source, options), before);
    if (!isResumed) [this.#changes, this.#wasActive] = [[], false];
    this.#session = session;
    session.monitor.watched = this.#recorder?.ids ?? [];
    session.instrument.onChange = (text) => this.#changes.push({ timeMs: Date.now(), text });

    let loss: string | undefined;
    const publish = (): void => {
      if (session === this.#session) onState({ ...this.#stateOf(session), loss });
    };
    this.#publish = session.instrument.onStopState = publish;
    const timer = setInterval(publish, PUBLISH_MS);
    void session.instrument.queue.ended.then((cause) => {
      loss = session.instrument.isLeaving ? undefined : cause?.message;
      clearInterval(timer);
      publish();
    });
    await session.start();
    publish();
    return { options: session.options, identity: session.identity };
  }

  async close(): Promise<void> {
    try {
      await this.#session?.instrument.close();
    } finally {
      await this.stopRecording();
    }
  }

  choose(options: Given): Promise<void> {
    return this.#act((session) => session.choose(options));
  }

  write(id: string, value: Value, isConfirmed: boolean): Promise<Value> {
    return this.#change((session) =>
      session.instrument.write(session.setting(id), value, isConfirmed),
    );
  }

  run(id: string, isConfirmed: boolean, given?: Given): Promise<string | undefined> {
    return this.#change((session) =>
      session.instrument.run(session.action(id), isConfirmed, given),
    );
  }

  task(name: string, args: readonly unknown[]): Promise<unknown> {
    return this.#act((session) => session.task(name, args));
  }

  /** Resolves with the reply in words. */
  sendRaw(request: Uint8Array, isConfirmed: boolean): Promise<string> {
    return this.#change(async ({ instrument, device }) => {
      const bytes = await instrument.sendRaw(request, isConfirmed);
      if (bytes.length === 0) return 'Sent. This command has no reply.';
      const entry = { kind: 'frame', direction: 'received', isRead: false, timeMs: 0 } as const;
      return describeEntry({ ...entry, bytes, request }, device.protocol).summary;
    });
  }

  arm(): Promise<void> {
    return this.#change(({ instrument }) => instrument.arm());
  }

  stop(): Promise<Verdict> {
    return this.#change(({ instrument }) => instrument.stop());
  }

  /** For a Stop that is meant for everything. A device that is at rest is left alone. */
  stopIfNeeded(): void {
    const session = this.#session;
    if (session && this.#needsStop(session, session.monitor.condition())) void this.stop();
  }

  setFault(id: string, isOn: boolean): Promise<void> {
    return this.#act(({ line }) => line.simulation?.setFault(id, isOn));
  }

  seek(atMs: number, isPlaying: boolean): Promise<void> {
    return this.#act(({ line }) => line.replay?.seek(atMs, isPlaying));
  }

  backUp(): Promise<Backup> {
    return this.#work(takeBackup);
  }

  planRestore(backup: Backup): Promise<Plan> {
    return this.#work((session, progress) => planRestore(backup, session, undefined, progress));
  }

  restore(backup: Backup, ids: string[]): Promise<Outcome> {
    return this.#change(() =>
      this.#work((session, progress) => restore(backup, session, ids, progress)),
    );
  }

  cancel(): void {
    if (this.#job) this.#job.isCancelled = true;
  }

  startRecording(ids: string[], intervalS: number): Promise<void> {
    return this.#act((session) => {
      if (this.#recorder) throw new Error('A recording is already running.');
      const settings = ids.map((id) => [id, session.setting(id)] as const);
      const readings = (): DeviceState['readings'] => this.#session?.monitor.readings() ?? {};
      this.#recorder = new Recorder(session.id, settings, intervalS, readings);
      session.monitor.watched = ids;
    });
  }

  async stopRecording(): Promise<void> {
    const recorder = this.#recorder;
    this.#recorder = undefined;
    if (this.#session) this.#session.monitor.watched = [];
    await recorder?.finish().finally(this.#publish);
  }

  async recorded(recording: Recording, column: number, view: PlotView): Promise<Curve> {
    return handOver(await curveOf(recording, column, view));
  }

  async recordingAsCsv(recording: Recording): Promise<Blob> {
    return new Blob(await csvOf(recording));
  }

  changes(): Change[] {
    return this.#changes;
  }

  traffic(first: number, count: number, withReads: boolean): TrafficRow[] {
    return this.#session?.instrument.queue.traffic.rows(first, count, withReads) ?? [];
  }

  trafficAsFile(): Promise<Blob> {
    return this.#act(({ id, options, device, instrument }) => {
      const entries = instrument.queue.traffic.entries();
      return new Blob([...writeLog(id, options, entries, device.protocol)]);
    });
  }

  trend(id: string, view: PlotView): Curve | undefined {
    const curve = this.#session?.monitor.trends.get(id)?.curve(view);
    return curve && handOver(curve);
  }

  #needsStop({ instrument: { queue }, line }: Session, { state }: Condition): boolean {
    if (state !== 'unknown') this.#wasActive = state === 'active';
    return queue.isOpen && !line.replay && (queue.isArmed || this.#wasActive);
  }

  #stateOf(session: Session): DeviceState {
    const { instrument, identity, monitor, line } = session;
    const { queue, driver } = instrument;
    const condition = monitor.condition();
    const recorder = this.#recorder;
    return {
      isOpen: queue.isOpen,
      isArmed: queue.isArmed,
      condition,
      needsStop: this.#needsStop(session, condition),
      stop: instrument.stopState,
      identity,
      via: line.link.via,
      readings: monitor.readings(),
      traffic: queue.traffic.counts(),
      lineErrors: line.errors?.count ?? 0,
      faults: line.simulation?.faults(),
      replay: line.replay?.state(),
      progress: this.#job?.fraction,
      recording: recorder && { id: recorder.recording.id, problem: recorder.problem },
      changes: this.#changes.length,
      own: driver.state?.(),
    };
  }

  async #act<T>(work: (session: Session) => T | Promise<T>): Promise<T> {
    if (!this.#session) throw new Error('The device is not connected.');
    try {
      return await work(this.#session);
    } finally {
      this.#publish();
    }
  }

  #change<T>(work: (session: Session) => T | Promise<T>): Promise<T> {
    return this.#act((session) => {
      if (session.line.replay) throw new Error('This is a replay, so nothing can be changed.');
      return work(session);
    });
  }

  #work<T>(work: (session: Session, progress: Progress) => Promise<T>): Promise<T> {
    return this.#act((session) => {
      if (this.#job) throw new Error('A backup or a restore is still running.');
      const job = (this.#job = { fraction: 0, isCancelled: false });
      return work(session, (fraction) => {
        if (job.isCancelled) throw new Error('Cancelled.');
        job.fraction = fraction;
      }).finally(() => (this.#job = undefined));
    });
  }
}
