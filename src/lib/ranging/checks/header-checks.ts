// What can be told from one header record and the lists.
import { describeUtc, midnightOn, SECONDS_PER_DAY } from '$lib/text/utc';
import type { Lists, Target } from '../lists/lists';
import type { Values } from '../records/decode';
import type { RecordType } from '../records/fields';
import { fieldsIn } from '../records/records';
import type { Fault } from './fault';
import { PUBLISHED } from './limits';
import { RULES } from './rules';

export interface Header {
  type: RecordType;
  line: number;
  text: string;
  values: Values;
  version: number;
}

const FIRST_TEST_PAD = 9990;
const NETWORKS = ['na', 'ILRS', 'EUROLAS', 'NASA', 'WPLTN'];
const NOT_CHECKED = 'so it was not checked. You can load a newer list.';

function checkSpacing({ type, line, text }: Header, fault: Fault): void {
  const columns = fieldsIn(type, 1).flatMap(({ label, columns }) =>
    columns ? [{ label, columns }] : [],
  );
  const length = columns.at(-1)?.columns[1];
  if (!length) return;
  const moved = columns.find(({ columns: [first] }) => (text[first - 2] ?? ' ') !== ' ');
  if (moved) {
    const [first, last] = moved.columns;
    const place = first === last ? `column ${first}` : `columns ${first} to ${last}`;
    const message = `Column ${first - 1} holds ${JSON.stringify(text[first - 2])} and must be a space: ${moved.label.toLowerCase()} belongs in ${place}.${type.id === 'H2' ? PUBLISHED : ''}`;
    fault(RULES.headerSpacing, line, message, first - 1);
  } else if (text.length !== length) {
    const message = `A version 1 ${type.id} record has exactly ${length} characters; this one has ${text.length}.${type.id === 'H2' ? PUBLISHED : ''}`;
    fault(RULES.headerSpacing, line, message, Math.min(text.length, length) + 1);
  }
}

/** NaN if the time is unknown or wrong. A part that is out of range has its own rule. */
function checkedTime({ line, values }: Header, which: string, fault: Fault): number {
  const [year, month, day, ...clock] = ['year', 'month', 'day', 'hour', 'minute', 'second'].map(
    (part) => Number(values[`${which}_${part}`] ?? 0),
  );
  if (!(year >= 1950 && month >= 1 && month <= 12 && day >= 1 && day <= 31)) return NaN;
  const midnight = midnightOn(year, month, day);
  if (Number.isNaN(midnight)) {
    fault(
      RULES.invalidDate,
      line,
      `The ${which} date, ${year}-${month}-${day}, is not in the calendar.`,
    );
  }
  const seconds = midnight + clock[0] * 3600 + clock[1] * 60 + clock[2];
  if (seconds > Date.now() / 1000) {
    fault(
      RULES.futureDate,
      line,
      `The ${which} time, ${describeUtc(seconds)} UTC, is in the future by this computer's clock.`,
    );
  }
  return seconds;
}

function checkFormat(header: Header, fault: Fault): void {
  const { line, values } = header;
  if (values.format !== 'CRD' && values.format !== 'crd') {
    fault(RULES.formatName, line, `Format is "${values.format ?? ''}". Allowed: CRD or crd.`);
  }
  if (header.version === 0) {
    fault(
      RULES.draftVersion,
      line,
      'Version is 0, a draft, so spacing and field counts are checked only loosely. Send version 1 or 2.',
    );
  }
  checkedTime(header, 'production', fault);
}

function checkStation({ line, values }: Header, fault: Fault, { stations }: Lists): void {
  const [name, pad] = [values.station ?? '', Number(values.pad)];
  const { network = 'na' } = values;
  if (!NETWORKS.some((each) => each.toUpperCase() === network.toUpperCase()))
    fault(RULES.network, line, `Network is "${network}". Allowed: ${NETWORKS.join(', ')}.`);
  const onPad = stations.filter((each) => each.pad === pad);
  const named = stations.filter(({ code }) => code !== '' && code === name.toUpperCase());
  const code = onPad.find((each) => each.code)?.code;
  const isTestPad = pad >= FIRST_TEST_PAD && pad <= 9999;
  if (!named.some((each) => each.pad === pad) && !isTestPad && (code || named.length > 0)) {
    const due = code ? `pad ${pad} is ${code}` : `${named[0].code} is on pad ${named[0].pad}`;
    return fault(
      RULES.stationName,
      line,
      `Station "${name}" and pad ${values.pad} do not belong together: ${due}.`,
    );
  }
  const [system, occupancy] = [Number(values.system), Number(values.occupancy)];
  const isListed = onPad.some(
    ({ first = occupancy, last = occupancy, ...each }) =>
      (each.system ?? system) === system && occupancy >= first && occupancy <= last,
  );
  if (code && isListed) return;
  const what = code
    ? `System ${values.system}, occupancy ${values.occupancy} of ${code}`
    : `Station "${name}" on pad ${values.pad}`;
  fault(RULES.stationNotChecked, line, `${what} is not in the list, ${NOT_CHECKED}`);
}

