// One block that states all it relies on, so that a master file can include it as it is.
import { fixed } from '$lib/text/numbers';
import { FIGURES, NOT_READ } from '../../model/sights';
import { tripTitle } from '../../model/survey';
import { isPlaced, looseRootsOf, type Cave } from '../../network/cave';
import { tubesOf } from '../../network/passages';
import { LONG_LAT } from '../../place/systems';
import {
  calibrationsOf,
  deviationsOf,
  equatesOf,
  namesOf,
  QUANTITIES,
  shotLines,
  teamOf,
  treeOf,
  type Branch,
} from '../centreline/write';
import { booksOf, statedTurnDeg, type Book } from '../common/books';
import { figuresOf, MAGNETIC_COMMENT, shortest, sizeTexts } from '../common/lines';
import { identifierOf, oneLine, type NestedNames, type Warn } from '../common/names';

const NAMES = { format: 'Survex', forbidden: /[^\w-]/g, reserved: /^-/ };
const SETTINGS = [
  '*units default',
  '*calibrate tape backtape left right up down 0',
  '*calibrate compass backcompass clino backclino 0',
  '*infer exports on',
  '*infer equates off',
];

const quoted = (text: string): string => `"${oneLine(text).replaceAll('"', "'")}"`;
const comment = (text: string): string => `; ${oneLine(text)}`;
const systemText = (name: string): string =>
  name.startsWith('+') ? `custom ${quoted(name)}` : name;

function northLines(cave: Cave, { north, trip }: Book): string[] {
  const { source, at, declinationDeg = 0, turnDeg } = north;
  const isWorkedOut = source === 'igrf' || (source === 'unknown' && !trip.isOnGrid && !trip.date);
  if (at && isWorkedOut && isPlaced(cave)) {
    const place = [at.longitudeDeg, at.latitudeDeg, at.heightM].map(shortest).join(' ');
    return [`*cs ${LONG_LAT}`, `*declination auto ${place}`];
  }
  const degrees = statedTurnDeg(north);
  if (degrees === undefined) return [comment(MAGNETIC_COMMENT)];
  const why = `${fixed(declinationDeg, 3)} less a grid convergence of ${fixed(north.convergenceDeg, 3)}`;
  return [
    `*declination ${fixed(degrees, 3)} degrees${turnDeg === declinationDeg ? '' : `\t${comment(why)}`}`,
  ];
}

function* tripLines(cave: Cave, book: Book, station: (name: string) => string): Generator<string> {
  const { trip, index, shots } = book;
  yield* ['', comment(tripTitle(trip, index)), '*begin'];
  if (trip.name) yield `*ref ${quoted(trip.name)}`;
  if (trip.notes) yield* trip.notes.split('\n').map(comment);
  if (trip.date) yield `*date ${trip.date.replaceAll('-', '.')}`;
  if (trip.instrument) yield `*instrument instruments ${quoted(trip.instrument)}`;
  for (const { person, roles, others } of teamOf(book))
    yield ['*team', quoted(person), ...roles, others && comment(others)].join(' ').trim();
  yield* northLines(cave, book);
  const backs = [0, 1, 2].filter((i) =>
    shots.some(({ back }) => back && !Number.isNaN(back[FIGURES[i]])),
  );
  const calibrations = [
    ...calibrationsOf(book.fore),
    ...(backs.length > 0 ? calibrationsOf(book.back, 'back') : []),
  ];
  yield* calibrations.map((each) => `*calibrate ${each}`);
  yield* deviationsOf(trip.accuracy, backs.length > 0).map((each) => `*sd ${each}`);
  yield ['*data normal from to', ...QUANTITIES, ...backs.map((i) => `back${QUANTITIES[i]}`)].join(
    ' ',
  );
  yield* shotLines(book, {
    comment,
    flags: '*flags',
    shot({ row, fore, back = NOT_READ, isPlumb }) {
      const [ahead, behind] = [fore, back].map((polar) => figuresOf(polar));
      if (isPlumb) ahead[2] = fore.inclinationDeg > 0 ? 'up' : 'down';
      return [
        [
          station(row.from),
          row.to ? station(row.to) : '..',
          ...ahead,
          ...backs.map((i) => behind[i]),
        ].join('\t'),
      ];
    },
  });
  yield '*end';
}

function* contentLines(
  cave: Cave,
  { path, contents }: Branch,
  names: NestedNames,
): Generator<string> {
  for (const item of contents) {
    if (!('path' in item))
      yield* tripLines(cave, item, (name) => names.partsOf(name, path).join('.'));
    else {
      const name = names.pathOf(item.path).at(-1);
      yield* ['', `*begin ${name}`];
      if (item.title) yield `*title ${quoted(item.title)}`;
      yield* contentLines(cave, item, names);
      yield `*end ${name}`;
    }
  }
}

function* fixLines(cave: Cave, station: (name: string) => string): Generator<string> {
  const { site, graph, anchors } = cave;
  if (site.grid && isPlaced(cave)) yield `*cs out ${systemText(site.grid.name)}`;
  let system = '';
  for (const { fix } of anchors.length > 0 ? site.points : []) {
    if (fix.system !== system) yield `*cs ${systemText((system = fix.system))}`;
    const errors = fix.deviationsM?.map((each) => Math.max(each, 0.001)) ?? [];
    const figures = [...fix.at, ...errors].map(shortest).join(' ');
    yield `*fix ${station(fix.station)}${graph.numbers.has(fix.station) ? '' : ' reference'} ${figures}`;
  }
  for (const root of looseRootsOf(cave))
    yield comment(`Nothing joins ${station(graph.names[root])} to the rest. Equate or fix it.`);
}

export function* survexLines(cave: Cave, warn: Warn): Generator<string> {
  const { survey, graph } = cave;
  const names = namesOf(cave, NAMES, warn, (part) => part.toLowerCase());
  const root = treeOf(
    cave,
    booksOf(cave, { scales: true, backLength: true, backCalibration: true }),
    names,
  );
  const station = (name: string): string => names.partsOf(name, root.path).join('.');
  const outermost = names.pathOf(root.path)[0] ?? identifierOf(survey.name);
  yield* names.changes.map(comment);
  yield* [`*begin ${outermost}`, `*title ${quoted(root.title || 'cave')}`, ...SETTINGS];
  if ([...graph.numbers.keys()].some((name) => /[A-Z]/.test(station(name)))) {
    // Otherwise stations a1 and A1 would become one.
    yield* [
      comment('A file that names a station with capitals in here needs this line too.'),
      '*case preserve',
    ];
  }
  yield* fixLines(cave, station);
  yield* contentLines(cave, root, names);
  for (const equate of equatesOf(cave)) yield `*equate ${equate.map(station).join(' ')}`;
  for (const note of survey.stationNotes.filter((each) => graph.numbers.has(each.station))) {
    if (note.isEntrance) yield `*entrance ${station(note.station)}`;
    if (note.comment) yield comment(`${station(note.station)}: ${note.comment}`);
  }
  for (const tube of tubesOf(cave)) {
    yield* ['', '*data passage station left right up down'];
    for (const each of tube) yield [station(each.station), ...sizeTexts(each.passageM)].join('\t');
  }
  yield `*end ${outermost}`;
}
