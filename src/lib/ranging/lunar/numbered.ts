// The later formats: 1 run header, 2 sub-header, 3 shot, 4 normal point, and 5, the MINI normal point.
// In all of them, blanks stand for leading zeros.
import { describeUtc, midnightOn, SECONDS_PER_DAY } from '$lib/text/utc';
import { NOT_GIVEN, reflectorName, RULES, stationName } from './records';
import type { Card, LunarFile, Observation } from './records';

type Epoch = Pick<Observation, 'midnightS' | 'nanosecondsOfDay'>;
type Header = Pick<Observation, 'stationCode' | 'reflector' | 'wavelengthNm'>;
type SubHeader = Pick<Observation, 'temperatureC' | 'humidityPercent'> & { clockOffsetNs: number };

const NS_PER_DAY = SECONDS_PER_DAY * 1e9;

function epochOf(card: Card, afterMinuteNs: number): Epoch {
  const midnight = midnightOn(
    card.needed('Year', 3, 6),
    card.needed('Month', 7, 8),
    card.needed('Day', 9, 10),
  );
  const [hour, minute] = [card.number('Hour', 11, 12) || 0, card.number('Minute', 13, 14) || 0];
  if (!card.isFaulty && (Number.isNaN(midnight) || hour > 23 || minute > 59)) {
    card.refuse(`"${card.word(3, 14)}" is no date and time`, 3);
  }
  const ns = (hour * 60 + minute) * 60e9 + afterMinuteNs;
  const days = Math.floor(ns / NS_PER_DAY);
  return { midnightS: midnight + days * SECONDS_PER_DAY, nanosecondsOfDay: ns - days * NS_PER_DAY };
}

const firingOf = (card: Card, offsetNs: number): Epoch =>
  epochOf(card, Math.round((card.number('Seconds', 15, 23) || 0) * 100) + offsetNs);

function readMini(card: Card): Observation {
  return {
    ...NOT_GIVEN,
    ...firingOf(card, 0),
    line: card.line,
    isNormalPoint: true,
    run: card.line,
    reducedRange: card.needed('Round trip', 24, 37),
    reflector: card.needed('Reflector', 38),
    stationCode: card.needed('Station', 39, 43),
    photons: card.number('Photons', 44, 46),
    uncertaintyPs: card.number('Uncertainty', 47, 52) / 10,
    signalToNoise: card.number('Signal to noise', 53, 55) / 10,
    pressureHpa: card.number('Pressure', 57, 62) / 100,
    temperatureC: card.number('Temperature', 63, 66) / 10,
    humidityPercent: card.number('Humidity', 67, 68),
    wavelengthNm: card.number('Wavelength', 69, 73) / 10,
    windowS: card.number('Time span', 75, 78),
  };
}

function readShot(
  card: Card,
  header: Header,
  { clockOffsetNs, ...weather }: SubHeader,
  run: number,
): Observation {
  const isNormalPoint = card.text[0] === '4';
  const delays =
    (card.number('Electronic delay', 39, 47) || 0) + (card.number('Geometric delay', 48, 55) || 0);
  if (card.number('Clock drift', 62, 68)) {
    card.findings.add(
      RULES.driftNotApplied,
      { line: card.line, column: 62 },
      'The clock drift is not zero. Its unit is not known, so it was not applied.',
    );
  }
  return {
    ...header,
    ...weather,
    ...firingOf(card, clockOffsetNs),
    line: card.line,
    isNormalPoint,
    run,
    reducedRange: card.needed('Round trip', 24, 37) - delays,
    uncertaintyPs: card.number('Uncertainty', 56, 61) / 10,
    pressureHpa: card.number('Pressure', 69, 74) / 100,
    photons: card.number('Photons', 75, 77),
    signalToNoise: card.number('Signal to noise', 78, 80) / 10,
    windowS: card.number('Time span', 81, 84),
    isNoise: card.word(85) === '' ? undefined : card.word(85) === '0',
    azimuthDeg: card.number('Azimuth', 91, 100) / 1e7,
    elevationDeg: card.number('Elevation', 101, 110) / 1e7,
    residualNs: card.number('Residual', 111, 119) / 1000,
  };
}

function readHeader(card: Card, file: LunarFile): Header {
  const { midnightS, nanosecondsOfDay } = epochOf(card, 0);
  const header = {
    stationCode: card.needed('Station', 25, 29),
    wavelengthNm: card.number('Wavelength', 30, 34) / 10,
    reflector: card.needed('Reflector', 51, 52),
  };
  file.runs.push({
    line: card.line,
    facts: [
      ['Start', describeUtc(midnightS + nanosecondsOfDay / 1e9)],
      ['Station', stationName(header.stationCode)],
      ['Reflector', reflectorName(header.reflector)],
      ['Wavelength', `${header.wavelengthNm} nm`],
    ],
    calibrationsNs: [],
  });
  return header;
}

/** Returns the reader of one card after another. It gives false for a type that it does not know. */
export function numberedReader(file: LunarFile): (card: Card) => boolean {
  let header: Header | undefined;
  let subHeader: SubHeader | undefined;
  return (card) => {
    const type = card.text[0];
    let observation: Observation | undefined;
    if (type === '1') header = readHeader(card, file);
    else if (type === '2') {
      subHeader = {
        temperatureC: card.number('Temperature', 50, 53) / 10,
        humidityPercent: card.number('Humidity', 54, 55),
        clockOffsetNs: Math.round((card.number('Clock offset', 58, 67) || 0) * 100),
      };
    } else if (type === '5') observation = card.reaches(73) ? readMini(card) : undefined;
    else if (type !== '3' && type !== '4') return false;
    else if (!header || !subHeader) {
      const message =
        'No records 1 and 2 come before this one. It was skipped, because its station and clock offset are unknown.';
      card.findings.add(RULES.missingHeader, { line: card.line }, message);
    } else if (card.reaches(74)) observation = readShot(card, header, subHeader, file.runs.length);
    if (observation && !card.isFaulty) file.observations.push(observation);
    return true;
  };
}
