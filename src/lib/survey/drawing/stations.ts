// What the map says of one picked station, or of two.
import { fixed } from '$lib/text/numbers';
import { bearingText, plus, polarOf } from '../model/vector';
import { isPlaced, looseRootsOf, type Cave } from '../network/cave';
import { placeText } from '../place/site';
import { geographicOf } from '../place/systems';
import { northOf } from './drawing';

type Fact = [label: string, value: string];

export interface StationReport {
  /** For each name that was asked for, its station if there is one. */
  stations: (number | undefined)[];
  facts: Fact[];
}

/** The whole name that a text stands for. Case and the outer surveys may be left out if one name fits. */
export function nameFor({ graph: { numbers } }: Cave, text: string): string | undefined {
  if (!text || numbers.has(text)) return text || undefined;
  const lower = text.toLowerCase();
  const fitting = [...numbers.keys()].filter((name) =>
    `.${name.toLowerCase()}`.endsWith(`.${lower}`),
  );
  return new Set(fitting.map((name) => numbers.get(name))).size === 1 ? fitting[0] : undefined;
}

function factsOf(cave: Cave, station: number, name: string): Fact[] {
  const { survey, graph, positions, origin, site, anchors } = cave;
  const isLoose = looseRootsOf(cave).includes(graph.rootOf[station]);
  const grid = isPlaced(cave) && !isLoose ? site.grid : undefined;
  const at = isLoose ? positions[station] : plus(origin, positions[station]);
  const frame =
    grid?.name ??
    (anchors.length > 0 && !isLoose ? 'local grid' : `from ${graph.names[graph.rootOf[station]]}`);
  const facts: Fact[] = [
    [`${name}: east, north, up (${frame})`, `${at.map((each) => fixed(each, 2)).join(', ')} m`],
  ];
  const place = grid && geographicOf(grid, at);
  if (place) facts.push(['Latitude, longitude (WGS 84)', placeText(place)]);
  const isIt = (other: string): boolean => graph.numbers.get(other) === station;
  const others = [...new Set(survey.equates.flat())].filter(
    (other) => other !== name && isIt(other),
  );
  if (others.length > 0) facts.push(['Also called', others.slice(0, 8).join(', ')]);
  const notes = survey.stationNotes
    .filter((note) => isIt(note.station))
    .flatMap(({ isEntrance, comment }) => [isEntrance && 'Entrance', comment]);
  const text = [anchors.some(({ to }) => to === station) && 'Fixed', ...notes]
    .filter(Boolean)
    .join(' · ');
  return text ? [...facts, ['Notes', text]] : facts;
}

function gapFacts(cave: Cave, from: number, to: number): Fact[] {
  const [a, b] = [from, to].map((station) => cave.graph.rootOf[station]);
  if (a !== b && looseRootsOf(cave).some((root) => root === a || root === b))
    return [['Distance', 'Unknown: neither legs nor fixes join the two']];
  const gap = plus(cave.positions[to], cave.positions[from], -1);
  const { distanceM, azimuthDeg, inclinationDeg } = polarOf(gap);
  return [
    ['Distance', `${fixed(distanceM, 2)} m`],
    [
      'In plan, and in height',
      `${fixed(Math.hypot(gap[0], gap[1]), 2)} m, ${fixed(Math.abs(gap[2]), 2)} m ${gap[2] < 0 ? 'down' : 'up'}`,
    ],
    [
      `Bearing (${northOf(cave)}), inclination`,
      `${bearingText(azimuthDeg, 1)}°, ${fixed(inclinationDeg, 1)}°`,
    ],
  ];
}

export function stationReport(cave: Cave, texts: readonly string[]): StationReport {
  const names = texts.map((text) => nameFor(cave, text.trim()));
  const stations = names.map((name) => (name ? cave.graph.numbers.get(name) : undefined));
  const [from, to] = stations;
  const facts = stations.flatMap((station, i): Fact[] => {
    if (station !== undefined) return factsOf(cave, station, names[i] ?? '');
    return texts[i].trim()
      ? [[texts[i], 'No station has this name, or several surveys have one']]
      : [];
  });
  return {
    stations,
    facts: from === undefined || to === undefined ? facts : [...gapFacts(cave, from, to), ...facts],
  };
}
