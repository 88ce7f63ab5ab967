// The rules that need a whole pass: its times, its configuration, and what it must contain.
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import { counted } from '$lib/text/numbers';
import { describeUtc, SECONDS_PER_DAY } from '$lib/text/utc';
import type { Target } from '../lists/lists';
import { midnightOf, type Pass } from '../pass/passes';
import { codeOf, NO_RECORD, RECORD_TYPES } from '../records/records';
import type { Fault } from './fault';
import type { Header } from './header-checks';
import { HEADER_SLACK_S, PUBLISHED, WINDOWS } from './limits';
import { RECORD_RULES, RULES } from './rules';

const [RANGE, NORMAL_POINT, SUPPLEMENT, WEATHER, COMPATIBILITY] = [
  '10',
  '11',
  '12',
  '20',
  '60',
].map(codeOf);
/** The narrowest window of each record type, or -1 if it has none. */
const SLACK_S = Int32Array.from(RECORD_TYPES, ({ id }) => WINDOWS[id]?.at(-1)?.slackS ?? -1);
const ORDERED = Uint8Array.from(RECORD_TYPES, ({ id }) => Number(/^(1[012]|2[01]|30)$/.test(id)));
/** Two-way, in seconds, from the perigee overhead to the apogee on the horizon. */
const FLIGHTS_S = { moon: [2.3, 2.8], satellite: [0.001, 0.6], any: [0, Infinity] };
/** A target's bin tells its height roughly. */
const FLIGHTS_BY_BIN_S: Partial<Record<number, number[]>> = {
  5: [0.001, 0.03],
  15: [0.001, 0.05],
  30: [0.001, 0.05],
  120: [0.025, 0.1],
  300: [0.1, 0.6],
};
const TWO_WAY = 2;
const WEATHER_EVERY_S = 1800;
const EARTH = { radiusM: 6_371_000, gm: 3.986e14 };

/**
 * The longest that one revolution's normal points can span. The orbit is no higher than the
 * shortest range, and a low satellite is up for less than half of its period.
 */
function longestPassS(shortestFlightS: number): number {
  const heightM = (shortestFlightS * LIGHT_M_PER_S) / 2;
  const periodS = 2 * Math.PI * Math.sqrt((EARTH.radiusM + heightM) ** 3 / EARTH.gm);
  return heightM < 1e7 ? periodS / 2 : periodS;
}

export class PassChecks {
  readonly #pass: Pass;
  readonly #fault: Fault;
  readonly #counts = new Uint32Array(NO_RECORD);
  /** For each configuration in the file, the first line of this pass that names it. */
  readonly #firstUse: number[] = [];
  readonly #bins = new Map<string, number>();
  readonly #points = { firstS: Infinity, lastS: -Infinity, shortestS: Infinity, line: 0 };
  readonly #startOfDayS: number;
  /** NaN if the header's times cannot be used. H4 cuts fractions off, so its last second counts. */
  readonly #lengthS: number;
  #weatherOutside = 0;
  /** The last seconds of day, by configuration and then by record type. */
  readonly #latestS: Float64Array[] = [];
  readonly #shortestS: number;
  readonly #longestS: number;
  readonly #isListed: boolean;

