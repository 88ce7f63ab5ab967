// A whole survey with its sketch in one file of JSON, for another device.
import * as v from 'valibot';
import { checkJsonSize } from '$lib/text/marks';
import { PEN_NAMES } from '../model/strokes';
import { MOST_READINGS, SURVEY_VERSION, withDistinctIds, type Survey } from '../model/survey';
import { withReadingIds } from './keys';

const FORMAT = 'fieldbeam-survey';

/** JSON has no NaN, which stands for a figure that was not read. */
const NOT_READ = { $: 'NaN' };

const text = v.string();
const number = v.pipe(v.number(), v.finite());
const figure = v.union([number, v.nan()]);
const flag = v.optional(v.boolean());
const numbers = (least: number): v.GenericSchema<number[]> =>
  v.pipe(v.array(number), v.minLength(least));
const POLAR = { distanceM: figure, azimuthDeg: figure, inclinationDeg: figure };
const polar = v.optional(v.looseObject(POLAR));
const passage = v.array(v.nullable(number));
const vector = v.tuple([number, number, number]);

const Reading = v.looseObject({
  ...POLAR,
  id: v.optional(text),
  back: polar,
  packet: v.optional(v.pipe(text, v.regex(/^[\da-f]{128}$/i))),
  localTimeS: v.optional(number),
  warning: v.optional(text),
  source: v.optional(text),
  sensors: v.optional(v.array(figure)),
  notes: v.optional(
    v.looseObject({
      start: v.optional(text),
      end: v.optional(text),
      comment: v.optional(text),
      passageM: v.optional(passage),
      endPassageM: v.optional(passage),
      covariance: v.optional(numbers(6)),
    }),
  ),
});

const Trip = v.looseObject({
  id: text,
  name: text,
  date: text,
  team: text,
  notes: text,
  section: v.optional(text),
  instrument: v.optional(text),
  declinationDeg: v.optional(number),
  declinationAt: v.optional(
    v.looseObject({ longitudeDeg: number, latitudeDeg: number, heightM: number }),
  ),
  accuracy: v.optional(v.looseObject({ ...POLAR, stationM: number })),
  corrections: polar,
  scales: polar,
  backCorrections: polar,
  backScales: polar,
  readings: v.pipe(v.array(Reading), v.maxLength(MOST_READINGS)),
});

const view = v.picklist(['plan', 'extended']);
const Hold = v.object({
  station: text,
  via: v.optional(text),
  atMm: numbers(2),
  turnDeg: v.optional(number),
  side: v.optional(number),
});
const STROKE = {
  id: text,
  view,
  pen: v.picklist(PEN_NAMES),
  holds: v.array(Hold),
  pointsMm: v.pipe(
    numbers(2),
    v.check((points) => points.length % 2 === 0),
  ),
};
const Stroke = v.variant('kind', [
  v.object({ ...STROKE, kind: v.literal('line') }),
  v.object({ ...STROKE, kind: v.literal('text'), text, heightM: number }),
  v.object({ ...STROKE, kind: v.literal('symbol'), symbol: text, pointsMm: numbers(4) }),
  v.object({ ...STROKE, kind: v.literal('section'), azimuthDeg: v.optional(number) }),
]);

const Contents = v.looseObject({
  id: v.pipe(text, v.nonEmpty()),
  name: text,
  tolerancePercent: number,
  repeats: number,
  trips: v.array(Trip),
  sections: v.array(v.looseObject({ path: text, title: v.optional(text) })),
  equates: v.array(v.array(text)),
  grid: v.optional(text),
  fixes: v.array(
    v.looseObject({ station: text, system: text, at: vector, deviationsM: v.optional(vector) }),
  ),
  stationNotes: v.array(v.looseObject({ station: text, comment: v.optional(text) })),
  tubes: v.array(v.array(v.looseObject({ station: text, passageM: passage }))),
  sketches: v.array(
    v.object({
      view,
      origin: text,
      lines: v.array(v.object({ colour: text, pointsM: numbers(0) })),
      crossSections: v.array(
        v.object({ station: text, atM: numbers(2), azimuthDeg: v.optional(number) }),
      ),
    }),
  ),
  strokes: v.optional(v.array(Stroke)),
  leads: v.optional(v.array(v.object({ id: text, station: text, text, isDone: flag }))),
  goesOnFrom: v.optional(text),
  changedAt: v.optional(v.record(text, number)),
});

export const isSurveyFile = (head: string): boolean =>
  new RegExp(`^\\s*\\{\\s*"format":\\s*"${FORMAT}"`).test(head);

export function surveyFileOf(survey: Survey): string {
  const contents = { ...withReadingIds(survey), revision: undefined, updatedAt: undefined };
  const encode = (_: string, value: unknown): unknown => (Number.isNaN(value) ? NOT_READ : value);
  return `${JSON.stringify({ format: FORMAT, version: SURVEY_VERSION, survey: contents }, encode)}\n`;
}

/** Throws, with the cause, unless all of it can be read. */
export function readSurveyFile(file: string): Survey {
  checkJsonSize(file);
  let parsed: { version?: unknown; survey?: unknown };
  try {
    parsed = JSON.parse(file, (_, value) => (value?.$ === NOT_READ.$ ? NaN : value));
  } catch {
    throw new Error('The survey file is cut short or damaged. Have it sent again.');
  }
  if (Number(parsed.version) > SURVEY_VERSION)
    throw new Error('A newer Fieldbeam wrote this survey. Update Fieldbeam to open it.');
  const result = v.safeParse(Contents, parsed.survey, { abortEarly: true });
  if (!result.success) {
    const where = v.getDotPath(result.issues[0]) ?? 'its beginning';
    throw new Error(`The survey file is damaged at ${where}. Have it sent again.`);
  }
  const survey = { ...result.output, version: SURVEY_VERSION, revision: '' } as Survey;
  return { ...survey, trips: withDistinctIds(survey.trips) };
}
