import { fixed } from '$lib/text/numbers';
import { waysOf } from '../../drawing/extended';
import type { Row } from '../../model/rows';
import { FIGURES, meanOfSights } from '../../model/sights';
import { tripTitle } from '../../model/survey';
import { isPlaced, looseRootsOf, type Cave } from '../../network/cave';
import { tubesOf } from '../../network/passages';
import { geographicOf, LONG_LAT, utmZoneOf, convergenceDeg } from '../../place/systems';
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

/** A line of a centreline that begins with one of these is a command. */
const COMMANDS =
  'author break calibrate copyright cs data date declination discovery-date discovery-team end.* ' +
  'equate explo-date explo-team extend fix flags grade grid-angle group id infer instrument mark ' +
  'sd station station-names team title units vthreshold walls attr encoding input comment';
const NAMES = {
  format: 'Therion',
  forbidden: /[^\w.-]/g,
  reserved: new RegExp(`^([.-].*|${COMMANDS.replaceAll(' ', '|')})$`),
};
const WAYS = ['left', 'vertical', 'right'];

const quoted = (text: string): string => `"${oneLine(text).replaceAll('"', '""')}"`;
/** A backslash at the end would join the next line to the comment. */
const comment = (text: string): string => `# ${oneLine(text).replace(/\\$/, '\\.')}`;

/** Therion takes two words, or first names and a surname that a slash parts. */
function personOf(name: string): string {
  const words = oneLine(name.replaceAll('/', ' ')).split(' ');
  return quoted(
    words.length > 2 ? `${words.slice(0, -1).join(' ')}/${words.at(-1)}` : words.join(' ') || '_',
  );
}

function stationText(names: NestedNames, name: string, path: string): string {
  const [local, ...surveys] = names.partsOf(name, path).reverse();
  return surveys.length > 0 ? `${local}@${surveys.join('.')}` : local;
}

/** Therion's data cannot hold a PROJ string, so such a grid gives way to longitude and latitude. */
const hasOwnGrid = ({ site }: Cave): boolean => !site.grid?.name.startsWith('+');

/** Once it has a place, Therion takes off the convergence, and works out what declination it lacks. */
function northLines(cave: Cave, { north, trip }: Book): string[] {
  const { grid, centre } = cave.site;
  if (!isPlaced(cave) || !grid || !centre) {
    const degrees = statedTurnDeg(north);
    return [
      degrees === undefined
        ? comment(MAGNETIC_COMMENT)
        : `declination ${fixed(degrees, 3)} degrees`,
    ];
  }
  if (north.source === 'igrf' && !trip.declinationAt) return [];
  const line = `declination ${fixed(north.turnDeg + convergenceDeg(grid, centre), 3)} degrees`;
  return [
    north.source === 'unknown'
      ? `${line}\t${comment('It is unknown. This keeps the bearings as they are.')}`
      : line,
  ];
}

function* tripLines(
  cave: Cave,
  book: Book,
  station: (name: string) => string,
  ways: Map<Row, number>,
): Generator<string> {
  const { trip, index } = book;
  yield* [
    '',
    comment(tripTitle(trip, index)),
    `centreline${trip.name ? ` -title ${quoted(trip.name)}` : ''}`,
  ];
  if (trip.notes) yield* trip.notes.split('\n').map(comment);
  if (trip.date) yield `date ${trip.date.replaceAll('-', '.')}`;
  if (trip.instrument) yield `instrument instruments ${quoted(trip.instrument)}`;
  for (const { person, roles, others } of teamOf(book))
    yield ['team', personOf(person), ...roles, others && comment(others)].join(' ').trim();
  yield* northLines(cave, book);
  yield* calibrationsOf(book.fore).map((each) => `calibrate ${each}`);
  yield* deviationsOf(trip.accuracy, false).map((each) => `sd ${each}`);
  let [order, way] = ['', NaN];
  yield* shotLines(book, {
    comment,
    flags: 'flags',
    shot({ row, fore, back, isPlumb }) {
      // Therion lets no inclination be left out, so the columns are those that the shot has.
      const isLevel = Number.isNaN(meanOfSights({ fore, back }).inclinationDeg);
      const cells = [fore, back].flatMap((polar, side) =>
        FIGURES.flatMap((figure, i) => {
          const name = (side ? 'back' : '') + (i ? QUANTITIES[i] : 'length');
          if (!polar) return [];
          if (!side && isPlumb && i > 0)
            return [[name, i === 1 ? '-' : fore.inclinationDeg > 0 ? 'up' : 'down']];
          if (!side && isLevel && i === 2) return [[name, '0']];
          return Number.isNaN(polar[figure]) ? [] : [[name, figuresOf(polar)[i]]];
        }),
      );
      const [wanted, wantedWay] = [cells.map(([name]) => name).join(' '), ways.get(row) ?? way];
      const before = [
        wanted === order ? '' : `data normal from to ${wanted}`,
        Object.is(wantedWay, way) ? '' : `extend ${WAYS[wantedWay + 1]}`,
      ];
      [order, way] = [wanted, wantedWay];
      const line = [
        station(row.from),
        row.to ? station(row.to) : '-',
        ...cells.map(([, text]) => text),
      ];
      return [...before.filter(Boolean), line.join('\t')];
    },
  });
  yield 'endcentreline';
}

