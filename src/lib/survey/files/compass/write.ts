import { fixed } from '$lib/text/numbers';
import { below, sectionFinder } from '../../model/sections';
import { NO_CORRECTIONS, NOT_READ } from '../../model/sights';
import type { Passage, Trip } from '../../model/survey';
import { isPlaced, type Cave } from '../../network/cave';
import { booksOf, sizesByRow, statedTurnDeg, type Book, type Shot } from '../common/books';
import { figuresOf, oneNameOf, rawLinesOf, remarkOf } from '../common/lines';
import { inAscii, Names, oneLine, warnOfChanges, type Warn } from '../common/names';
import { METRES_PER_FOOT } from '../common/survey-builder';
import {
  FIX_COMMENT,
  NAMED_SPLAY_COMMENT,
  NO_DATE,
  SPLAY_COMMENT,
  UNKNOWN_DECLINATION,
} from './read';

const NAMES = { format: 'Compass', forbidden: /[ #|]/g, longest: 12 };
const HEADINGS = ['LENGTH', 'BEARING', 'INC', 'LEFT', 'UP', 'DOWN', 'RIGHT'];
const NO_SIZE = '-9.90';
const NO_ANGLE = '-999.00';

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

function figureCells(
  { fore, back = NOT_READ }: Pick<Shot, 'fore' | 'back'>,
  hasBacks: boolean,
  passageM?: Passage,
): string[] {
  return [
    fixed(fore.distanceM / METRES_PER_FOOT, 3),
    ...figuresOf(fore, NO_ANGLE).slice(1),
    ...(passageM ?? [null, null, null, null]).map((size) =>
      size === null ? NO_SIZE : fixed(size / METRES_PER_FOOT, 2),
    ),
    ...(hasBacks ? figuresOf(back, NO_ANGLE).slice(1) : []),
  ];
}

function shotLine(
  shot: Shot,
  trip: Trip,
  cells: string[],
  names: Names,
  nameOf: (name: string) => string,
): string {
  const { row } = shot;
  const { role, isUnplotted } = row.notes;
  const from = nameOf(row.from);
  const isSplay = row.kind === 'splay';
  const flags = [
    (isSplay || role) && 'L',
    (role === 'surface' || isUnplotted) && 'P',
    row.isExcluded && 'X',
  ]
    .filter(Boolean)
    .join('');
  const oldNames = [row.from, row.to].filter((name) => name && nameOf(name) !== name);
  const remarks = [
    isSplay ? SPLAY_COMMENT : role === 'splay' ? NAMED_SPLAY_COMMENT : '',
    remarkOf(row),
    ...oldNames.map((name) => `${name} is ${nameOf(name)};`),
    rawLinesOf(shot, trip).join('; '),
  ];
  // Compass has no nameless stations, and two splays with one name would close a loop.
  const to = row.to ? nameOf(row.to) : names.fresh(`${from}s`);
  return columns([from, to], cells, flags && `#|${flags}#`, plain(remarks.join(' ')));
}

function settingsLine({ north, fore, back }: Book, hasBacks: boolean): string {
  const figures = ({ corrections }: Book['fore']): string[] =>
    [
      corrections.azimuthDeg,
      corrections.inclinationDeg,
      corrections.distanceM / METRES_PER_FOOT,
    ].map((each) => fixed(each, 4).replace(/0{1,2}$/, ''));
  const line = `DECLINATION: ${fixed(statedTurnDeg(north) ?? 0, 2)}  FORMAT: DMMDLUDRLAD${hasBacks ? 'B' : 'N'}  CORRECTIONS: ${figures(fore).join(' ')}`;
  return hasBacks ? `${line}  CORRECTIONS2: ${figures(back).slice(0, 2).join(' ')}` : line;
}

/** The same for a .dat and for its project. */
export function namesOf(cave: Cave): { names: Names; nameOf(name: string): string } {
  const [oneName, sectionOf] = [oneNameOf(cave), sectionFinder(cave.survey.sections)];
  // Excluded shots are data here, not comments, so their stations need names too.
  const stations = new Set(
    cave.rows.flatMap(({ from, to }) => [from, to].filter(Boolean).map(oneName)),
  );
  const names = new Names([...stations], NAMES, (name) => {
    const path = sectionOf(name);
    const local = below(path, name);
    const room = NAMES.longest - local.length - 1;
    return path && room > 0
      ? `${path.slice(path.lastIndexOf('.') + 1).slice(-room)}.${local}`
      : local;
  });
  return { names, nameOf: (name) => names.of(oneName(name)) };
}

export function* compassLines(cave: Cave, warn: Warn): Generator<string> {
  const { survey, graph, site } = cave;
  const { names, nameOf } = namesOf(cave);
  warnOfChanges(names.changes, NAMES, warn);
  const tripNames = new Names([], NAMES);
  const books = booksOf(cave, { backCalibration: true });
  if (books.some(({ north }) => statedTurnDeg(north) === undefined)) {
    warn('Compass has no unknown declination. Such trips have 0.00, and a comment that says so.');
  }
  const { at, after } = sizesByRow(cave);
  for (const book of books) {
    const { trip, index, shots, north } = book;
    const [year, month, day] = trip.date.split('-').map(Number);
    const degrees = statedTurnDeg(north);
    const onGrid =
      degrees !== north.declinationDeg
        ? `The declination allows for a grid convergence of ${fixed(north.convergenceDeg, 2)}.`
        : '';
    const instrument = trip.instrument ? `Instrument: ${trip.instrument}.` : '';
    const comment = plain(
      [trip.notes, instrument, onGrid, degrees === undefined ? UNKNOWN_DECLINATION : ''].join(' '),
    );
    const hasBacks = shots.some(({ back }) => back);
    /** A shot from a station to itself holds what no leg has room for. */
    const own = (name: string, passageM?: Passage, ...rest: string[]): string =>
      columns(
        [nameOf(name), nameOf(name)],
        figureCells({ fore: NO_CORRECTIONS }, hasBacks, passageM),
        ...rest,
      );
    yield plain(survey.name).slice(0, 80) || 'Cave';
    yield `SURVEY NAME: ${tripNames.fresh(trip.name || String(index + 1))}`;
    yield `SURVEY DATE: ${trip.date ? `${month} ${day} ${year}` : NO_DATE}  COMMENT:${comment}`;
    yield* ['SURVEY TEAM:', plain(trip.team) || ',', settingsLine(book, hasBacks)];
    yield* [
      '',
      columns(
        ['FROM', 'TO'],
        hasBacks ? [...HEADINGS, 'AZM2', 'INC2'] : HEADINGS,
        'FLAGS',
        'COMMENTS',
      ),
      '',
    ];
    for (const shot of shots) {
      const { row } = shot;
      yield shotLine(shot, trip, figureCells(shot, hasBacks, at.get(row)), names, nameOf);
      if (after.has(row)) yield own(row.to, after.get(row));
    }
    for (const point of book === books[0]
      ? site.points.filter(({ fix }) => graph.numbers.has(fix.station))
      : []) {
      const figures = [...point.at, ...(point.fix.deviationsM ?? [0, 0, 0])].map((each) =>
        fixed(each, 3),
      );
      yield own(
        point.fix.station,
        undefined,
        '#|X#',
        FIX_COMMENT,
        ...figures,
        isPlaced(cave) ? `in ${site.grid?.name}` : '',
      );
    }
    yield '\f';
  }
}
