import { toHex } from '$lib/bytes/hex';
import type { DriverHost } from '$lib/instrument/device';
import type { Value } from '$lib/instrument/settings';
import * as table from './settings';
import { marksOf, namesOf, type MarksOf } from './wire/conditions';
import { COUNTS_PER_MM, millimetres } from './wire/counts';
import { distanceIn, statusIn, velocityMmPerS, weatherIn, type Kind } from './wire/frames';

/** Distance and velocity are reported at this pace. */
export const REPORT_MS = 40;
const FRESH_MS = 1500;
const WEATHER_FRESH_MS = 5000;
const RAW_KEPT = 8;

type Values = [row: table.Row, value: Value][];

/** The latest of all that the laser has reported. */
export class Reports {
  /** With every digit, which the table's number cannot promise. */
  distanceMm?: string;
  /** The newest frames that no document explains, in hex. */
  raw: string[] = [];
  readonly #host: DriverHost<table.Wire>;
  readonly #latest = new Map<table.Row, { value: Value; untilMs: number }>();
  #lastCounts?: bigint;
  readonly #marksOf: MarksOf;

  constructor(host: DriverHost<table.Wire>, marksIn = marksOf) {
    this.#marksOf = marksIn;
    this.#host = host;
  }

  fresh(row: table.Row): Value | undefined {
    const { value, untilMs = 0 } = this.#latest.get(row) ?? {};
    return performance.now() <= untilMs ? value : undefined;
  }

  /** Why the laser's own flags say that a row is wrong. */
  flawIn(row: table.Row): string | undefined {
    const marks = Number(this.fresh(table.state) ?? 0);
    if (marks === 0 || (row !== table.distance && row !== table.velocity)) return undefined;
    return `The laser flags it as not valid: ${namesOf(marks).join(', ').toLowerCase()}.`;
  }

  /** The next distance does not follow on from the last, so no velocity comes of the two. */
  interrupt(): void {
    this.#lastCounts = undefined;
  }

  take(frame: Uint8Array, kind: Kind): void {
    if (kind === 'distance') {
      const [counts, last] = [distanceIn(frame), this.#lastCounts];
      const follows = last !== undefined && this.fresh(table.distance) !== undefined;
      const stepMm = follows ? Number(counts - last) / COUNTS_PER_MM : NaN;
      this.#lastCounts = counts;
      this.takeMotion(frame, counts, stepMm * (1000 / REPORT_MS));
    } else if (kind === 'velocity') this.takeMotion(frame, NaN, velocityMmPerS(frame));
    else if (kind === 'weather') this.#takeWeather(frame);
    else if (kind === 'unknown') this.raw = [toHex(frame), ...this.raw].slice(0, RAW_KEPT);
  }

  /** NaN stands for what is not known. */
  takeMotion(frame: Uint8Array, counts: bigint | number, mmPerS: number): void {
    const status = statusIn(frame);
    if (!Number.isNaN(counts)) this.distanceMm = millimetres(counts);
    const isValid = this.#marksOf(status) === 0;
    if (!isValid) for (const row of [table.distance, table.velocity]) this.#latest.delete(row);
    this.#share(FRESH_MS, [
      [table.distance, isValid ? Number(counts) / COUNTS_PER_MM : NaN],
      [table.velocity, isValid ? mmPerS : NaN],
      [table.level, status.level],
      [table.state, this.#marksOf(status)],
      [table.flags, table.showFlags(status)],
    ]);
  }

  #takeWeather(frame: Uint8Array): void {
    const weather = weatherIn(frame);
    const rows = table.SENSORS.at(weather.sensor);
    if (!rows) return this.take(frame, 'unknown');
    const isAir = weather.sensor === 0;
    this.#share(WEATHER_FRESH_MS, [
      [rows.temperature, weather.temperatureC],
      [rows.battery, weather.battery],
      [rows.radio, weather.radio],
      [table.humidity, isAir ? weather.humidityPercent : NaN],
      [table.pressure, isAir ? weather.pressureHpa : NaN],
    ]);
  }

  #share(freshMs: number, values: Values): void {
    const known = new Map(values.filter(([, value]) => !Number.isNaN(value)));
    const untilMs = performance.now() + freshMs;
    for (const [row, value] of known) this.#latest.set(row, { value, untilMs });
    this.#host.share((row) => known.get(row));
  }
}
