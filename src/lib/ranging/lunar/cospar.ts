// The COSPAR cards: a Z header for each run, P for a shot, N for a normal point, C for calibrations.
import { LIGHT_M_PER_S, RAD_PER_DEG } from '$lib/maths/constants';
import { describeUtc, midnightOn, SECONDS_PER_DAY } from '$lib/text/utc';
import { NOT_GIVEN, RULES, type Card, type LunarFile, type Observation } from './records';

const NS_PER_DAY = BigInt(SECONDS_PER_DAY) * 1_000_000_000n;
/** The epoch counts 1e-10 days, and has more digits than a double. */
const NS_PER_COUNT = 8640n;
const COUNTS_AT_1970 = 24_405_875_000_000_000n;
const JULIAN_DATE_OF_1970 = 2_440_587.5;

const ACCURACY: Partial<Record<string, string>> = {
  A: 'better than 0.2 ns',
  B: '0.2 to 0.4 ns',
  C: '0.4 to 0.6 ns',
  D: '0.6 to 1 ns',
  E: '1 to 1.5 ns',
  F: '1.5 to 2 ns',
  G: '2 to 4 ns',
  H: 'worse than 4 ns',
};

/** Label, first and last column, the divisor that gives the unit, and the unit. */
const Z_FIELDS = [
  ['Observatory', 2, 4, 1, ''],
  ['Julian date', 5, 14, 1000, ''],
  ['Clock offset', 15, 22, 1, 'µs'],
  ['Temperature', 23, 25, 1, '°C'],
  ['Humidity', 26, 27, 1, '%'],
  ['Wind speed', 28, 29, 1, 'km/h'],
  ['Seeing', 30, 31, 10, 'arcsec'],
  ['Laser energy', 35, 37, 10, 'J'],
  ['Laser frequency', 38, 42, 100, 'THz'],
  ['Pulse length', 43, 45, 10, 'ns'],
  ['Shot resolution', 46, 48, 10, 'ns'],
  ['Dark count', 49, 51, 1, 'kHz'],
  ['Moon count', 52, 54, 1, 'kHz'],
  ['Star count', 55, 57, 1, 'kHz'],
  ['Spectral filter', 63, 65, 100, 'nm'],
  ['Spatial filter', 66, 68, 10, 'arcsec'],
  ['Shots fired', 69, 72, 1, ''],
] as const;

type Header = Record<(typeof Z_FIELDS)[number][0], number>;

function checkCalendar(card: Card, timeS: number): void {
  const [year, month, day] = [
    card.number('Year', 73, 76),
    card.number('Month', 77, 78),
    card.number('Day', 79, 80),
  ];
  const sinceS = timeS - midnightOn(year, month, day);
  // The Julian date of a header is rounded to 86 s.
  if (Number.isNaN(year + timeS) || (sinceS > -90 && sinceS < SECONDS_PER_DAY + 90)) return;
  const message = `The date is ${year}-${month}-${day}, but the Julian date gives ${describeUtc(timeS)}. The Julian date is used.`;
  card.findings.add(RULES.dateMismatch, { line: card.line, column: 73 }, message);
}

const startOf = (header: Header): number =>
  (header['Julian date'] - JULIAN_DATE_OF_1970) * SECONDS_PER_DAY;

function readHeader(card: Card, file: LunarFile): Header {
  const values = Z_FIELDS.map(([label, first, last, divisor]) => [
    label,
    card.number(label, first, last) / divisor,
  ]);
  const header = Object.fromEntries(values) as Header;
  const code = card.word(32);
  if (code && !ACCURACY[code]) {
    card.findings.add(
      RULES.accuracyCode,
      { line: card.line, column: 32 },
      `The accuracy code is "${code}". Allowed: A to H.`,
    );
  }
  checkCalendar(card, startOf(header));
  const facts = Z_FIELDS.filter(([label]) => !Number.isNaN(header[label])).map(
    ([label, , , , unit]): [string, string] => [label, `${header[label]} ${unit}`.trim()],
  );
  facts.push(['Calibration accuracy', ACCURACY[code] ?? '–'], ['Star', card.word(58, 62) || '–']);
  file.runs.push({ line: card.line, facts, calibrationsNs: [] });
  return header;
}

