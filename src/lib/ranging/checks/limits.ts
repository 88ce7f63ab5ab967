// The limits on single fields, from the ILRS Operations Center Quality Check Specification 1.3.
// Each is keyed by its record and by its field's label.
import type { Severity } from '$lib/inspection/finding';

export interface Limit {
  severity: Severity;
  min: number;
  max: number;
  /** -1 is allowed too, for "unknown". */
  orUnknown?: boolean;
  /** The whole part of the value must be one of these. */
  among?: readonly number[];
  /** Takes the place of the rest in version 2. */
  inV2?: Limit;
  /** Not checked in lunar passes. */
  sparesMoon?: boolean;
  /** `na` is a fault even in version 2. */
  isNeeded?: boolean;
  /** Files that break it have been published. */
  isOftenWaived?: boolean;
}

type Extras = Omit<Limit, 'severity' | 'min' | 'max'>;

const error = (min: number, max: number, extras?: Extras): Limit => ({
  severity: 'error',
  min,
  max,
  ...extras,
});
const warning = (min: number, max: number, extras?: Extras): Limit => ({
  ...error(min, max, extras),
  severity: 'warning',
});
const oneOf = (among: number[], extras?: Extras): Limit =>
  error(among[0], among[among.length - 1] + 1, { among, ...extras });

const UNKNOWN = { orUnknown: true };
const NEEDED = { isNeeded: true };
const NOT_MOON = { sparesMoon: true };
const WAIVED = { isOftenWaived: true };
const WAVELENGTHS = [354, 423, 532, 694, 847, 1064];

const DETAIL = { 'Detail type': error(0, 0) };
const EPOCH = { 'Seconds of day': error(0, 86_400, NEEDED) };
const RANGE = {
  ...EPOCH,
  'Time of flight': error(0, 3, UNKNOWN),
  'Epoch event': warning(0, 6),
  'Detector channel': error(0, 99),
};
const CALIBRATION = {
  ...EPOCH,
  'Data type': error(0, 5),
  'Points recorded': warning(-1, 1e8),
  'Points used': warning(-1, 1e8),
  'Target distance': warning(0, 1e4, UNKNOWN),
  'System delay': error(-1e5, 1e6),
  'Delay shift': error(-6671, 6671),
  RMS: error(0, 667, UNKNOWN),
  Skew: warning(-2, 2),
  Kurtosis: warning(-2, 3),
  'Peak minus mean': warning(-1000, 1000),
  'Calibration type': warning(0, 6),
  'Shift type': warning(0, 4),
  'Detector channel': warning(0, 99),
  Span: warning(0, 4),
  'Return rate': warning(0, 100, UNKNOWN),
};

function date(which: string, limit: typeof error, parts = 6): Record<string, Limit> {
  const ranges = {
    year: [1950, 2100],
    month: [1, 12],
    day: [1, 31],
    hour: [0, 23],
    minute: [0, 59],
    second: [0, 59],
  };
  const entries = Object.entries(ranges).slice(0, parts);
  return Object.fromEntries(
    entries.map(([part, [min, max]]) => [`${which} ${part}`, limit(min, max, NEEDED)]),
  );
}

