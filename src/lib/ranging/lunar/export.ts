import type { Pieces } from '$lib/inspection/format';
import { csvTable } from '$lib/text/csv';
import { describeUtc, SECONDS_PER_DAY } from '$lib/text/utc';
import { dateValues, decimal, formatHeader, writeRecord } from '../crd/write';
import type { Values } from '../records/decode';
import {
  reflectorName,
  stationName,
  STATIONS,
  timeOf,
  type LunarFile,
  type Observation,
} from './records';

const TEST_PAD = 9999;
const FIRST_REFLECTOR_ID = 100;
const ZERO_CELSIUS_K = 273.15;

/** A whole number with a decimal point put in, so that no digit is rounded. */
function shifted(whole: number, decimals: number): string {
  const digits = String(Math.abs(Math.round(whole))).padStart(decimals + 1, '0');
  return `${whole < 0 ? '-' : ''}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

export const secondsOfDayText = (each: Observation): string => shifted(each.nanosecondsOfDay, 9);
export const rangeText = (each: Observation): string => shifted(each.reducedRange, 13);
export const epochText = (each: Observation): string =>
  `${describeUtc(each.midnightS + Math.floor(each.nanosecondsOfDay / 1e9))}${secondsOfDayText(each).slice(-10)}`;

export function kindOf({ isNormalPoint, isNoise }: Observation): string {
  return isNormalPoint ? 'normal point' : isNoise ? 'noise' : 'shot';
}

export function lunarAsCsv(files: readonly LunarFile[]): Pieces {
  return csvTable(
    'utc seconds_of_day time_of_flight_s kind station reflector uncertainty_ps photons residual_ns azimuth_deg elevation_deg pressure_hpa temperature_c humidity_percent wavelength_nm'.split(
      ' ',
    ),
    files
      .flatMap(({ observations }) => observations)
      .map((each) => [
        epochText(each),
        secondsOfDayText(each),
        rangeText(each),
        kindOf(each),
        stationName(each.stationCode),
        reflectorName(each.reflector),
        decimal(each.uncertaintyPs, 1),
        decimal(each.photons, 0),
        decimal(each.residualNs, 3),
        decimal(each.azimuthDeg, 5),
        decimal(each.elevationDeg, 5),
        decimal(each.pressureHpa, 2),
        decimal(each.temperatureC, 1),
        decimal(each.humidityPercent, 0),
        decimal(each.wavelengthNm, 1),
      ]),
  );
}

/** A session has one run, one kind of record, one station and one reflector, and lasts under a day. */
function sessionsOf({ observations }: LunarFile): Observation[][] {
  const sessions: Observation[][] = [];
  const open = new Map<string, Observation[]>();
  for (const each of observations) {
    const key = [each.run, each.isNormalPoint, each.stationCode, each.reflector].join();
    const session = open.get(key);
    if (session && Math.abs(timeOf(each) - timeOf(session[0])) < SECONDS_PER_DAY / 4)
      session.push(each);
    else open.set(key, sessions[sessions.push([each]) - 1]);
  }
  return sessions.map((session) => session.sort((a, b) => timeOf(a) - timeOf(b)));
}

const record = (id: string, values: Values): string =>
  writeRecord(id, { configuration: 'std', ...values }, 2);

function headersOf(session: Observation[]): string[] {
  const [first] = session;
  const [station, pad] = STATIONS[first.stationCode]?.ilrs ?? ['na', TEST_PAD];
  const id = String(FIRST_REFLECTOR_ID + first.reflector);
  const target = reflectorName(first.reflector).toLowerCase().replace(' ', '');
  const flags = [
    'release',
    'troposphere_applied',
    'centre_of_mass_applied',
    'amplitude_applied',
    'spacecraft_delay_applied',
    'quality_alert',
  ];
  return [
    formatHeader(2),
    record('H2', { station, pad: String(pad), time_scale: '4' }),
    record('H3', {
      target,
      ilrs_id: id,
      sic: id,
      spacecraft_time_scale: '0',
      target_type: '1',
      location: '3',
    }),
    record('H4', {
      ...Object.fromEntries(flags.map((name) => [name, '0'])),
      ...dateValues('start', timeOf(first)),
      ...dateValues('end', Math.ceil(timeOf(session[session.length - 1]))),
      data_type: first.isNormalPoint ? '1' : '0',
      station_delay_applied: '1',
      range_type: '2',
    }),
    record('C0', { detail_type: '0', wavelength_nm: decimal(first.wavelengthNm, 3) }),
    record('60', {}),
  ];
}

function dataOf(each: Observation, previous: Observation | undefined, isLast: boolean): string[] {
  const time = { seconds_of_day: secondsOfDayText(each) };
  // CRD keeps picoseconds.
  const range = {
    ...time,
    time_of_flight_s: shifted(each.reducedRange / 10, 12),
    epoch_event: '2',
    detector_channel: '0',
  };
  const records = [
    each.isNormalPoint
      ? record('11', {
          ...range,
          window_s: decimal(each.windowS, 1),
          raw_ranges: decimal(each.photons, 0),
          rms_ps: decimal(each.uncertaintyPs, 1),
          signal_to_noise: decimal(each.signalToNoise, 1),
        })
      : record('10', {
          ...range,
          stop_number: '0',
          filter: each.isNoise === undefined ? '0' : each.isNoise ? '1' : '2',
        }),
  ];
  if (Number.isFinite(each.pressureHpa) && (isLast || each.pressureHpa !== previous?.pressureHpa)) {
    const temperature_k = decimal(each.temperatureC + ZERO_CELSIUS_K, 2);
    const values = {
      pressure_hpa: decimal(each.pressureHpa, 2),
      temperature_k,
      humidity_percent: decimal(each.humidityPercent, 0),
    };
    records.push(record('20', { ...time, ...values, origin: '0' }));
  }
  if (Number.isFinite(each.azimuthDeg + each.elevationDeg)) {
    const angles = {
      azimuth_deg: decimal(each.azimuthDeg, 4),
      elevation_deg: decimal(each.elevationDeg, 4),
    };
    records.push(record('30', { ...time, ...angles, direction: '0', origin: '1' }));
  }
  return records;
}

export function* lunarAsCrd(files: readonly LunarFile[], warn: (message: string) => void): Pieces {
  const sessions = files.flatMap(sessionsOf);
  if (sessions.length === 0) throw new Error('There is no shot or normal point to convert.');
  for (const code of new Set(sessions.map(([first]) => first.stationCode))) {
    if (!STATIONS[code]?.ilrs)
      warn(
        `The ILRS pad of ${stationName(code)} is not known here. It is written as ${TEST_PAD}; correct the H2 records.`,
      );
  }
  for (const session of sessions) {
    const data = session.flatMap((each, i) =>
      dataOf(each, session[i - 1], i === session.length - 1),
    );
    yield [...headersOf(session), ...data, 'H8\n'].join('\n');
  }
  yield 'H9\n';
}
