import { fixed } from '$lib/text/numbers';
import { tripTitle } from '../../model/survey';
import type { Cave } from '../../network/cave';
import { rowLines, teamOf, tripsOf } from '../common/lines';
import { Names, oneLine, type Warn } from '../common/names';
import { identifierOf } from '../survex/write';

/** A line of a centreline that begins with one of these is a command. */
const COMMANDS =
  'author break calibrate copyright cs data date declination discovery-date discovery-team end.* ' +
  'equate explo-date explo-team extend fix flags grade grid-angle group id infer instrument mark ' +
  'sd station station-names team title units vthreshold walls attr encoding input';
const NAMES = {
  format: 'Therion',
  forbidden: /[^\w.-]/g,
  reserved: new RegExp(`^([.-].*|${COMMANDS.replaceAll(' ', '|')})$`),
};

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

export function* therionLines(cave: Cave, warn: Warn): Generator<string> {
  const { survey, graph } = cave;
  const names = new Names(graph.names, NAMES, warn);
  yield* ['encoding utf-8', ...names.changes.map(comment)];
  yield `survey ${identifierOf(survey.name)} -title ${quoted(survey.name || 'cave')}`;
  for (const { trip, index, rows } of tripsOf(cave)) {
    yield* ['', comment(tripTitle(trip, index)), 'centreline'];
    if (trip.notes) yield* trip.notes.split('\n').map(comment);
    if (trip.date) yield `date ${trip.date.replaceAll('-', '.')}`;
    for (const person of teamOf(trip)) yield `team ${personOf(person)}`;
    yield trip.declinationDeg === undefined
      ? comment('Bearings are magnetic, and nothing corrects them.')
      : `declination ${fixed(trip.declinationDeg, 3)} degrees`;
    yield 'data normal from to length compass clino';
    yield* rowLines(rows, trip, {
      comment,
      station: (name) => names.of(name),
      wall: '-',
      role: (role, isOn) => `flags ${isOn ? '' : 'not '}${role}`,
    });
    yield 'endcentreline';
  }
  // Therion places one piece by itself, and refuses any that is not joined to it.
  if (graph.roots.length > 1) {
    const fixes = graph.roots.map((root) => `fix ${names.of(graph.names[root])} 0 0 0`);
    yield* ['', 'centreline', ...fixes, 'endcentreline'];
  }
  yield 'endsurvey';
}