export const LIMITS: Record<string, Record<string, Limit>> = {
  H1: { Version: error(0, 99, NEEDED), ...date('Production', error, 4) },
  H2: { 'Time scale': oneOf([3, 4, 7], NEEDED) },
  H3: {
    'Spacecraft time scale': error(0, 2),
    'Target type': error(1, 4, { inV2: oneOf([0, 1, 3, 4, 5]) }),
    Location: error(-1, 10),
  },
  H4: {
    'Data type': error(0, 2, NEEDED),
    ...date('Start', error),
    ...date('End', warning),
    Release: error(0, 99),
    'Troposphere applied': error(0, 1),
    'Centre of mass applied': error(0, 1),
    'Amplitude applied': error(0, 1),
    'Station delay applied': error(0, 1),
    'Spacecraft delay applied': error(0, 1),
    'Range type': error(0, 4),
    'Quality alert': error(0, 2),
  },
  H5: {
    'Prediction type': warning(0, 2),
    'Year of century': warning(0, 99),
    Sequence: warning(1, 99_999),
  },
  C0: { ...DETAIL, Wavelength: oneOf(WAVELENGTHS, { ...NEEDED, ...WAIVED }) },
  C1: {
    ...DETAIL,
    'Primary wavelength': oneOf([...WAVELENGTHS, 2000], WAIVED),
    'Fire rate': warning(0, 10_000, UNKNOWN),
    'Pulse energy': warning(0, 1000, UNKNOWN),
    'Pulse width': warning(0, 10_000, UNKNOWN),
    Divergence: warning(0, 400, UNKNOWN),
    'Pulses in semi-train': warning(0, 1000, UNKNOWN),
  },
  C2: {
    ...DETAIL,
    Wavelength: oneOf(WAVELENGTHS, WAIVED),
    'Quantum efficiency': warning(-1, 100),
    Voltage: warning(-1e4, 1e4),
    'Dark count': warning(-1, 1e3),
    'Output pulse width': warning(-1, 1e6),
    'Spectral filter': warning(-1, 1064),
    'Filter transmission': warning(-1, 100),
    'Spatial filter': warning(-1, 3600),
    'Amplifier in use': warning(-1, 1),
  },
  C3: { ...DETAIL, 'Epoch delay': warning(-5e5, 5e5) },
  C4: {
    ...DETAIL,
    'Station offset': warning(-1000, 1000),
    'Station drift': warning(-1000, 1000),
    'Transponder offset': warning(-100, 100),
    'Transponder drift': warning(-1e8, 1e8),
    'Clock reference time': warning(-100, 100),
    'Station correction': warning(0, 3),
    'Spacecraft correction': warning(0, 3),
    'Time simplified': warning(0, 1),
  },
  C5: DETAIL,
  C6: DETAIL,
  10: {
    ...RANGE,
    Filter: warning(0, 2),
    'Stop number': error(0, 99),
    'Receive amplitude': warning(-1, 99_999),
    'Transmit amplitude': warning(-1, 99_999),
  },
  11: {
    ...RANGE,
    Window: error(0, 300, NOT_MOON),
    'Raw ranges': warning(0, 999_999),
    RMS: warning(0, 6667),
    Skew: warning(-2, 2),
    Kurtosis: warning(-2, 3, NOT_MOON),
    'Peak minus mean': warning(-1000, 1000, NOT_MOON),
    'Return rate': warning(0, 100, UNKNOWN),
  },
  12: {
    ...EPOCH,
    Troposphere: warning(0, 1e4, UNKNOWN),
    'Centre of mass': warning(0, 100, UNKNOWN),
    'Neutral density': warning(0, 100, UNKNOWN),
    'Time bias': warning(-10, 10),
  },
  20: {
    ...EPOCH,
    Pressure: error(700, 1100, NEEDED),
    Temperature: error(240, 330, NEEDED),
    Humidity: error(0, 100, NEEDED),
    Origin: warning(-1, 1),
  },
  21: {
    ...EPOCH,
    'Wind speed': warning(-1, 33),
    'Wind direction': warning(-180, 360),
    Visibility: warning(-1, 100),
    'Zenith extinction': warning(-1, 100),
    Seeing: warning(-1, 100),
    'Cloud cover': warning(-1, 100),
    'Sky temperature': warning(220, 300),
  },
  30: {
    ...EPOCH,
    Azimuth: warning(-180, 360),
    Elevation: warning(-1, 90),
    Direction: warning(-1, 2),
    Origin: warning(0, 3),
    'Refraction included': warning(0, 1),
  },
  40: CALIBRATION,
  41: CALIBRATION,
  50: {
    RMS: warning(1e-3, 667, UNKNOWN),
    Skew: warning(-2, 2),
    Kurtosis: warning(-2, 5),
    'Peak minus mean': warning(-1000, 1000),
    Quality: warning(0, 5),
  },
  60: { 'System change': warning(-1, 9), 'System configuration': warning(-1, 9) },
};

export function isWithin({ min, max, among, orUnknown }: Limit, value: number): boolean {
  if (among) return among.includes(Math.floor(value));
  return (value >= min && value <= max) || (orUnknown === true && value === -1);
}

/** Such as "0 to 3, or -1". */
export function describeLimit({ min, max, among, orUnknown }: Limit): string {
  if (among) return among.join(', ').replace(/, (\d+)$/, ' or $1');
  return (min === max ? `${min}` : `${min} to ${max}`) + (orUnknown ? ', or -1' : '');
}

export const PUBLISHED = ' Data centres have published such files all the same.';

/** H4 gives whole seconds, so a record this near its pass counts as inside. */
export const HEADER_SLACK_S = 2;

/** How far before its pass starts, or after it ends, a record may lie. The widest comes first. */
export const WINDOWS: Record<
  string,
  { slackS: number; severity: Severity; sparesMoon?: boolean }[]
> = {
  10: [{ slackS: 0, severity: 'error', ...NOT_MOON }],
  11: [{ slackS: 60, severity: 'warning', ...NOT_MOON }],
  12: [{ slackS: 0, severity: 'error' }],
  20: [
    { slackS: 3600, severity: 'error' },
    { slackS: 600, severity: 'warning' },
  ],
  21: [{ slackS: 600, severity: 'warning' }],
  30: [{ slackS: 0, severity: 'error' }],
  40: [{ slackS: 7200, severity: 'warning' }],
  41: [{ slackS: 7200, severity: 'warning' }],
};

/** These must have exactly their version's number of fields. Others may have more at the end. */
export const COUNTED = 'C1 C2 C3 C4 10 11 12 20 21 30 40 41 50 60'.split(' ');
