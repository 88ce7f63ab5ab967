// Every rule on a CRD file. Those on single fields, counts and times are made from `limits.ts`.
import { defineRules, type Rule, type Severity } from '$lib/inspection/finding';
import { fieldsIn, RECORD_TYPES } from '../records/records';
import { COUNTED, describeLimit, HEADER_SLACK_S, LIMITS, WINDOWS } from './limits';

export interface DescribedRule extends Rule {
  /** What must hold. */
  text: string;
}

const STATED = {
  truncated: ['error', 'The file ends with an H9 record.'],
  earlyEnd: ['error', 'There is one H9 record, and no record follows it.'],
  unknownRecord: ['error', 'Each line begins with a known record type, in upper or lower case.'],
  userRecord: ['error', 'Records 90 to 99 are removed before the file is sent.'],
  longComment: ['error', 'A comment line has at most 80 characters.'],
  notANumber: ['error', 'A numeric field holds a number, or `na`.'],
  formatName: ['error', 'H1 names the format as `CRD` or `crd`.'],
  draftVersion: ['warning', 'The format version is not 0.'],
  headerSpacing: [
    'error',
    'In version 1, H1 to H4 keep their columns and have 23, 27, 40 and 62 characters.',
  ],
  missingHeader: ['error', 'Each pass has an H1, H2, H3 and H4 record.'],
  repeatedHeader: ['error', 'A pass has only one H1, H2 and H3 record.'],
  missingSessionEnd: ['error', 'Each H4 is closed by an H8, before the next pass and before H9.'],
  extraSessionEnd: ['error', 'Each H8 closes an H4.'],
  rangeOutsidePass: ['error', 'Ranges stand between an H4 and its H8.'],
  invalidDate: ['error', 'The production, start and end dates are in the calendar.'],
  futureDate: ['error', "The production, start and end times are not after this computer's clock."],
  endBeforeStart: ['error', 'A pass does not end before it starts.'],
  endYear: ['error', 'A pass ends at most one calendar year after the year of its start.'],
  passTooLong: ['error', 'A pass lasts less than a day.'],
  dataType: ['error', 'Normal points (11) have data type 1 in H4, and ranges (10) have 0 or 2.'],
  missingSupplement: [
    'error',
    'A pass with troposphere or centre of mass applied has a record 12.',
  ],
  missingTransponder: ['error', 'A pass to a target of type or class 3 or 4 has a C4 record.'],
  missingSystem: ['error', 'A pass has a C1, C2 or C3 record, or a record 60.'],
  noRanges: ['error', 'A pass has a record 10 or 11.'],
  notAscii: ['error', 'Every character is ASCII.'],
  network: ['error', 'The network in H2 is ILRS, EUROLAS, NASA, WPLTN or `na`.'],
  rangeOrder: ['error', 'The records 10 or 11 of one configuration are in order of time.'],
  recordOrder: ['warning', 'So are the records 12, 20, 21 and 30.'],
  flightOfTarget: [
    'error',
    "A two-way time of flight fits the Moon, or a listed satellite's height.",
  ],
  predictionDate: [
    'warning',
    'The H5 date is MMDDHH for a CPF, and a day from 1 to below 367 for a TLE.',
  ],
  stationName: ['error', "A listed pad has its own station's name, and a listed name its own pad."],
  stationNotChecked: ['note', 'The station, system and occupancy are in the list.'],
  targetName: ['error', 'A listed ILRS id has its own name.'],
  targetId: ['error', 'A listed target has its own ILRS id.'],
  targetSic: ['error', 'A listed target has its own SIC, and no other target has it.'],
  targetNorad: ['error', 'A listed target has its own NORAD id or -1, and no other target has it.'],
  targetType: ['error', 'A listed target has its own type or class.'],
  targetCase: ['warning', "The target's name is in lower case."],
  targetAlignment: ['warning', "In version 1, the target's name is right-justified."],
  targetNotChecked: ['note', 'The target is in the list.'],
  unknownConfiguration: [
    'error',
    'The configuration id of a record 10, 11, 12, 40, 41, 50 or 60 is that of a C0.',
  ],
  unusedComponent: ['warning', 'The id of a C1, C2, C3 or C4 record is named in a C0.'],
  wavelengthAboveLaser: [
    'warning',
    "The C0 wavelength is not above its laser's primary wavelength.",
  ],
  wavelengthAboveDetector: ['warning', "The C0 wavelength is not above its detector's wavelength."],
  binSize: ['warning', "A normal point's window is the listed bin of its target."],
  sameBin: ['warning', 'Normal points of one configuration and channel lie in different bins.'],
  sameRevolution: ['error', 'The normal points of a pass lie in one revolution.'],
  noWeather: ['error', 'A pass has a record 20.'],
  oneWeather: ['warning', 'A pass has at least two records 20.'],
  sparseWeather: ['warning', 'A pass has a record 20 for each 30 minutes.'],
  noWeatherNearby: ['warning', 'A record 20 lies within 10 minutes of the pass.'],
  encoding: ['warning', 'The file has no byte-order mark and is not UTF-16.'],
  blankLine: ['warning', 'No line is blank.'],
  whiteSpace: [
    'warning',
    'Records begin in column 1, and fields are set apart by spaces, not tabs.',
  ],
} as const satisfies Record<string, readonly [Severity, string]>;