  constructor(pass: Pass, fault: Fault, listed?: Target) {
    const ofSatellite = FLIGHTS_BY_BIN_S[listed?.binS ?? 0] ?? FLIGHTS_S.satellite;
    const ofTarget = pass.isLunar ? FLIGHTS_S.moon : listed?.type === 1 ? ofSatellite : undefined;
    [this.#shortestS, this.#longestS] = (pass.rangeType === TWO_WAY && ofTarget) || FLIGHTS_S.any;
    this.#isListed = listed !== undefined;
    this.#pass = pass;
    this.#fault = fault;
    const lengthS = pass.endS - pass.startS;
    this.#startOfDayS = pass.startS - Math.floor(pass.startS / SECONDS_PER_DAY) * SECONDS_PER_DAY;
    this.#lengthS = lengthS >= 0 && lengthS < SECONDS_PER_DAY ? lengthS + 1 : NaN;
  }

  /** @param configuration its position among the file's configurations, or -1 */
  record(code: number, line: number, secondsOfDay: number, configuration: number): void {
    if (this.#counts[code]++ === 0) this.#checkDataType(code, line);
    if (configuration >= 0) this.#firstUse[configuration] ??= line;
    this.#latestS[configuration + 1] ??= new Float64Array(RECORD_TYPES.length).fill(NaN);
    this.#checkEpoch(code, line, secondsOfDay, configuration);
  }

  /** `record` for a range whose configuration has had one in this pass. It is the hot path. */
  furtherRange(line: number, secondsOfDay: number, configuration: number): void {
    this.#counts[RANGE]++;
    this.#checkEpoch(RANGE, line, secondsOfDay, configuration);
  }

  #checkEpoch(code: number, line: number, secondsOfDay: number, configuration: number): void {
    const slackS = SLACK_S[code];
    if (slackS >= 0 && this.#isOutside(secondsOfDay, slackS))
      this.#reportOutside(code, line, secondsOfDay);
    if (!ORDERED[code]) return;
    const latestS = this.#latestS[configuration + 1];
    const backS = latestS[code] - secondsOfDay;
    // Half a day back is midnight, and half a day on is back over midnight.
    if ((backS > 0 && backS < SECONDS_PER_DAY / 2) || backS < -SECONDS_PER_DAY * 0.9) {
      const rule = code === RANGE || code === NORMAL_POINT ? RULES.rangeOrder : RULES.recordOrder;
      this.#fault(
        rule,
        line,
        `This record ${RECORD_TYPES[code].id} is earlier than the one before it.`,
      );
    }
    latestS[code] = secondsOfDay;
  }

  /** Call it before the record's other checks, since some of those spare the Moon. */
  flight(line: number, flightS: number): void {
    const pass = this.#pass;
    if (flightS > FLIGHTS_S.moon[0] && flightS < FLIGHTS_S.moon[1] && !this.#isListed)
      pass.isLunar = true;
    // What is not even a time of flight has a rule of its own.
    if (!(flightS > 0 && flightS <= 3) || (flightS >= this.#shortestS && flightS <= this.#longestS))
      return;
    this.#fault(
      RULES.flightOfTarget,
      line,
      () =>
        `Time of flight is ${flightS} s, but that to ${pass.target} is ${this.#shortestS} to ${this.#longestS} s.`,
    );
  }

  /** @param stream tells apart the colours and channels, which each have their own bins */
  normalPoint(
    line: number,
    secondsOfDay: number,
    flightS: number,
    windowS: number,
    stream: string,
  ): void {
    const { binS, target, isLunar } = this.#pass;
    if (isLunar) return;
    if (binS !== undefined && windowS !== binS) {
      this.#fault(
        RULES.binSize,
        line,
        `Window is ${windowS} s, but the listed bin of ${target} is ${binS} s.`,
      );
    }
    const midnight = midnightOf(this.#pass, secondsOfDay);
    const bin = `${stream} ${midnight} ${Math.floor(secondsOfDay / windowS)}`;
    const earlier = windowS > 0 && this.#bins.get(bin);
    if (earlier) {
      this.#fault(
        RULES.sameBin,
        line,
        `This normal point lies in the same ${windowS} s bin as that on line ${earlier}.`,
      );
    } else this.#bins.set(bin, line);
    if (!(flightS > 0 && secondsOfDay >= 0 && secondsOfDay <= SECONDS_PER_DAY)) return;
    const points = this.#points;
    points.firstS = Math.min(points.firstS, midnight + secondsOfDay);
    points.lastS = Math.max(points.lastS, midnight + secondsOfDay);
    points.shortestS = Math.min(points.shortestS, flightS);
    points.line = line;
  }

  /** @param headers the header and configuration records in force */
  close(headers: readonly Header[], configurations: readonly string[]): void {
    const all = (id: string): Header[] => headers.filter(({ type }) => type.id === id);
    const missing = (rule: keyof typeof RULES, message: string): void =>
      this.#fault(RULES[rule], this.#pass.sessionLine, message);
    const session = all('H4')[0]?.values ?? {};
    const isCorrected = [session.troposphere_applied, session.centre_of_mass_applied].includes('1');
    if (isCorrected && this.#counts[SUPPLEMENT] === 0) {
      missing(
        'missingSupplement',
        'H4 says that troposphere or centre of mass is applied, but no record 12 gives the correction.',
      );
    }
    const targetType = all('H3')[0]?.values.target_type ?? '';
    if (['3', '4'].includes(targetType) && all('C4').length === 0) {
      missing(
        'missingTransponder',
        `Target type is ${targetType}, a transponder, but the pass has no C4 record.`,
      );
    }
    if (['C1', 'C2', 'C3'].flatMap(all).length + this.#counts[COMPATIBILITY] === 0)
      missing(
        'missingSystem',
        'The pass has no C1, C2 or C3 record, and no record 60 in their place.',
      );
    if (this.#counts[RANGE] + this.#counts[NORMAL_POINT] === 0)
      missing('noRanges', 'The pass has no record 10 or 11, and the data centre refuses it.');
    this.#checkWeather(missing);
    this.#checkRevolution();
    this.#checkConfigurations(all, configurations);
  }

  #isOutside(secondsOfDay: number, slackS: number): boolean {
    let sinceS = secondsOfDay - this.#startOfDayS + (slackS || HEADER_SLACK_S);
    if (sinceS < 0) sinceS += SECONDS_PER_DAY;
    else if (sinceS >= SECONDS_PER_DAY) sinceS -= SECONDS_PER_DAY;
    if (slackS === 0) return sinceS > this.#lengthS - 1 + 2 * HEADER_SLACK_S;
    return sinceS >= this.#lengthS + 2 * slackS;
  }

  #reportOutside(code: number, line: number, secondsOfDay: number): void {
    const { id } = RECORD_TYPES[code];
    const index = WINDOWS[id].findIndex(({ slackS }) => this.#isOutside(secondsOfDay, slackS));
    const { slackS, sparesMoon } = WINDOWS[id][index];
    if (code === WEATHER) this.#weatherOutside++;
    if (sparesMoon && this.#pass.isLunar) return;
    this.#fault(RECORD_RULES[id].windows[index], line, () => {
      const [time, start, end] = [secondsOfDay, this.#pass.startS, this.#pass.endS].map((s) =>
        describeUtc(s).slice(-8),
      );
      const slack = slackS ? `, give or take ${slackS / 60} min` : '';
      return `Seconds of day in this ${id} record is ${secondsOfDay} (${time}). Allowed: the pass, ${start} to ${end}${slack}.${code === WEATHER ? PUBLISHED : ''}`;
    });
  }

  #checkDataType(code: number, line: number): void {
    const { dataType } = this.#pass;
    if (code === NORMAL_POINT ? dataType !== 1 : code === RANGE && dataType === 1) {
      const due =
        code === RANGE ? 'ranges (10), which need 0 or 2' : 'normal points (11), which need 1';
      this.#fault(
        RULES.dataType,
        line,
        `Data type in H4 is ${dataType}, but the pass holds ${due}.`,
      );
    }
  }

