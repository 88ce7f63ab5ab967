import { handOver } from '$lib/columns/hand-over';
import type { Curve, PlotView } from '$lib/columns/reduce';
import { concatBytes } from '$lib/bytes/bytes';
import { showLine } from '$lib/links/line-settings';
import { openSource, type LinkSource } from '$lib/links/opening/source';
import type { StopState, Verdict } from '$lib/links/stopping';
import { messageOf } from '$lib/text/errors';
import type { Backup } from '../backup/file';
import { planRestore, restore, type Outcome, type Plan } from '../backup/restore';
import { takeBackup, type Progress } from '../backup/snapshot';
import { checkDevice } from '../contact/check';
import type { Heard } from '../contact/diagnosis';
import { probe, type Trial } from '../contact/probe';
import { configured, type Device, type DeviceEntry, type Facts } from '../device';
import type { Condition } from '../gate';
import type { Given } from '../inputs';
import { UNIDENTIFIED } from '../instrument';
import type { CheckReport } from '../log/check-report';
import { writeLog } from '../log/file';
import type { ReplayState } from '../log/replay';
import type { Event, Reading } from '../monitor';
import { NoAnswer } from '../queue';
import type { Misfit } from '../reception';
import { Recorder } from '../recording/recorder';
import { csvOf, curveOf, type Recording } from '../recording/store';
import type { Value } from '../settings';
import type { Fault } from '../simulation';
import { describeEntry, showBytes, type TrafficCounts, type TrafficRow } from '../traffic';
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
  isUnidentified: boolean;
  /** Why the readings cannot be fully relied on. */
  caveat?: string;
  /** From the driver. */
  warning?: string;
  misfit?: Misfit;
  via?: string;
  readings: Record<string, Reading | undefined>;
  traffic: TrafficCounts;
  lineErrors: number;
  /** Only a simulator has them. */
  faults?: Fault[];
  replay?: ReplayState;
  /** The time of the oldest point in any trend, in seconds since 1970. */
  trendsSinceS: number;
  /** The time of the latest alarm that came or went. */
  alarmedAtMs: number;
  /** How far a backup, a restore or a check has come. */
  progress?: number;
  recording?: { id: string; problem?: string };
  changes: number;
  /** What the driver has for the device's own view. */
  own?: unknown;
}

export interface Opening {
  /** Carries on the traffic log, the list of changes and the recording of the link that was lost. */
  isResumed?: boolean;
  /** Nothing is asked or polled. The log, the raw command, the check and Stop work. */
  isUnidentified?: boolean;
  /** For a serial port. */
  settings?: SerialOptions;
}

const PUBLISH_MS = 200;
const SHOWN_BYTES = 80;

function identified(session: Session): Session {
  if (!session.instrument.isUnidentified) return session;
  throw new Error(`${UNIDENTIFIED} Only the log, the raw command and the check work.`);
}

/** The device worker: what the page may ask of one device. */
export class DeviceWorker {
  readonly #devices: readonly DeviceEntry[];
  #session?: Session;
  #publish = (): void => {};
  #wasActive = false;
  #changes: Event[] = [];
  #probing?: AbortController;
  #recorder?: Recorder;
  #job?: { fraction: number; isCancelled: boolean };

  constructor(devices: readonly DeviceEntry[]) {
    this.#devices = devices;
  }

  /** Resolves once the device has said what it is. */
  async open(
    id: string,
    source: DeviceSource,
    onState: (state: DeviceState) => void,
    options: Given = {},
    { isResumed = false, isUnidentified = false, settings }: Opening = {},
  ): Promise<{ options: Given; identity: Facts }> {
    const device = await this.#load(id);
    const before = isResumed || isUnidentified ? this.#session : undefined;
    if (!isResumed) await this.close();
    const line = { ...(await openLine(id, device, source, options)), settings };
    const session = new Session(id, device, line, before?.instrument.queue.traffic);
    session.instrument.isUnidentified = isUnidentified;
    session.monitor.alarmEvents = before?.monitor.alarmEvents ?? [];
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
    if (!isUnidentified) await session.start();
    publish();
    return { options: session.options, identity: session.identity };
  }