function* contentLines(
  cave: Cave,
  { path, contents }: Branch,
  names: NestedNames,
  ways: Map<Row, number>,
): Generator<string> {
  for (const item of contents) {
    if (!('path' in item))
      yield* tripLines(cave, item, (name) => stationText(names, name, path), ways);
    else {
      yield* [
        '',
        `survey ${names.pathOf(item.path).at(-1)}${item.title ? ` -title ${quoted(item.title)}` : ''}`,
      ];
      yield* contentLines(cave, item, names, ways);
      yield 'endsurvey';
    }
  }
}

function* stationLines(cave: Cave, station: (name: string) => string): Generator<string> {
  const { survey, graph, site, anchors } = cave;
  const grid = isPlaced(cave) ? site.grid : undefined;
  if (grid) yield `cs ${hasOwnGrid(cave) ? grid.name : LONG_LAT}`;
  for (const { fix, at } of anchors.length > 0 ? site.points : []) {
    const place = grid && !hasOwnGrid(cave) ? geographicOf(grid, at) : undefined;
    const figures = place
      ? [place.longitudeDeg, place.latitudeDeg, place.heightM].map(shortest)
      : at.map((each) => fixed(each, 3));
    const errors = fix.deviationsM?.map((each) => shortest(Math.max(each, 0.001))) ?? [];
    yield ['fix', station(fix.station), ...figures, ...errors].join(' ');
  }
  for (const root of looseRootsOf(cave))
    yield comment(`Nothing joins ${station(graph.names[root])} to the rest. Equate or fix it.`);
  for (const equate of equatesOf(cave)) yield `equate ${equate.map(station).join(' ')}`;
  for (const { station: name, comment: text = '', isEntrance } of survey.stationNotes) {
    if (graph.numbers.has(name))
      yield `station ${station(name)} ${quoted(text)}${isEntrance ? ' entrance' : ''}`;
  }
  for (const tube of tubesOf(cave)) {
    yield 'data dimensions station left right up down';
    for (const each of tube) yield [station(each.station), ...sizeTexts(each.passageM)].join('\t');
  }
}

export function* therionLines(cave: Cave, warn: Warn): Generator<string> {
  const names = namesOf(cave, NAMES, warn);
  const root = treeOf(cave, booksOf(cave, { scales: true }), names);
  const ways = waysOf(cave);
  const { centre } = cave.site;
  if (isPlaced(cave) && !hasOwnGrid(cave) && centre)
    warn(
      `Therion's data cannot name this grid. The fixes are in longitude and latitude, so it will draw on ${utmZoneOf(centre)}.`,
    );
  yield* ['encoding utf-8', ...names.changes.map(comment)];
  yield `survey ${names.pathOf(root.path)[0] ?? identifierOf(cave.survey.name)} -title ${quoted(root.title || 'cave')}`;
  yield* contentLines(
    cave,
    root,
    names,
    [...ways.values()].every((way) => way > 0) ? new Map() : ways,
  );
  const lines = [...stationLines(cave, (name) => stationText(names, name, root.path))];
  if (lines.length > 0) yield* ['', 'centreline', ...lines, 'endcentreline'];
  yield 'endsurvey';
}
