import { fixed } from '$lib/text/numbers';
import { NO_CORRECTIONS, NOT_READ } from '../../model/sights';
import type { Passage } from '../../model/survey';
import { isPlaced, type Cave } from '../../network/cave';
import { booksOf, isLive, sizesByRow, statedTurnDeg, type Book } from '../common/books';
import {
  figuresOf,
  leftOutText,
  MAGNETIC_COMMENT,
  oneNameOf,
  rawLinesOf,
  remarkOf,
  shortest,
  sizeTexts,
} from '../common/lines';
import { NestedNames, oneLine, warnOfChanges, type Warn } from '../common/names';
import { SYSTEM_COMMENT, TEAM_COMMENT, TRIP_COMMENT } from './read';

const NAMES = { format: 'Walls', forbidden: /[ :;,#*<>()/\\]/g, longest: 8, reserved: /^-/ };
/** All that the shots rely on. A reset would undo the prefix that a project gives the file. */
const UNITS = '#Units Save CT Meters Order=DAV A=D V=D AB=D VB=D TypeAB=N TypeVB=N LRUD=F';
/** The flags of Compass, which Walls keeps as segments. */
const SEGMENTS = { duplicate: 'L', surface: 'PL', splay: 'S' };

/** Walls reads a `#S` even in a comment. */
const comment = (text: string): string => `; ${oneLine(text).replace(/#(?=s)/gi, '# ')}`;
const sizes = (passageM: Passage): string => `<${sizeTexts(passageM, '--').join(',')}>`;

function* headLines({ trip, index, north, fore, back, shots }: Book): Generator<string> {
  yield* ['', comment(TRIP_COMMENT + (trip.name || `Trip ${index + 1}`))];
  if (trip.team) yield comment(TEAM_COMMENT + trip.team);
  if (trip.instrument) yield comment(`Instrument: ${trip.instrument}`);
  if (trip.notes) yield* trip.notes.split('\n').map((line) => comment(`- ${line}`));
  yield UNITS;
  const { distanceM, azimuthDeg, inclinationDeg } = fore.corrections;
  const behind = shots.some((shot) => shot.back) ? back.corrections : NO_CORRECTIONS;
  const corrections = {
    IncD: distanceM,
    IncA: azimuthDeg,
    IncV: inclinationDeg,
    IncAB: behind.azimuthDeg,
    IncVB: behind.inclinationDeg,
  };
  const stated = Object.entries(corrections).flatMap(([name, value]) =>
    value ? `${name}=${shortest(value)}` : [],
  );
  if (stated.length > 0) yield `#Units ${stated.join(' ')}`;
  if (trip.date) yield `#Date ${trip.date}`;
  // After the date, from which Walls may work out a declination of its own.
  const degrees = statedTurnDeg(north);
  if (degrees === undefined) yield comment(MAGNETIC_COMMENT);
  else if (degrees === north.declinationDeg) yield `#Units Decl=${fixed(degrees, 3)}`;
  else
    yield `#Units Decl=${fixed(north.declinationDeg ?? 0, 3)} Grid=${fixed(north.convergenceDeg, 3)}`;
}

export function* wallsLines(cave: Cave, warn: Warn): Generator<string> {
  const { survey, graph, site, anchors } = cave;
  const oneName = oneNameOf(cave);
  const names = new NestedNames(survey.sections, graph.names, NAMES);
  warnOfChanges(names.changes, NAMES, warn);
  function station(name: string, prefix = ''): string {
    const parts = names.partsOf(oneName(name));
    const [local, own] = [parts.pop(), parts.join('.')];
    return own === prefix ? (local ?? name) : `${own}:${local}`;
  }
  yield* [`Cave: ${survey.name}`, ...names.changes].map(comment);
  if (isPlaced(cave)) yield comment(SYSTEM_COMMENT + site.grid?.name);
  if (anchors.length > 0) yield '#Units Meters Order=ENU';
  for (const { fix, at } of site.points.filter((point) => graph.numbers.has(point.fix.station))) {
    const [east = 0, north = 0, up] = fix.deviationsM ?? [];
    const errors =
      up === undefined ? '' : `\t(R${fixed(Math.hypot(east, north), 3)},R${fixed(up, 3)})`;
    yield `#Fix ${station(fix.station)}\t${at.map((each) => fixed(each, 3)).join('\t')}${errors}`;
  }
  const { at, after } = sizesByRow(cave);
  for (const book of booksOf(cave, { backCalibration: true })) {
    const prefix = names.pathOf(book.trip.section ?? '').join('.');
    yield* headLines(book);
    if (prefix) yield `#Prefix ${prefix}`;
    for (const shot of book.shots) {
      const { row, fore, back = NOT_READ } = shot;
      const [own, next, remark] = [at.get(row), after.get(row), remarkOf(row)];
      if (isLive(row)) {
        const [ahead, behind] = [fore, back].map((polar) => figuresOf(polar, '--'));
        const ends = [station(row.from, prefix), row.to ? station(row.to, prefix) : '-'];
        const figures = ahead.map((text, i) =>
          behind[i] === '--' ? text : `${text}/${behind[i]}`,
        );
        const segment = row.kind === 'leg' && row.notes.role && `#S /${SEGMENTS[row.notes.role]}`;
        yield [...ends, ...figures, own && sizes(own), segment, remark && comment(remark)]
          .filter(Boolean)
          .join('\t');
      } else if (own && !row.isExcluded && graph.numbers.has(row.from))
        yield [station(row.from, prefix), sizes(own), remark && comment(remark)]
          .filter(Boolean)
          .join('\t');
      else yield comment(leftOutText(row));
      for (const text of rawLinesOf(shot, book.trip)) yield `\t${comment(text)}`;
      if (next) yield `${station(row.to, prefix)}\t${sizes(next)}`;
    }
    yield '#Units Restore';
  }
  for (const note of survey.stationNotes.filter((each) => graph.numbers.has(each.station))) {
    if (note.isEntrance) yield `#Flag ${station(note.station)} /Entrance`;
    if (note.comment)
      yield `#Note ${station(note.station)} ${oneLine(note.comment).replace(/[;#]/g, ' ')}`;
  }
}