  #checkWeather(missing: (rule: keyof typeof RULES, message: string) => void): void {
    const count = this.#counts[WEATHER];
    if (count === 0)
      return missing(
        'noWeather',
        'The pass has no weather record (20). It needs one, and should have two.',
      );
    if (count === 1)
      missing('oneWeather', 'The pass has one weather record (20). It should have at least two.');
    if (count < (this.#lengthS - 1) / WEATHER_EVERY_S) {
      missing(
        'sparseWeather',
        `The pass has ${counted(count, 'weather record')} in ${Math.round(this.#lengthS / 60)} min. It should have one for each 30 min.`,
      );
    }
    if (count === this.#weatherOutside)
      missing('noWeatherNearby', 'No weather record (20) lies within 10 min of the pass.');
  }

  #checkRevolution(): void {
    const { firstS, lastS, shortestS, line } = this.#points;
    const limitS = longestPassS(shortestS);
    if (!(lastS - firstS > limitS)) return;
    const [span, limit] = [lastS - firstS, limitS].map((seconds) => Math.round(seconds / 60));
    this.#fault(
      RULES.sameRevolution,
      line,
      `The normal points span ${span} min, but at this range a pass lasts under ${limit} min. Give each revolution its own pass.`,
    );
  }

  #checkConfigurations(all: (id: string) => Header[], configurations: readonly string[]): void {
    const systems = all('C0');
    const known = systems.map(({ values }) => values.configuration);
    this.#firstUse.forEach((line, index) => {
      if (known.includes(configurations[index])) return;
      const allowed =
        known.length > 0 ? `Allowed: ${known.join(', ')}.` : 'The pass has no C0 record.';
      this.#fault(
        RULES.unknownConfiguration,
        line,
        `Configuration is "${configurations[index]}", from this line on, and no C0 record defines it. ${allowed}`,
      );
    });
    for (const { type, line, values } of ['C1', 'C2', 'C3', 'C4'].flatMap(all)) {
      // Real files skip or pad the slots of C0, so components are matched by id.
      const users = systems.filter((system) =>
        system.values.components?.split(' ').includes(values.component_id ?? ''),
      );
      if (users.length === 0 && line >= this.#pass.firstLine) {
        this.#fault(
          RULES.unusedComponent,
          line,
          `Component id is "${values.component_id}", which no C0 record names.`,
        );
      }
      const nm = Number(values.primary_wavelength_nm ?? values.wavelength_nm);
      const rule = type.id === 'C1' ? RULES.wavelengthAboveLaser : RULES.wavelengthAboveDetector;
      for (const system of users.filter(
        (each) => Math.floor(Number(each.values.wavelength_nm)) > nm,
      )) {
        this.#fault(
          rule,
          system.line,
          `Wavelength is ${system.values.wavelength_nm} nm, above the ${nm} nm of its ${type.title.toLowerCase()} on line ${line}.`,
        );
      }
    }
  }
}
