// Takes the points of a test from the laser's reports.
//
//   needsPreset ── preset ──▶ measuring ── the last point ──▶ ended
//        ▲                      │   ▲
//        └─ the count is lost ──┘   └─ a target is missed: the run begins again
import { clamp } from '$lib/maths/clamp';
import { messageOf } from '$lib/text/errors';
import { fixed } from '$lib/text/numbers';
import { countedPoints, type AxisTest } from './axis-test';
import { conditionsIn, scaleOf, sensorsIn, type Conditions, type Weather } from './corrections';
import { Motion } from './motion';
import { stepsOf, type Setup, type Step } from './plan';
import { DIRECTION_NAMES, UM_PER_MM } from './results';

export interface Progress extends Step {
  phase: 'needsPreset' | 'measuring' | 'ended';
  run: number;
  /** In machine coordinates. */
  positionMm?: number;
  /** Why no point can be taken now. */
  waitsFor?: string;
  /** Why the last run was spoilt, until the next point is taken. */
  setback?: string;
}

/** The share of the dwell for which the axis must stand. The rest is for settling. */
const STANDING_SHARE = 0.6;
const STANDING_S = [0.2, 3] as const;
const TURN_MM = 0.02;

export class Measuring {
  readonly test: AxisTest;
  phase: Progress['phase'] = 'needsPreset';
  readonly #steps: Step[];
  readonly #motion: Motion;
  readonly #weather: () => Weather;
  readonly #onChange: () => void;
  #presetAtMm = 0;
  #hasPointSincePreset = false;
  #setback?: string;

