// What a file of ITU-R TF.1153 holds. A number is NaN where the file says that it is missing.
import { defineRules } from '$lib/inspection/finding';
import { MJD_OF_1970, SECONDS_PER_DAY } from '$lib/text/utc';

export const RULES = defineRules('twstft', {
  badLine: 'error',
  noData: 'error',
  danglingLink: 'error',
  danglingCalibration: 'error',
  unknownStation: 'warning',
  badHeader: 'warning',
  missingReading: 'note',
  missingResult: 'warning',
  duplicateTrack: 'warning',
  inconsistentTrack: 'warning',
  otherSwitch: 'note',
  unverified: 'warning',
  uncalibrated: 'note',
  outOfOrder: 'warning',
  gap: 'note',
  outlier: 'warning',
  missingDelay: 'warning',
  // These need more than one file.
  unpairedTrack: 'warning',
  noPartnerFile: 'note',
  ownSignal: 'note',
  notComputed: 'warning',
  switchesDiffer: 'warning',
  calibrationsDiffer: 'warning',
});

export interface Station {
  latitudeDeg: number;
  longitudeDeg: number;
  heightM: number;
}

export interface SatelliteLink {
  satellite: string;
  longitudeDeg: number;
  transponderNs: number;
  downMhz: number;
  upMhz: number;
}

export interface Track {
  line: number;
  local: string;
  remote: string;
  link: number;
  /** The nominal start, in seconds since 1970. */
  startS: number;
  nominalLengthS: number;
  calibration: number;
  calibrationSwitch: number;
  /** TW in a type 1 file, and ESm − ESn in a type 2 file. */
  measuredNs: number;
  rmsNs: number;
  samples: number;
  actualLengthS: number;
  referenceDelayNs: number;
  calibrationNs: number;
  delayVariationNs: number;
  /** Only in type 2, where one line holds both ends. */
  combined?: { sagnacNs: number; remoteReferenceDelayNs: number };
}

export interface Samples {
  timesS: number[];
  readingsNs: number[];
  lines: number[];
}

export interface TwstftFile {
  name: string;
  laboratory: string;
  stations: Map<string, Station>;
  links: Map<number, SatelliteLink>;
  /** Each calibration in words. */
  calibrations: Map<number, string>;
  /** A one-second file has one, from the fit to its samples. */
  tracks: Track[];
  samples?: Samples;
}

/** NaN unless they are a five-digit day and a time of day. */
export function timeOf(mjd: string, hhmmss: string): number {
  const [, hour, minute, second] = (
    /^([01]\d|2[0-3])([0-5]\d)([0-5]\d|60)$/.exec(hhmmss.padStart(6, '0')) ?? []
  ).map(Number);
  return /^\d{5}$/.test(mjd)
    ? (Number(mjd) - MJD_OF_1970) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second
    : NaN;
}

/** Their equations are recalled, and no document was there to check them against. */
export const isUnverified = ({ calibrationSwitch: s, combined }: Track): boolean =>
  !combined && (s === 5 || s === 6);

export const isComputable = (track: Track): boolean =>
  [0, 1, 9].includes(track.calibrationSwitch) || isUnverified(track);

/** One line holds both ends. */
export const isWholePair = ({ combined, calibrationSwitch }: Track): boolean =>
  combined !== undefined || calibrationSwitch === 6;

export const mjdOf = (timeS: number): number => Math.floor(timeS / SECONDS_PER_DAY) + MJD_OF_1970;

/** The time that a track's result holds for (Annex 2, 3.3.4.1). */
export const middleOf = (track: Pick<Track, 'startS' | 'nominalLengthS'>): number =>
  track.startS + Math.round((track.nominalLengthS || 0) / 2);

export const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;

/**
 * A missing value is a run of nines, with or without a sign and a point. `fewestNines` keeps a real
 * value apart from it: 999 hPa is a pressure, and 9999 is none.
 */
export function valueOf(word: string, fewestNines: number): number {
  const digits = word.replace(/^[+-]?0?\.?|\./g, '');
  return NUMBER.test(word) && !(/^9+$/.test(digits) && digits.length >= fewestNines)
    ? Number(word)
    : NaN;
}
