// The machine-axis test, laid over the laser's driver. It hears every report that the driver shares.
import type { Driver, DriverHost } from '$lib/instrument/device';
import { pause } from '$lib/instrument/pause';
import type { RequestQueue } from '$lib/instrument/queue';
import { messageOf } from '$lib/text/errors';
import type { InterferometerState, InterferometerTasks } from './driver';
import { AXIS_TESTS, axisTests, wholeRunsOf, type AxisTest } from './positioning/axis-test';
import type { Weather } from './positioning/corrections';
import { Measuring, type Progress } from './positioning/measuring';
import { problemWith, type Setup } from './positioning/plan';
import { REPORT_MS } from './reports';
import * as table from './settings';
import { namesOf } from './wire/conditions';
import { COMMAND } from './wire/frames';

export interface AxisState {
  axisTest?: Progress & { id: string; revision: number; storeProblem?: string };
}

export interface AxisTasks {
  /** Presets the count where the axis stands, and begins. Resolves with the test's id. */
  beginAxisTest(setup: Setup, isSimulated: boolean): Promise<string>;
  /** Presets the count again, and goes on with the first run that is not whole. */
  resumeAxisTest(test: AxisTest): Promise<string>;
  takePoint(): void;
  adjustAxisTest(change: Partial<Pick<Setup, 'isAutomatic' | 'stillUm'>>): void;
  endAxisTest(): void;
  /** As it is in memory, which is all that there is if storage fails. */
  axisTest(): AxisTest | undefined;
}

type MakeDriver = (host: DriverHost<table.Wire>) => Driver<table.Wire>;

/** A laser that was silent for so long may have started again, with a new count. */
const LONGEST_SILENCE_MS = 2000;
const WEATHER_KEPT_MS = 10_000;
const PRESET_PATIENCE_MS = 4000;
const SPOILING: number[] = [COMMAND.zero, COMMAND.laserOff];
const WEATHER_ROWS: table.Row[] = [
  table.pressure,
  table.humidity,
  ...table.SENSORS.map(({ temperature }) => temperature),
];

export function withAxisTest(
  queue: RequestQueue,
  host: DriverHost<table.Wire>,
  makeDriver: MakeDriver,
): Driver<table.Wire> {
  const sensed = new Map<table.Row, { value: number; atMs: number }>();
  let measuring: Measuring | undefined;
  /** It hears the laser too, and becomes `measuring` if its preset succeeds. */
  let beginning: Measuring | undefined;
  let [revision, heardAtMs, marks] = [0, performance.now(), 0];
  let storeProblem: string | undefined;

  const flagged = (): string => `The laser reports: ${namesOf(marks).join(', ').toLowerCase()}.`;

  function loseCount(why: string): void {
    for (const each of [measuring, beginning]) each?.loseCount(why);
  }

  function noteSilence(): void {
    if (performance.now() - heardAtMs > LONGEST_SILENCE_MS)
      loseCount('The laser stopped reporting the distance.');
  }

  const hear: DriverHost<table.Wire>['share'] = (valueOf) => {
    for (const row of WEATHER_ROWS) {
      const value = valueOf(row);
      if (typeof value === 'number') sensed.set(row, { value, atMs: performance.now() });
    }
    const [state, distanceMm] = [valueOf(table.state), valueOf(table.distance)];
    if (typeof state === 'number') marks = state;
    if (typeof distanceMm === 'number') {
      noteSilence();
      heardAtMs = performance.now();
      for (const each of [measuring, beginning]) each?.add(distanceMm);
    } else if (state) loseCount(flagged());
  };

  const inner = makeDriver({
    ...host,
    share(valueOf) {
      host.share(valueOf);
      hear(valueOf);
    },
  });
  const laser = inner.tasks as InterferometerTasks;
  const laserState = (): InterferometerState => inner.state?.() as InterferometerState;

  function weather(): Weather {
    const fresh = (row: table.Row): number | undefined => {
      const { value, atMs = -Infinity } = sensed.get(row) ?? {};
      return performance.now() - atMs < WEATHER_KEPT_MS ? value : undefined;
    };
    const [temperatureC, ...baseC] = table.SENSORS.map(({ temperature }) => fresh(temperature));
    const [pressureHpa, humidityPercent] = [fresh(table.pressure), fresh(table.humidity)];
    return { temperatureC, pressureHpa, humidityPercent, baseC };
  }

  function store(test: AxisTest): void {
    revision++;
    test.caveat ??= host.caveat();
    axisTests
      .update(test.id, (stored) => ({ ...test, details: stored?.details ?? test.details }))
      .then(
        () => (storeProblem = undefined),
        (thrown: unknown) => (storeProblem = messageOf(thrown)),
      );
  }

  async function begin(test: AxisTest): Promise<string> {
    const problem = problemWith(test.setup);
    if (problem) throw new Error(problem);
    if (beginning || measuring?.phase === 'measuring') throw new Error('A test is running.');
    if (wholeRunsOf(test) >= test.setup.runs) throw new Error('This test has all its runs.');
    const next = (beginning = new Measuring(test, 1000 / REPORT_MS, weather, () => store(test)));
    try {
      if (laserState().mode !== 'distance') await laser.report('distance');
      for (let waitedMs = 0; !next.isStanding && waitedMs < PRESET_PATIENCE_MS; waitedMs += 100)
        await pause(100);
      noteSilence();
      if (marks !== 0) throw new Error(flagged());
      if (performance.now() - heardAtMs > LONGEST_SILENCE_MS)
        throw new Error('The laser does not report the distance.');
      next.preset();
      measuring = next;
      host.note(`Test of axis ${test.setup.axis}, preset at ${test.setup.presetMm} mm`);
      return test.id;
    } finally {
      beginning = undefined;
    }
  }

  const tasks: AxisTasks = {
    beginAxisTest(setup, isSimulated) {
      const startMs = Date.now();
      const empty = { points: [], spoilt: [], presets: [], details: {} };
      return begin({ id: AXIS_TESTS + startMs, version: 1, startMs, isSimulated, setup, ...empty });
    },
    resumeAxisTest: begin,
    takePoint() {
      noteSilence();
      measuring?.take();
    },
    adjustAxisTest(change) {
      if (!measuring) return;
      Object.assign(measuring.test.setup, change);
      store(measuring.test);
    },
    endAxisTest() {
      if (measuring) measuring.phase = 'ended';
    },
    axisTest: () => measuring?.test,
  };

  void queue.ended.then(() => loseCount('The link to the laser ended.'));

  return {
    ...inner,
    tasks: { ...laser, ...tasks },
    run(action, options, given) {
      if (action.wire.some((command) => SPOILING.includes(command)))
        loseCount(`"${action.label}" changed the count.`);
      return inner.run(action, options, given);
    },
    state(): InterferometerState & AxisState {
      const state = laserState();
      if (state.mode === 'distance') noteSilence();
      else loseCount('The laser was switched from distance to something else.');
      const { id } = measuring?.test ?? { id: '' };
      return {
        ...state,
        axisTest: measuring && { ...measuring.progress, id, revision, storeProblem },
      };
    },
  };
}
