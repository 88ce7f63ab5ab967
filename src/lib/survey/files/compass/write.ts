import { fixed } from '$lib/text/numbers';
import type { Row } from '../../model/rows';
import type { Trip } from '../../model/survey';
import type { Cave } from '../../network/cave';
import { figuresOf, rawReadingsOf, remarkOf, teamOf, tripsOf } from '../common/lines';
import { inAscii, Names, oneLine, type Warn } from '../common/names';
import { METRES_PER_FOOT } from '../common/survey-builder';
import { NO_DATE, SPLAY_COMMENT, UNKNOWN_DECLINATION } from './read';

const NAMES = { format: 'Compass', forbidden: /[ #|]/g, longest: 12 };
const HEADINGS = ['LENGTH', 'BEARING', 'INC', 'LEFT', 'UP', 'DOWN', 'RIGHT'];
const NO_SIZE = '-9.90';

/** Compass reads no UTF-8, and `#|` anywhere in a line begins its flags. */
const plain = (text: string): string =>
  inAscii(oneLine(text).replaceAll('°', ' deg')).replaceAll('#|', '# |');

function columns(stations: string[], figures: string[], ...rest: string[]): string {
  const cells = [
    ...stations.map((each) => each.padStart(12)),
    ...figures.map((each) => each.padStart(8)),
  ];
  return [...cells, ...rest.filter(Boolean)].join(' ');
}

function shotLine(row: Row, trip: Trip, names: Names): string {
  const { role, isUnplotted, passageM = [null, null, null, null] } = row.notes;
  const from = names.of(row.from);
  const isSplay = row.kind === 'splay';
  const flags = [
    (isSplay || role) && 'L',
    (role === 'surface' || isUnplotted) && 'P',
    row.isExcluded && 'X',
  ]
    .filter(Boolean)
    .join('');
  const oldNames = [row.from, row.to].filter((name) => names.of(name) !== name);
  const remarks = [
    isSplay ? SPLAY_COMMENT : '',
    remarkOf(row),
    ...oldNames.map((name) => `${name} is ${names.of(name)};`),
    rawReadingsOf(row, trip).join('; '),
  ];
  return columns(
    // Compass has no nameless stations, and two splays with one name would close a loop.
    [from, row.to ? names.of(row.to) : names.fresh(`${from}s`)],
    [
      fixed(row.used.distanceM / METRES_PER_FOOT, 3),
      ...figuresOf(row).slice(1),
      ...passageM.map((size) => (size === null ? NO_SIZE : fixed(size / METRES_PER_FOOT, 2))),
    ],
    flags && `#|${flags}#`,
    plain(remarks.join(' ')),
  );
}

export function* compassLines(cave: Cave, warn: Warn): Generator<string> {
  // Excluded shots are data here, not comments, so their stations need names too.
  const stations = new Set(cave.rows.flatMap(({ from, to }) => [from, to].filter(Boolean)));
  const names = new Names([...stations], NAMES, warn);
  const tripNames = new Names([], NAMES, warn);
  const trips = tripsOf(cave);
  if (trips.some(({ trip }) => trip.declinationDeg === undefined)) {
    warn('Compass has no unknown declination. Such trips have 0.00, and a comment that says so.');
  }
  for (const { trip, index, rows } of trips) {
    const [year, month, day] = trip.date.split('-').map(Number);
    const comment = plain(
      `${trip.notes} ${trip.declinationDeg === undefined ? UNKNOWN_DECLINATION : ''}`,
    );
    yield plain(cave.survey.name).slice(0, 80) || 'Cave';
    yield `SURVEY NAME: ${tripNames.fresh(trip.name || String(index + 1))}`;
    yield `SURVEY DATE: ${trip.date ? `${month} ${day} ${year}` : NO_DATE}  COMMENT:${comment}`;
    yield* ['SURVEY TEAM:', plain(teamOf(trip).join(', ')) || ','];
    yield `DECLINATION: ${fixed(trip.declinationDeg ?? 0, 2)}  FORMAT: DMMDLUDRLADN  CORRECTIONS: 0.00 0.00 0.00`;
    yield* ['', columns(['FROM', 'TO'], HEADINGS, 'FLAGS', 'COMMENTS'), ''];
    for (const row of rows) yield shotLine(row, trip, names);
    yield '\f';
  }
}
