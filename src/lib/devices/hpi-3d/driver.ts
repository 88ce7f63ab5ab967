import { handOver } from '$lib/columns/hand-over';
import type { PlotView, Series } from '$lib/columns/reduce';
import { Unavailable, type Driver, type DriverHost } from '$lib/instrument/device';
import { pause } from '$lib/instrument/pause';
import type { Given } from '$lib/instrument/inputs';
import type { AskOptions, RequestQueue } from '$lib/instrument/queue';
import type { Quantity } from './dynamic/motion';
import { problemWithRate, RATE_UNIT_HZ, showRate } from './dynamic/rates';
import type { Spectrum } from './dynamic/spectrum';
import type { Tally } from './dynamic/stream';
import { lossesIn } from './losses';
import { Measurement, type ScopeView } from './measurement';
import { REPORT_MS, Reports } from './reports';
import * as table from './settings';
import { MARK, marksBy } from './wire/conditions';
import { COMMAND, kindOf, request, statusIn } from './wire/frames';
import { FAST, SLOW } from './wire/packing';
import { RateMeter } from './wire/rate-meter';
import { repack } from './wire/repack';

/** The laser reports one of these at a time. */
const MODES = {
  distance: { on: COMMAND.distanceOn, off: COMMAND.distanceOff, name: 'distance' },
  velocity: { on: COMMAND.velocityOn, off: COMMAND.velocityOff, name: 'velocity' },
  dynamic: { on: COMMAND.dynamicOn, off: COMMAND.dynamicOff, name: 'samples' },
  xy: { on: COMMAND.xyOn, off: COMMAND.xyOff, name: 'XY data' },
  xyz: { on: COMMAND.xyzOn, off: COMMAND.xyzOff, name: 'XYZ data' },
} as const;

export type Mode = keyof typeof MODES;

export interface InterferometerState {
  mode: Mode;
  distanceMm?: string;
  raw: string[];
  /** The latest dynamic measurement, which stays on the scope after it has ended. */
  dynamic?: Tally & { rateHz: number; isHeld: boolean };
  recordingId?: string;
  recordingProblem?: string;
}

export interface InterferometerTasks {
  report(mode: Exclude<Mode, 'dynamic'>): Promise<void>;
  /** `lineBaud` is the user's own choice of baud rate, if they made one. */
  measure(rateHz: number, lineBaud?: number, isRecorded?: boolean): Promise<void>;
  hold(isHeld: boolean): void;
  record(): void;
  endRecording(): Promise<void>;
  trace(quantity: Quantity, view: ScopeView): Series[];
  spectrum(quantity: Quantity, view: PlotView): Spectrum | undefined;
}

// Silence is counted in ticks and not by the clock: a worker that was held up has lost nothing.
const TICK_MS = 250;
const TICKS_TO_SETTLE = 3;
const TICKS_TO_ASK_AGAIN = 8;
const SILENT = 'The laser has stopped reporting. Check its power and the cable.';