  /** One step of the search. Its traffic joins the log of the connection that failed. */
  async probe(id: string, source: LinkSource, trial: Trial, words: string): Promise<Heard> {
    const { signal } = (this.#probing = new AbortController());
    const others = await Promise.all(
      this.#devices
        .filter((each) => each.id !== id)
        .map(async (each) => ({ ...each, ...configured(await this.#load(each.id)) })),
    );
    const [device, errors] = [await this.#load(id), { count: 0 }];
    const link = await openSource(source, () => errors.count++);
    const traffic = this.#session?.instrument.queue.traffic;
    traffic?.remark(`Search: ${words}`);
    return probe(device, link, trial, { traffic, others, errors, signal }).finally(this.#publish);
  }

  /** The file holds the report, and all the traffic that it rests on. */
  check(): Promise<{ report: CheckReport; file: Blob }> {
    return this.#work(async (session, progress) => {
      const { id, line, identity, instrument } = session;
      const found = await checkDevice(session, progress);
      const head: CheckReport['head'] = {
        source: line.simulation ? 'simulator' : line.replay ? 'replay' : 'device',
        checkedAt: new Date().toISOString(),
        line: line.settings && showLine(line.settings),
        identity: Object.fromEntries(identity),
        caveat: instrument.caveat,
      };
      const [report, entries] = [{ head, ...found }, instrument.queue.traffic.entries()];
      const text = writeLog(id, session.options, entries, session.device.protocol, report);
      return { report, file: new Blob([...text]) };
    });
  }

  /** The faults that the device has recorded. Undefined if it keeps none. */
  history(): Promise<string[] | undefined> {
    return this.#act(({ instrument }) => instrument.driver.history?.());
  }

  alarmEvents(): Event[] {
    return this.#session?.monitor.alarmEvents ?? [];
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
      identified(session).instrument.write(session.setting(id), value, isConfirmed),
    );
  }

  run(id: string, isConfirmed: boolean, given?: Given): Promise<string | undefined> {
    return this.#change((session) =>
      identified(session).instrument.run(session.action(id), isConfirmed, given),
    );
  }

  task(name: string, args: readonly unknown[]): Promise<unknown> {
    return this.#act((session) => identified(session).task(name, args));
  }

  /** Resolves with the reply in words. */
  sendRaw(request: Uint8Array, isConfirmed: boolean): Promise<string> {
    return this.#change(async ({ instrument, device }) => {
      const { traffic } = instrument.queue;
      const from = traffic.counts().ever;
      const bytes = await instrument.sendRaw(request, isConfirmed).catch((cause: unknown) => {
        const came = traffic
          .since(from)
          .filter(({ kind }) => kind === 'noise' || kind === 'damaged');
        if (!(cause instanceof NoAnswer) || came.length === 0) throw cause;
        const odd = concatBytes(came.map((entry) => entry.bytes)).subarray(0, SHOWN_BYTES);
        const shown = showBytes(odd, device.protocol.isText);
        throw new Error(`${messageOf(cause)} What came: ${shown}`, { cause });
      });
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
    return this.#work((session, progress) => takeBackup(identified(session), progress));
  }

  planRestore(backup: Backup): Promise<Plan> {
    return this.#work((session, progress) => planRestore(backup, session, undefined, progress));
  }

  restore(backup: Backup, ids: string[]): Promise<Outcome> {
    return this.#change(() =>
      this.#work((session, progress) => restore(backup, identified(session), ids, progress)),
    );
  }

  cancel(): void {
    if (this.#job) this.#job.isCancelled = true;
    this.#probing?.abort();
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

  changes(): Event[] {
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
    const monitor = this.#session?.monitor;
    const isFresh = monitor?.readings()[id]?.isStale === false;
    const curve = monitor?.trends.get(id)?.curve(view, isFresh ? Date.now() / 1000 : 0);
    return curve && handOver(curve);
  }

  async #load(id: string): Promise<Device> {
    const entry = this.#devices.find((each) => each.id === id);
    if (!entry) throw new Error(`There is no device "${id}".`);
    return (await entry.load()).device;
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
      isUnidentified: instrument.isUnidentified,
      caveat: instrument.caveat,
      warning: driver.warning?.(),
      misfit: queue.reception.misfit(),
      trendsSinceS: Math.min(...[...monitor.trends.values()].map(({ sinceS }) => sinceS)),
      alarmedAtMs: monitor.alarmEvents.at(-1)?.timeMs ?? 0,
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
      if (this.#job) throw new Error('A backup, a restore or a check is still running.');
      const job = (this.#job = { fraction: 0, isCancelled: false });
      return work(session, (fraction) => {
        if (job.isCancelled) throw new Error('Cancelled.');
        job.fraction = fraction;
      }).finally(() => (this.#job = undefined));
    });
  }
}
