// What a survey can hold and a format's writer cannot, so that an export can say so.
import { counted } from '$lib/text/numbers';
import type { Row } from '../model/rows';
import type { Trip } from '../model/survey';
import type { Cave } from '../network/cave';
import { correctedSightsOf } from './common/books';

type Count = (cave: Cave) => [count: number, noun: string];

const shots =
  (has: (row: Row, trip: Trip) => unknown): Count =>
  ({ rows, survey }) => [rows.filter((row) => has(row, survey.trips[row.trip])).length, 'shot'];
const trips =
  (has: (trip: Trip, cave: Cave) => unknown): Count =>
  (cave) => [cave.survey.trips.filter((trip) => has(trip, cave)).length, 'trip'];
const hasBacksight = ({ backsights, readings }: Row): boolean =>
  Boolean(backsights?.some(({ isExcluded }) => !isExcluded)) ||
  readings.some(({ back, style }) => back && style !== 'plumb');

const KINDS = {
  passage: [
    'the passage sizes',
    ({ rows, survey }) => [
      rows.filter(({ notes }) => notes.passageM ?? notes.endPassageM).length +
        survey.tubes.flat().length,
      'station',
    ],
  ],
  backsight: ['the separate backsights', shots(hasBacksight)],
  oddBacksight: [
    'the separate backsights whose mean another program would take otherwise',
    shots((row, trip) => hasBacksight(row) && !correctedSightsOf(row, trip).back),
  ],
  turn: [
    'the turns of the extended elevation',
    shots(({ notes }) => notes.isTurned || (notes.extend ?? 'right') !== 'right'),
  ],
  comment: ['the comments', shots(({ notes }) => notes.comment)],
  splay: ['the splays', shots(({ kind, notes }) => kind === 'splay' || notes.role === 'splay')],
  weight: [
    'the weights in the loops that single legs have of their own',
    (cave) => shots(({ notes }) => notes.covariance && cave.loops.length > 0)(cave),
  ],
  accuracy: [
    'the accuracy, which weighs the loops',
    trips(({ accuracy }, { loops }) => accuracy && loops.length > 0),
  ],
  instrument: ['the instruments', trips(({ instrument }) => instrument)],
  equate: [
    'the second names of equated stations',
    ({ survey }) => [survey.equates.length, 'equate'],
  ],
  note: [
    'the notes on stations',
    ({ survey }) => [survey.stationNotes.filter(({ comment }) => comment).length, 'station'],
  ],
  entrance: [
    'the entrances',
    ({ survey }) => [survey.stationNotes.filter(({ isEntrance }) => isEntrance).length, 'station'],
  ],
  fix: [
    'the fixes, which stand here in comments and go into the Compass project, the .mak',
    ({ anchors }) => [anchors.length, 'station'],
  ],
  system: [
    'the coordinate system',
    ({ anchors }) => [anchors.filter(({ fix }) => fix?.system).length, 'fixed station'],
  ],
  sketch: [
    'the sketches',
    ({ survey: { sketches, strokes = [] } }) => [
      new Set([...sketches, ...strokes].map(({ view }) => view)).size,
      'view',
    ],
  ],
  lead: [
    'the leads',
    ({ survey }) => [survey.leads?.filter(({ isDone }) => !isDone).length ?? 0, 'lead'],
  ],
} satisfies Record<string, [what: string, count: Count]>;

export type Loss = keyof typeof KINDS;

/** One sentence, or nothing if this cave has none of them. */
export function describeLosses(
  cave: Cave,
  format: string,
  losses: readonly Loss[],
): string | undefined {
  const parts = losses.flatMap((loss) => {
    const [count, noun] = (KINDS[loss][1] as Count)(cave);
    return count > 0 ? [`${KINDS[loss][0]} (${counted(count, noun)})`] : [];
  });
  return parts.length > 0
    ? `The ${format} file does not carry, as data, ${parts.join(', ')}.`
    : undefined;
}
