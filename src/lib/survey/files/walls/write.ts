import { fixed } from '$lib/text/numbers';
import { tripTitle } from '../../model/survey';
import type { Cave } from '../../network/cave';
import { rowLines, teamOf, tripsOf } from '../common/lines';
import { Names, oneLine, type Warn } from '../common/names';

const NAMES = { format: 'Walls', forbidden: /[ :;,#*<>]/g, longest: 8, reserved: /^-/ };

/** Walls reads a `#S` even in a comment. */
const comment = (text: string): string => `; ${oneLine(text).replace(/#(?=s)/gi, '# ')}`;

export function* wallsLines(cave: Cave, warn: Warn): Generator<string> {
  const names = new Names(cave.graph.names, NAMES, warn);
  yield* [cave.survey.name, ...names.changes].map(comment);
  for (const { trip, index, rows } of tripsOf(cave)) {
    yield* ['', comment(tripTitle(trip, index))];
    if (trip.team) yield comment(`Team: ${teamOf(trip).join(', ')}`);
    if (trip.notes) yield* trip.notes.split('\n').map(comment);
    yield '#Units Reset Meters Order=DAV';
    if (trip.date) yield `#Date ${trip.date}`;
    // After the date, from which Walls may work out a declination of its own.
    yield trip.declinationDeg === undefined
      ? comment('Bearings are magnetic, and nothing corrects them.')
      : `#Units Decl=${fixed(trip.declinationDeg, 3)}`;
    yield* rowLines(rows, trip, { comment, station: (name) => names.of(name), wall: '-' });
  }
}