type Name = keyof typeof STATED;

export const RULES = defineRules(
  'crd',
  Object.fromEntries(
    Object.entries(STATED).map(([name, [severity]]) => [name, severity]),
  ) as Record<Name, Severity>,
);

function madeRule(recordId: string, what: string, severity: Severity, text: string): DescribedRule {
  return { id: `crd/${recordId}-${what}`.toLowerCase().replaceAll(' ', '-'), severity, text };
}

const unlessLunar = (isSpared?: boolean): string => (isSpared ? ' Lunar passes are exempt.' : '');

/** By record id. */
export const RECORD_RULES = Object.fromEntries(
  RECORD_TYPES.map((type) => {
    const { id } = type;
    const fields = Object.entries(LIMITS[id] ?? {}).map(
      ([label, limit]): [string, DescribedRule] => {
        const unit = type.fields.find((field) => field.label === label)?.unit;
        const inV2 = limit.inV2 ? ` In version 2: ${describeLimit(limit.inV2)}.` : '';
        const text = `${label}${unit ? ` (${unit})` : ''}: ${describeLimit(limit)}.${inV2}`;
        return [label, madeRule(id, label, limit.severity, text + unlessLunar(limit.sparesMoon))];
      },
    );
    const [v1, v2] = [1, 2].map(
      (version) => fieldsIn(type, version).length + (type.repeats ? 0 : 1),
    );
    const counted = `${COUNTED.includes(id) ? 'Exactly' : 'At least'} ${v1} fields${v2 > v1 ? `, or ${v2} in version 2` : ''}.`;
    const windows = (WINDOWS[id] ?? []).map(({ slackS, severity, sparesMoon }, i, all) => {
      const text = `The time is within ${slackS ? `${slackS / 60} min` : `${HEADER_SLACK_S} s`} of the pass.`;
      const what = i < all.length - 1 ? 'far outside pass' : 'outside pass';
      return madeRule(id, what, severity, text + unlessLunar(sparesMoon));
    });
    return [
      id,
      {
        fields: Object.fromEntries(fields),
        count: madeRule(id, 'field count', 'error', counted),
        windows,
      },
    ];
  }),
);

export function allRules(): DescribedRule[] {
  const made = RECORD_TYPES.filter(({ fields }) => fields.length > 0).flatMap(({ id }) => {
    const { fields, count, windows } = RECORD_RULES[id];
    return [count, ...Object.values(fields), ...windows];
  });
  const stated = Object.entries(STATED).map(([name, [, text]]) => ({
    ...RULES[name as Name],
    text,
  }));
  return [...stated, ...made];
}
