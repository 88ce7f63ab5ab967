import { integerBytes } from '$lib/bytes/integers';
import type { SimulatorContext } from '$lib/instrument/simulation';
import { COMMAND } from './frames';
import { STARTED } from './sequence';
import { VARIABLE } from './variables';
import { DIAGNOSIS, TUNING } from './welder';

const NOMINAL_W = 200;
const LEVEL_MS = 1000;
const TOO_WEAK = 1 << 10;
const REFUSAL = { noMeter: 0x02, anomalies: 0x08, notNeeded: 0x20 };

/** The welder's laser: it has aged, a diagnosis finds that out, and tuning makes up for it. */
export class SimulatedWelder {
  /** The anomalies that it has raised. */
  anomalies = 0;
  readonly #context: SimulatorContext;
  readonly #variables: Map<number, number[]>;
  #running?: { command: number; startMs: number };
  #share = 0.85;
  #mayTune = false;

  constructor(context: SimulatorContext, variables: Map<number, number[]>) {
    this.#context = context;
    this.#variables = variables;
    for (let level = 0; level < 4; level++) this.#put(VARIABLE.level + level, 0, 2);
    this.#put(VARIABLE.diagnosis, 0, 1);
    this.#put(VARIABLE.tuning, 0, 1);
    this.#put(VARIABLE.diodeTime, 8120 * 3600, 4);
    this.#put(VARIABLE.calibratedAt, Date.UTC(2007, 6, 6, 9, 30) / 1000, 4);
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  /** Returns the flags of the reply. */
  start(command: number, hasAnomalies: boolean): number {
    const needsMeter = command !== COMMAND.photodiodeDiagnosis;
    const flags =
      (needsMeter && this.#context.hasFault('meter') ? REFUSAL.noMeter : 0) |
      (hasAnomalies ? REFUSAL.anomalies : 0) |
      (command === COMMAND.tuning && !this.#mayTune ? REFUSAL.notNeeded : 0);
    if (flags) return flags;
    this.#context.did?.('emits');
    this.#running = { command, startMs: performance.now() };
    return STARTED;
  }

  advance(hasAnomalies: boolean): void {
    const isWorn = this.#context.hasFault('worn');
    if (!isWorn) this.anomalies = 0;
    const share = isWorn ? 0.6 : this.#share;
    let askedW = this.#context.hasFault('outside') ? NOMINAL_W : 0;
    if (this.#running) {
      const { command, startMs } = this.#running;
      const done = Math.min(isWorn ? 1 : 4, Math.floor((performance.now() - startMs) / LEVEL_MS));
      if (isWorn && done > 0) this.anomalies = TOO_WEAK;
      const isCut = hasAnomalies || this.anomalies !== 0;
      const isRunning = !isCut && done < 4;
      if (command === COMMAND.tuning) {
        this.#put(VARIABLE.tuning, isCut ? TUNING.interrupted : isRunning ? TUNING.running : 0, 1);
        if (!isRunning && !isCut) [this.#share, this.#mayTune] = [1, false];
      } else {
        for (let i = 0; i < done; i++)
          this.#put(VARIABLE.level + i, NOMINAL_W * share * (i + 1) * 2.5, 2);
        const hasLost = !isRunning && !isCut && share < 0.9;
        const isByMeter = command === COMMAND.meterDiagnosis;
        const how = isCut
          ? DIAGNOSIS.interrupted
          : isRunning
            ? DIAGNOSIS.running
            : hasLost
              ? DIAGNOSIS.powerLost
              : 0;
        this.#put(VARIABLE.diagnosis, done | how | (isByMeter ? 0 : DIAGNOSIS.photodiode), 1);
        this.#mayTune = hasLost && isByMeter;
      }
      if (isRunning) askedW = (NOMINAL_W * (done + 1)) / 4;
      else this.#running = undefined;
    }
    const warmth = 245 + askedW / 10 + 2 * Math.sin(performance.now() / 7000);
    const measured = [
      askedW * share * 100,
      askedW * share * 100,
      askedW * 20,
      warmth,
      askedW * 100,
      0,
    ];
    this.#variables.set(
      VARIABLE.measured,
      measured.flatMap((each) => integerBytes(Math.round(each), 2, 'little')),
    );
  }

  #put(variable: number, value: number, length: number): void {
    this.#variables.set(variable, integerBytes(Math.round(value), length, 'little'));
  }
}
