import type { FindingLog } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import { Lines } from '$lib/text/lines';
import { cosparReader } from './cospar';
import { numberedReader } from './numbered';
import {
  Card,
  REFLECTORS,
  RULES,
  STATIONS,
  timeOf,
  type LunarFile,
  type Observation,
} from './records';

export const COSPAR_CARD = /^(Z[ \d]{3}24\d{8}|[PN][ 0]1124\d{15})/m;
export const NUMBERED_CARD = /^[1-5][ \d](19[6-9]|20\d)\d[ 01]\d[ 0-3]\d[ \d]{4}[ \d]{9}[ \d]{10}/m;

/** From perigee to apogee, seen from anywhere on Earth. */
const ROUND_TRIP_S = { min: 2.3, max: 2.75 };

function check(each: Observation, previous: Observation | undefined, findings: FindingLog): void {
  const place = { line: each.line };
  const roundTripS = each.reducedRange / 1e13;
  if (!(roundTripS >= ROUND_TRIP_S.min && roundTripS <= ROUND_TRIP_S.max)) {
    findings.add(
      RULES.impossibleRange,
      place,
      `The round trip is ${roundTripS.toFixed(3)} s. To the Moon it is ${ROUND_TRIP_S.min} to ${ROUND_TRIP_S.max} s.`,
    );
  }
  if (!REFLECTORS[each.reflector])
    findings.add(
      RULES.unknownReflector,
      place,
      `The reflector code is ${each.reflector}. Allowed: 0 to 4.`,
    );
  if (!STATIONS[each.stationCode] && each.stationCode !== previous?.stationCode) {
    findings.add(
      RULES.unknownStation,
      place,
      `The station code ${each.stationCode} is not known, so it has no name here.`,
    );
  }
  const isSameSeries = previous?.run === each.run && previous.isNormalPoint === each.isNormalPoint;
  if (isSameSeries && timeOf(each) < timeOf(previous)) {
    findings.add(
      RULES.outOfOrder,
      place,
      `This record is earlier than that on line ${previous.line}.`,
    );
  }
  const weather = [
    ['Pressure', each.pressureHpa, 600, 1100, 'hPa'],
    ['Temperature', each.temperatureC, -40, 55, '°C'],
  ] as const;
  for (const [label, value, min, max, unit] of weather) {
    if (value < min || value > max)
      findings.add(
        RULES.unlikelyWeather,
        place,
        `${label} is ${value} ${unit}. Expected: ${min} to ${max}.`,
      );
  }
}

/** Editors turn runs of spaces into tabs, at every eighth column. */
function withoutTabs(text: string): string {
  return text.split('\t').reduce((line, part) => line.padEnd((line.length | 7) + 1) + part);
}

export function readLunar(
  text: Uint8Array,
  head: string,
  { findings, progress }: ReadContext,
): LunarFile {
  const isCospar = COSPAR_CARD.test(head);
  const layout = isCospar
    ? 'Z, P, N and C'
    : /^[1-4]/.test(NUMBERED_CARD.exec(head)?.[0] ?? '')
      ? 'numbered'
      : 'MINI';
  const file: LunarFile = { layout, observations: [], runs: [] };
  const take = isCospar ? cosparReader(file) : numberedReader(file);
  const lines = Lines.of(text);
  for (let line = 1; line <= lines.count; line++) {
    if (line % 4096 === 0) progress(line / lines.count);
    const card = new Card(withoutTabs(lines.at(line)), line, findings);
    if (card.text.trim() === '' || take(card)) continue;
    findings.add(
      RULES.unknownRecord,
      { line },
      `"${card.text[0]}" is no record type of the ${layout} format, so the line was skipped.`,
    );
  }
  file.observations.forEach((each, i) => check(each, file.observations[i - 1], findings));
  return file;
}
