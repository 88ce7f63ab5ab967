// What the three old lunar formats have in common, and the codes that they share.
import type { FindingLog } from '$lib/inspection/finding';
import { defineRules } from '$lib/inspection/finding';

export const RULES = defineRules('lunar', {
  unknownRecord: 'error',
  truncated: 'error',
  badField: 'error',
  missingHeader: 'error',
  impossibleRange: 'error',
  unknownReflector: 'error',
  dateMismatch: 'warning',
  outsideRun: 'warning',
  outOfOrder: 'warning',
  unlikelyWeather: 'warning',
  accuracyCode: 'warning',
  driftNotApplied: 'warning',
  unknownStation: 'note',
});

/** A shot or a normal point. A number is NaN where the record does not give it. */
export interface Observation {
  line: number;
  isNormalPoint: boolean;
  /** Counts the runs of a file. */
  run: number;
  /** The firing time in UTC: a midnight in seconds since 1970, and whole nanoseconds after it. */
  midnightS: number;
  nanosecondsOfDay: number;
  /** The round trip less the station's delays, in tenths of a picosecond. Refraction is left in. */
  reducedRange: number;
  uncertaintyPs: number;
  stationCode: number;
  reflector: number;
  wavelengthNm: number;
  isNoise?: boolean;
  photons: number;
  windowS: number;
  signalToNoise: number;
  residualNs: number;
  azimuthDeg: number;
  elevationDeg: number;
  pressureHpa: number;
  temperatureC: number;
  humidityPercent: number;
}

export const NOT_GIVEN = {
  photons: NaN,
  windowS: NaN,
  signalToNoise: NaN,
  residualNs: NaN,
  azimuthDeg: NaN,
  elevationDeg: NaN,
};

/** A run's header, in words. */
export interface Run {
  line: number;
  facts: [label: string, value: string][];
  /** Fire calibrations less their mean. */
  calibrationsNs: number[];
}

export interface LunarFile {
  layout: string;
  observations: Observation[];
  runs: Run[];
}

export const REFLECTORS = ['Apollo 11', 'Luna 17', 'Apollo 14', 'Apollo 15', 'Luna 21'];

/** By the old five-digit code. `ilrs` is the station's name and pad in CRD, where that is known. */
export const STATIONS: Partial<Record<number, { name: string; ilrs?: [string, number] }>> = {
  1910: { name: 'CERGA, Grasse', ilrs: ['GRSM', 7845] },
  41410: { name: 'NLRS, Orroral', ilrs: ['ORRL', 7843] },
  56610: { name: 'HOLLAS, Haleakala', ilrs: ['HALL', 7210] },
  70610: { name: 'Apache Point', ilrs: ['APOL', 7045] },
  71110: { name: 'McDonald 2.7 m' },
  71111: { name: 'MLRS, McDonald' },
  71112: { name: 'MLRS, Mount Fowlkes', ilrs: ['MDOL', 7080] },
};

export const stationName = (code: number): string => STATIONS[code]?.name ?? `Station ${code}`;
export const reflectorName = (code: number): string => REFLECTORS[code] ?? `Reflector ${code}`;
export const timeOf = (each: Observation): number => each.midnightS + each.nanosecondsOfDay / 1e9;

/** A fixed-column record. Columns count from 1. */
export class Card {
  isFaulty = false;

  constructor(
    readonly text: string,
    readonly line: number,
    readonly findings: FindingLog,
  ) {}

  word(first: number, last = first): string {
    return this.text.slice(first - 1, last).trim();
  }

  /** NaN if it is blank. */
  number(label: string, first: number, last = first): number {
    const word = this.word(first, last);
    if (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(word)) return Number(word);
    if (word !== '') this.refuse(`${label} is "${word}", which is no number`, first);
    return NaN;
  }

  needed(label: string, first: number, last = first): number {
    if (this.word(first, last) === '') this.refuse(`${label} is blank`, first);
    return this.number(label, first, last);
  }

  /** Whether the record reaches the column. If not, it has been cut, and that is reported. */
  reaches(column: number): boolean {
    if (this.text.length >= column) return true;
    const message = `This record ends at column ${this.text.length} and needs ${column}, so it was skipped. The file may be cut short.`;
    this.findings.add(RULES.truncated, { line: this.line }, message);
    return false;
  }

  refuse(what: string, column: number): void {
    this.isFaulty = true;
    this.findings.add(
      RULES.badField,
      { line: this.line, column },
      `${what}. Check that no column has moved.`,
    );
  }
}
