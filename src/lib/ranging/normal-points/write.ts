import { FindingLog } from '$lib/inspection/finding';
import { encodeText } from '$lib/text/encoding';
import { known, linesWith, recordsIn, valuesAt } from '../crd/pass-records';
import { readCrd, type CrdFile } from '../crd/read';
import { dateValues, decimal, formatHeader, writeRecord, type Version } from '../crd/write';
import { scopeOf, type Pass } from '../pass/passes';
import type { Values } from '../records/decode';
import { RECORD_TYPES } from '../records/records';
import { formNormalPoints, type Formed, type FormingOptions, type Statistics } from './form';

type Warn = (message: string) => void;

const ONLY_IN_V2 = ['H5', 'C5', 'C6', 'C7', '41'];
/** Version 2 split "internal" in two, which moved the calibration types after it. */
const CALIBRATION_TYPES: Record<Version, Values> = {
  1: { 4: '3', 5: '4', 6: '5' },
  2: { 4: '5', 5: '6' },
};
/** What the drafts had no field for. */
const DRAFT_DEFAULTS = { detector_channel: '0', origin: '0', quality_alert: '0' };

/** A record of the pass, in the terms of another version. */
function carriedOver(
  file: CrdFile,
  pass: Pass,
  line: number,
  version: Version,
  changes: Values = {},
): string[] {
  const { id } = RECORD_TYPES[file.codes[line - 1]];
  if (version === 1 && ONLY_IN_V2.includes(id)) return [];
  const values: Values = { ...DRAFT_DEFAULTS, ...valuesAt(file, line, pass.version), ...changes };
  if ((pass.version >= 2 ? 2 : 1) !== version) {
    values.calibration_type =
      CALIBRATION_TYPES[version][values.calibration_type ?? ''] ?? values.calibration_type;
  }
  if (id === 'H3') {
    const isPassive = ['1', '2'].includes(values.target_type ?? '1');
    values.target = values.target?.toLowerCase();
    if (isPassive) values.target_type = pass.isLunar && version === 1 ? '2' : '1';
    values.location ??= pass.isLunar ? '3' : isPassive ? '1' : '-1';
  }
  return [writeRecord(id, values, version)];
}

function statisticsValues({ rms, skew, kurtosis, peakLessMean }: Statistics): Values {
  return {
    rms_ps: decimal(rms, 1),
    skew: decimal(skew, 3),
    kurtosis: decimal(kurtosis, 3),
    peak_minus_mean_ps: decimal(peakLessMean, 1),
  };
}

function pointRecords(
  file: CrdFile,
  pass: Pass,
  formed: Formed,
  version: Version,
): { timeS: number; text: string }[] {
  const { stream, binS, points } = formed;
  const components = recordsIn(file, pass, 'C0')
    .find((each) => each.configuration === stream.configuration)
    ?.components?.split(' ');
  const laser = recordsIn(file, pass, 'C1').find((each) =>
    components?.includes(each.component_id ?? ''),
  );
  // In version 1, a lunar point has its signal to noise in the place of the return rate.
  const firedInBin = pass.isLunar && version === 1 ? NaN : known(laser?.fire_rate_hz) * binS;
  return points.map((point) => {
    const values = {
      ...valuesAt(file, point.line, pass.version),
      ...statisticsValues(point),
      time_of_flight_s: decimal(point.flightS, 12),
      window_s: decimal(binS, 1),
      raw_ranges: String(point.shots),
      return_rate_percent: decimal(Math.min(100, (100 * point.shots) / firedInBin), 2),
      detector_channel: '0',
    };
    return { timeS: point.timeS, text: writeRecord('11', values, version) };
  });
}

function passRecords(file: CrdFile, pass: Pass, formed: Formed[], version: Version): string[] {
  const own = (...ids: string[]): number[] => linesWith(file, ids, pass.firstLine, pass.lastLine);
  const carry = (line: number): string[] => carriedOver(file, pass, line, version);
  const points = formed
    .flatMap((each) => pointRecords(file, pass, each, version))
    .sort((a, b) => a.timeS - b.timeS);
  const endS = pass.endS >= pass.startS ? pass.endS : points[points.length - 1].timeS;
  const session = { data_type: '1', ...dateValues('end', endS) };
  const headers = pass.headerLines
    .filter((line) => RECORD_TYPES[file.codes[line - 1]].id !== 'H1')
    .sort((a, b) => file.codes[a - 1] - file.codes[b - 1])
    .flatMap((line) =>
      line === pass.sessionLine ? carriedOver(file, pass, line, version, session) : carry(line),
    );
  // Of the range supplements, those that were in force for a normal point.
  const supplements = own('12');
  const inForce = formed
    .flatMap((each) => each.points)
    .map(({ line }) => supplements.findLast((at) => at <= line + 1) ?? supplements[0]);
  return [
    formatHeader(version),
    ...headers,
    ...own('60', '20', '21', '40', '41').flatMap(carry),
    ...supplements.filter((line) => inForce.includes(line)).flatMap(carry),
    ...points.map(({ text }) => text),
    ...formed.map(({ stream, statistics }) =>
      writeRecord(
        '50',
        { ...statisticsValues(statistics), configuration: stream.configuration, quality: '0' },
        version,
      ),
    ),
    'H8',
  ];
}

export const NO_SIGNAL =
  'No track stands out from the noise, or the shots are too few to follow. Add its prediction, or draw round the track on the page.';

/** Normal points for every full-rate pass. Faults that they inherit from their input are warned of. */
export function normalPointsAsCrd(
  files: readonly CrdFile[],
  version: Version,
  warn: Warn,
  options?: FormingOptions,
): string {
  let failure: string | undefined;
  const records = files.flatMap((file) =>
    file.passes.flatMap((pass, index) => {
      if (pass.dataType === 1) return [];
      const name = `In ${scopeOf(index)} (${pass.target})`;
      const all = formNormalPoints(file, pass, options);
      const formed = all.filter(({ points }) => points.length > 0);
      if (all.length === 0) warn(`${name}: no shots are left to form a normal point from.`);
      for (const { stream, trend, points } of all) {
        const which = all.length > 1 ? `${name}, ${stream.label}` : name;
        for (const doubt of trend.doubts) warn(`${which}: ${doubt}`);
        if (points.length > 0) continue;
        failure = trend.kept === 0 ? NO_SIGNAL : 'No bin has enough shots.';
        warn(`${which} there are no normal points. ${failure}`);
      }
      return formed.length > 0 ? passRecords(file, pass, formed, version) : [];
    }),
  );
  if (records.length === 0) {
    throw new Error(
      failure
        ? `There are no normal points. ${failure}`
        : 'There are no full-rate ranges to form normal points from.',
    );
  }
  const text = [...records, 'H9\n'].join('\n');
  const { findings } = readCrd(
    encodeText(text),
    { findings: new FindingLog(), progress() {} },
    files[0].lists,
  );
  const errors = findings.filter(({ severity }) => severity === 'error');
  for (const { line, message } of errors.slice(0, 5))
    warn(`Line ${line} of the normal points fails a check: ${message}`);
  return text;
}