  constructor(test: AxisTest, reportsPerS: number, weather: () => Weather, onChange: () => void) {
    [this.test, this.#weather, this.#onChange] = [test, weather, onChange];
    this.#steps = stepsOf(test.setup);
    const standingS = clamp(STANDING_SHARE * test.setup.dwellS, ...STANDING_S);
    this.#motion = new Motion(Math.round(standingS * reportsPerS), TURN_MM);
  }

  get progress(): Progress {
    const { phase } = this;
    const latestMm = phase === 'measuring' ? this.#motion.latestMm : undefined;
    return {
      ...this.#step,
      phase,
      run: this.#run,
      positionMm: latestMm === undefined ? undefined : this.#positionOf(latestMm),
      waitsFor: phase === 'measuring' ? this.#obstacle() : undefined,
      setback: this.#setback,
    };
  }

  get isStanding(): boolean {
    return this.#motion.spreadUm <= this.#setup.stillUm;
  }

  /** From here on, the place where the axis stands is the set-up's preset. */
  preset(): void {
    if (!this.isStanding) throw new Error(this.#unrest());
    this.#conditions();
    this.test.sensors ??= sensorsIn(this.#weather(), this.#setup);
    this.#discardRun('It was not finished.');
    this.#presetAtMm = this.#motion.meanMm;
    // The move to the preset is no approach to a target.
    this.#motion.direction = undefined;
    [this.phase, this.#hasPointSincePreset, this.#setback] = ['measuring', false, undefined];
    this.test.presets.push(this.#run);
    this.#onChange();
  }

  add(distanceMm: number): void {
    this.#motion.add(this.#setup.isReversed ? -distanceMm : distanceMm);
    if (this.phase !== 'measuring' || !this.isStanding) return;
    if (this.#setup.isAutomatic && !this.#obstacle()) this.take();
    else this.#checkStand();
  }

  take(): void {
    const obstacle = this.phase === 'measuring' ? this.#obstacle() : 'Preset the count first.';
    if (obstacle) throw new Error(obstacle);
    const conditions = this.#conditions();
    const readingMm = this.#motion.meanMm - this.#presetAtMm;
    const lengthMm = readingMm * scaleOf(conditions, this.#setup);
    const deviationUm = (this.#setup.presetMm + lengthMm - this.#step.targetMm) * UM_PER_MM;
    const taken = { ...this.#step, run: this.#run, deviationUm, readingMm, timeMs: Date.now() };
    this.test.points.push({ ...taken, ...conditions });
    [this.#hasPointSincePreset, this.#setback] = [true, undefined];
    if (this.#run > this.#setup.runs) this.phase = 'ended';
    this.#onChange();
  }

  /** The count can no longer be trusted. */
  loseCount(why: string): void {
    this.#motion.forget();
    if (this.phase !== 'measuring') return;
    this.phase = 'needsPreset';
    this.#spoil(why);
  }

  get #setup(): Setup {
    return this.test.setup;
  }

  get #step(): Step {
    return this.#steps[this.test.points.length % this.#steps.length];
  }

  get #run(): number {
    return Math.floor(this.test.points.length / this.#steps.length) + 1;
  }

  #conditions(): Conditions {
    return conditionsIn(this.#weather(), this.#setup, this.test.sensors);
  }

  /** A vacuum's wavelength alone is 0.27 mm a metre, so the air counts even here. */
  #positionOf(countMm: number): number {
    let scale = 1;
    try {
      scale = scaleOf(this.#conditions(), this.#setup);
    } catch {
      // No point is taken without the sensors, and `#obstacle` says so.
    }
    return this.#setup.presetMm + (countMm - this.#presetAtMm) * scale;
  }

  #isAt(mm: number): boolean {
    return Math.abs(this.#positionOf(this.#motion.latestMm ?? NaN) - mm) <= this.#setup.nearMm;
  }

  #unrest(): string {
    const { spreadUm } = this.#motion;
    if (!(spreadUm < UM_PER_MM / 10)) return 'The axis does not stand still.';
    return `The reading moves by ${fixed(spreadUm, 1)} µm. Let it settle, or raise "Still within".`;
  }

  #obstacle(): string | undefined {
    const { targetMm, direction } = this.#step;
    const way = DIRECTION_NAMES[direction];
    if (!this.#isAt(targetMm)) return `Move ${way} to ${targetMm} mm.`;
    if (this.#motion.direction !== direction) return `Back off, and come to it ${way}.`;
    return this.isStanding ? this.#sensorProblem() : this.#unrest();
  }

  #sensorProblem(): string | undefined {
    try {
      this.#conditions();
    } catch (thrown) {
      return messageOf(thrown);
    }
    return undefined;
  }

  /** Where else the axis stands can show that the laser and the program have parted. */
  #checkStand(): void {
    const { presetMm, nearMm } = this.#setup;
    const { direction } = this.#motion;
    if (!this.#hasPointSincePreset) {
      const first = this.#steps.find(({ targetMm }) => Math.abs(targetMm - presetMm) > nearMm);
      const isMirrored = first && direction && direction !== first.direction;
      if (isMirrored && this.#isAt(2 * presetMm - first.targetMm))
        this.loseCount('The laser counts against the axis. Set up again with the count reversed.');
    } else if (this.test.points.length % this.#steps.length > 0) {
      const last = this.test.points[this.test.points.length - 1];
      const other = this.#steps.find(({ targetMm }) => this.#isAt(targetMm))?.targetMm;
      if (other === undefined || other === this.#step.targetMm) return;
      // Coming back to the last target the other way is the program's next pass.
      if (other === last.targetMm && (direction === last.direction || !this.#setup.isAutomatic))
        return;
      const advice = this.#sensorProblem() ?? 'Lengthen the dwell.';
      this.#spoil(`No point was taken at ${this.#step.targetMm} mm. ${advice}`);
    }
  }

  #discardRun(why: string): void {
    const kept = countedPoints(this.test);
    const points = this.test.points.slice(kept.length);
    if (points.length > 0) this.test.spoilt.push({ run: this.#run, why, points });
    this.test.points = kept;
  }

  #spoil(why: string): void {
    this.#setback = `Run ${this.#run} is spoilt. ${why}`;
    this.#discardRun(why);
    this.#onChange();
  }
}