export function findTarget(values: Values, { targets }: Lists): Target | undefined {
  const name = values.target?.toLowerCase();
  return (
    targets.find((each) => each.name === name) ??
    targets.find(({ ilrsId }) => ilrsId === Number(values.ilrs_id))
  );
}

function checkTarget({ line, text, values, version }: Header, fault: Fault, lists: Lists): void {
  const name = values.target ?? '';
  if (name !== name.toLowerCase())
    fault(RULES.targetCase, line, `Target is "${name}". Write it in lower case.`);
  if (version === 1 && name.length <= 10 && text.slice(3, 13) !== name.padStart(10)) {
    fault(
      RULES.targetAlignment,
      line,
      `Target "${name}" should be right-justified, ending in column 13.`,
      13,
    );
  }
  const target = findTarget(values, lists);
  if (!target)
    fault(RULES.targetNotChecked, line, `Target "${name}" is not in the list, ${NOT_CHECKED}`);
  else if (target.name !== name.toLowerCase()) {
    fault(
      RULES.targetName,
      line,
      `Target is "${name}", but ILRS id ${values.ilrs_id} is ${target.name}.`,
    );
  }
  const ids = [
    [RULES.targetId, 'ILRS id', 'ilrsId', values.ilrs_id],
    [RULES.targetSic, 'SIC', 'sic', values.sic],
    [RULES.targetNorad, 'NORAD id', 'norad', values.norad_id],
  ] as const;
  for (const [rule, label, key, given = ''] of ids) {
    if (key === 'norad' && /^(-0*1|-?na|)$/i.test(given)) continue;
    const owner = lists.targets.find((each) => each[key] === Number(given));
    if (target?.[key] !== undefined && target[key] !== Number(given)) {
      fault(rule, line, `${label} is ${given}, but that of ${target.name} is ${target[key]}.`);
    } else if (owner && target?.[key] === undefined) {
      fault(rule, line, `${label} is ${given}, which belongs to ${owner.name}.`);
    }
  }
  // Version 2 has no class for lunar reflectors: they are passive.
  const due = version >= 2 && target?.type === 2 ? 1 : target?.type;
  if (due !== undefined && values.target_type !== undefined && Number(values.target_type) !== due) {
    const label = version >= 2 ? 'class' : 'type';
    fault(
      RULES.targetType,
      line,
      `Target ${label} is ${values.target_type}, but that of ${target?.name} is ${due}.`,
    );
  }
}

function checkSession(header: Header, fault: Fault): void {
  const { line, values } = header;
  const [startS, endS] = ['start', 'end'].map((which) => checkedTime(header, which, fault));
  const span = `The pass starts at ${describeUtc(startS)} and ends at ${describeUtc(endS)}`;
  if (endS < startS) fault(RULES.endBeforeStart, line, `${span}, which is earlier.`);
  if (endS - startS >= SECONDS_PER_DAY)
    fault(RULES.passTooLong, line, `${span}. It must last less than a day.`);
  if (Number(values.end_year) - Number(values.start_year) > 1) {
    fault(
      RULES.endYear,
      line,
      `End year is ${values.end_year}, more than one after start year ${values.start_year}.`,
    );
  }
}

function checkPrediction({ line, values }: Header, fault: Fault): void {
  const { prediction_type: type, date = '' } = values;
  const [, month, day, hour] = (/^(\d\d?)(\d\d)(\d\d)$/.exec(date) ?? []).map(Number);
  const leapYear = 2000;
  if (type === '1' && !(midnightOn(leapYear, month, day) > 0 && hour < 24)) {
    fault(
      RULES.predictionDate,
      line,
      `Date is ${date}. For a CPF it is month, day and hour, as MMDDHH.`,
    );
  } else if (type === '2' && !(Number(date) >= 1 && Number(date) < 367)) {
    fault(
      RULES.predictionDate,
      line,
      `Date is ${date}. For a TLE it is a day of the year, 1 to 366.999999.`,
    );
  }
}

const CHECKS: Partial<Record<string, typeof checkStation>> = {
  H1: checkFormat,
  H2: checkStation,
  H3: checkTarget,
  H4: checkSession,
  H5: checkPrediction,
};

export function checkHeader(header: Header, fault: Fault, lists: Lists): void {
  if (header.version === 1) checkSpacing(header, fault);
  CHECKS[header.type.id]?.(header, fault, lists);
}