function readShot(card: Card, header: Header | undefined, run: number): Observation | undefined {
  if (!card.reaches(72)) return undefined;
  const epoch = card.word(5, 21);
  if (!/^\d{17}$/.test(epoch))
    return void card.refuse(`The epoch is "${epoch}", and needs 17 digits`, 5);
  const offsetNs = BigInt(Math.round((header?.['Clock offset'] || 0) * 1000));
  const ns = (BigInt(epoch) - COUNTS_AT_1970) * NS_PER_COUNT + offsetNs;
  const nsOfDay = ((ns % NS_PER_DAY) + NS_PER_DAY) % NS_PER_DAY;
  const midnightS = Number((ns - nsOfDay) / 1_000_000_000n);
  const timeS = midnightS + Number(nsOfDay) / 1e9;
  checkCalendar(card, timeS);
  if (header && Math.abs(timeS - startOf(header)) > SECONDS_PER_DAY / 2) {
    card.findings.add(
      RULES.outsideRun,
      { line: card.line },
      `The epoch, ${describeUtc(timeS)}, is over 12 h from that of its Z record.`,
    );
  }
  // All four count 100 ps, or parts in 1e11.
  const observed = card.needed('Time delay', 31, 42);
  const delays =
    (card.number('Electronic delay', 48, 53) || 0) + (card.number('Geometric delay', 54, 58) || 0);
  const drift = observed * (card.number('Frequency offset', 62, 66) || 0) * 1e-11;
  const isNormalPoint = card.text[0] === 'N';
  const quality = card.number('Quality', 82);
  return {
    ...NOT_GIVEN,
    line: card.line,
    isNormalPoint,
    run,
    midnightS,
    nanosecondsOfDay: Number(nsOfDay),
    reducedRange: (observed - delays) * 1000 - Math.round(drift * 1000),
    uncertaintyPs: card.number('Uncertainty', 43, 47) * 100,
    stationCode: card.needed('Telescope code', 22, 26),
    reflector: card.needed('Reflector', 27, 28),
    wavelengthNm: LIGHT_M_PER_S / 1000 / (header?.['Laser frequency'] || NaN),
    isNoise: Number.isNaN(quality) ? undefined : quality === 0,
    photons: isNormalPoint ? card.number('Photons', 59, 61) : NaN,
    residualNs: card.number('Residual', 83, 94),
    azimuthDeg: card.number('Azimuth', 95, 105) / RAD_PER_DEG,
    elevationDeg: card.number('Altitude', 106, 116) / RAD_PER_DEG,
    pressureHpa: card.number('Pressure', 68, 72) / 10,
    temperatureC: header?.Temperature ?? NaN,
    humidityPercent: header?.Humidity ?? NaN,
  };
}

/** Returns the reader of one card after another. It gives false for a type that it does not know. */
export function cosparReader(file: LunarFile): (card: Card) => boolean {
  let header: Header | undefined;
  return (card) => {
    const type = card.text[0];
    if (!'ZPNC'.includes(type)) return false;
    if (type === 'Z') header = readHeader(card, file);
    else if (!header) {
      card.findings.add(
        RULES.missingHeader,
        { line: card.line },
        'No Z record comes before this one, so its clock offset is unknown.',
      );
    }
    if (type === 'C') {
      const values = Array.from({ length: 10 }, (_, i) =>
        card.number('Calibration', 2 + 7 * i, 8 + 7 * i),
      );
      file.runs.at(-1)?.calibrationsNs.push(...values.filter(Number.isFinite));
    } else if (type !== 'Z') {
      const shot = readShot(card, header, file.runs.length);
      if (shot && !card.isFaulty) file.observations.push(shot);
    }
    return true;
  };
}