export function driver(
  queue: RequestQueue,
  host: DriverHost<table.Wire>,
  baud: number,
  switches: Given = {},
): Driver<table.Wire> {
  const marksOf = marksBy(switches);
  const reports = new Reports(host, marksOf);
  let meter: RateMeter | undefined;
  const losses = lossesIn(queue.traffic);
  let mode: Mode = 'distance';
  let measurement: Measurement | undefined;
  let wantsWeather = true;
  let quietTicks = 0;
  let [heardAtMs, sharedAtMs] = [0, -Infinity];
  let changes: Promise<unknown> = Promise.resolve();

  const running = (): Measurement | undefined => (mode === 'dynamic' ? measurement : undefined);
  const isRaw = (): boolean => mode === 'xy' || mode === 'xyz';

  function noteLosses(isAtFrame = false): void {
    for (const bytes of losses(isAtFrame)) {
      reports.interrupt();
      running()?.stream.skip(bytes);
    }
  }

  queue.onUnprompted = (frame) => {
    noteLosses(true);
    const kind = kindOf(frame);
    if (kind === mode) quietTicks = 0;
    if (kind !== 'fast' && kind !== 'slow') return reports.take(frame, kind);
    const run = running();
    if (!run) return;
    meter?.add((kind === 'fast' ? FAST : SLOW).samples);
    const marks = marksOf(statusIn(frame)) | (meter?.wrongHz ? MARK.wrongRate : 0);
    run.stream.take(
      repack(frame, switches.packing === 'lowFirst', switches.steps === 'first'),
      marks,
    );
    quietTicks = 0;
    heardAtMs = performance.now();
    if (heardAtMs - sharedAtMs < REPORT_MS) return;
    sharedAtMs = heardAtMs;
    reports.takeMotion(frame, run.stream.latest, run.velocityMmPerS());
  };

  async function send(command: number, options?: AskOptions, word = 0): Promise<void> {
    const answer = await queue.ask(request(command, word), options);
    reports.take(answer, kindOf(answer));
    reports.interrupt();
  }

  function switchOn(options?: AskOptions): Promise<void> {
    const word = (running()?.stream.rateHz ?? 0) / RATE_UNIT_HZ;
    const isSwapped = switches.rateOrder === 'little';
    return send(MODES[mode].on, options, isSwapped ? ((word & 0xff) << 8) | (word >> 8) : word);
  }

  function warning(): string | undefined {
    const askedHz = measurement?.stream.rateHz;
    if (!meter?.wrongHz || !askedHz) return undefined;
    return `The laser sends about ${showRate(meter.wrongHz)}, and was asked for ${showRate(askedHz)}. The times and frequencies of this measurement are wrong. Try the switch "Sample rate word" under Assumptions.`;
  }

  async function endRun(): Promise<void> {
    const run = running();
    noteLosses();
    mode = 'distance';
    await run?.recorder?.finish();
  }

  function change(wanted: Mode, rateHz = 0, isRecorded = false): Promise<void> {
    const result = changes.then(async () => {
      try {
        await send(MODES[mode].off);
        noteLosses();
        running()?.stream.settle();
      } finally {
        await endRun();
      }
      // Samples can come in the same bytes as the acknowledgement, so all is ready before.
      if (wanted === 'dynamic')
        [measurement, meter] = [new Measurement(rateHz), new RateMeter(rateHz)];
      if (isRecorded) measurement?.record(host.caveat());
      [mode, quietTicks, heardAtMs, reports.raw] = [wanted, 0, performance.now(), []];
      await switchOn().catch(async (thrown: unknown) => {
        await endRun();
        throw thrown;
      });
    });
    changes = result.catch(() => {});
    return result;
  }

  /** The laser may have been restarted, or left sending something else by another program. */
  async function askAgain(): Promise<void> {
    if (quietTicks < TICKS_TO_ASK_AGAIN) return;
    await send(COMMAND.allOff, { isOnce: true });
    await switchOn({ isOnce: true });
    if (wantsWeather) await send(COMMAND.weatherOn, { isOnce: true });
  }

  function tick(): void {
    const stream = running()?.stream;
    if (++quietTicks < TICKS_TO_SETTLE || !stream) return;
    noteLosses();
    stream.settle();
    if (quietTicks < TICKS_TO_ASK_AGAIN) return;
    stream.lose(Math.round(((performance.now() - heardAtMs) / 1000) * stream.rateHz));
    heardAtMs = performance.now();
  }

  function doubt(row: table.Row): string | undefined {
    if (reports.fresh(row) !== undefined) return undefined;
    if (!Object.values(table.groups[0].rows).includes(row)) return 'This sensor is not reporting.';
    const isLeftOut = isRaw() || (mode === 'velocity' && row === table.distance);
    if (isLeftOut)
      return `The laser reports only ${MODES[mode].name} now. Choose Distance on the Readout tab.`;
    return quietTicks < TICKS_TO_SETTLE && row === table.level
      ? undefined
      : (queue.reception.misfit()?.text ?? SILENT);
  }

  const tasks: InterferometerTasks = {
    report: (wanted) => change(wanted),
    async measure(rateHz, lineBaud = baud, isRecorded = false) {
      const problem = problemWithRate(rateHz, Math.min(baud, lineBaud));
      if (problem) throw new Error(problem);
      await change('dynamic', rateHz, isRecorded);
      host.note(`Dynamic measurement at ${showRate(rateHz)}`);
    },
    hold: (isHeld) => measurement?.hold(isHeld),
    record() {
      const run = running();
      if (!run) throw new Error('Start a dynamic measurement first.');
      run.record(host.caveat());
    },
    endRecording: async () => measurement?.recorder?.finish(),
    trace: (quantity, view) => handOver(measurement?.trace(quantity, view) ?? []),
    spectrum: (quantity, view) => measurement?.spectrum(quantity, view),
  };

  void queue.ended.then(endRun);

  return {
    tasks,
    doubt,
    warning,
    invalid: (row) => reports.flawIn(row),
    async identify() {
      await switchOn();
      // A laser without its weather station is still a laser.
      send(COMMAND.weatherOn, { isOnce: true }).catch(() => {});
      return [['Model', 'HPI-3D']];
    },
    async watch() {
      while (queue.isOpen) {
        await pause(TICK_MS);
        tick();
        const isDue = quietTicks > 0 && quietTicks % TICKS_TO_ASK_AGAIN === 0 && !isRaw();
        if (isDue) changes = changes.then(askAgain).catch(() => {});
      }
    },
    async read(row) {
      if (!queue.isOpen) throw new Error('The device is not connected.');
      if (reports.fresh(row) === undefined) await pause(3 * REPORT_MS);
      const value = reports.fresh(row);
      if (value === undefined) throw new Unavailable(reports.flawIn(row) ?? doubt(row) ?? SILENT);
      return value;
    },
    write: () => Promise.reject(new Error('The laser has no settings.')),
    async run({ wire }, options) {
      for (const command of wire) {
        // The count jumps to zero, and that is no movement.
        reports.interrupt();
        await send(command, options);
        if (command === COMMAND.weatherOn) wantsWeather = true;
        if (command === COMMAND.weatherOff) wantsWeather = false;
      }
      return undefined;
    },
    stop: () => send(COMMAND.laserOff, { isUrgent: true }),
    async leave() {
      try {
        await send(COMMAND.allOff, { isOnce: true });
        noteLosses();
        running()?.stream.settle();
      } finally {
        await endRun();
      }
    },
    state(): InterferometerState {
      const { stream, recorder, isHeld = false } = measurement ?? {};
      return {
        mode,
        distanceMm: reports.distanceMm,
        raw: reports.raw,
        dynamic: stream && { ...stream.tally, rateHz: stream.rateHz, isHeld },
        recordingId: recorder?.isRunning ? recorder.recording.id : undefined,
        recordingProblem: recorder?.problem,
      };
    },
  };
}
