import { fixed } from '$lib/text/numbers';
import { tripTitle } from '../../model/survey';
import type { Cave } from '../../network/cave';
import { rowLines, teamOf, tripsOf } from '../common/lines';
import { inAscii, Names, oneLine, type Warn } from '../common/names';

const NAMES = { format: 'Survex', forbidden: /[^\w-]/g, reserved: /^-/ };

export const identifierOf = (name: string): string => inAscii(name).replace(/\W+/g, '_') || 'cave';
const quoted = (text: string): string => `"${oneLine(text).replaceAll('"', "'")}"`;
const comment = (text: string): string => `; ${oneLine(text)}`;

export function* survexLines(cave: Cave, warn: Warn): Generator<string> {
  const { survey, graph } = cave;
  const names = new Names(graph.names, NAMES, warn);
  yield* names.changes.map(comment);
  yield `*begin ${identifierOf(survey.name)}`;
  yield `*title ${quoted(survey.name || 'cave')}`;
  // Otherwise stations a1 and A1 would become one.
  yield '*case preserve';
  for (const root of graph.roots) yield `*fix ${names.of(graph.names[root])} 0 0 0`;
  for (const { trip, index, rows } of tripsOf(cave)) {
    yield* ['', comment(tripTitle(trip, index)), '*begin'];
    if (trip.notes) yield* trip.notes.split('\n').map(comment);
    if (trip.date) yield `*date ${trip.date.replaceAll('-', '.')}`;
    for (const person of teamOf(trip)) yield `*team ${quoted(person)}`;
    yield trip.declinationDeg === undefined
      ? comment('Bearings are magnetic, and nothing corrects them.')
      : `*declination ${fixed(trip.declinationDeg, 3)} degrees`;
    yield '*data normal from to tape compass clino';
    yield* rowLines(rows, trip, {
      comment,
      station: (name) => names.of(name),
      wall: '..',
      role: (role, isOn) => `*flags ${isOn ? '' : 'not '}${role}`,
    });
    yield '*end';
  }
  yield `*end ${identifierOf(survey.name)}`;
}
