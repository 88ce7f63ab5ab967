// KML for Google Earth and GIS programs. Lines lie on the ground, since those under it cannot be seen.
import { fixed } from '$lib/text/numbers';
import { tripTitle } from '../../model/survey';
import { plus } from '../../model/vector';
import { isPlaced, looseRootsOf, type Cave } from '../../network/cave';
import type { Leg } from '../../network/graph';
import { geographicOf } from '../../place/systems';
import { inXml, type Warn } from '../common/names';

/** As KML has colours: opacity, blue, green, red. */
const STYLES = { cave: 'ff1f3cff', surface: 'ff00e5ff' };

/** Legs that follow on from one another, as lists of stations. */
function runsOf(legs: readonly Leg[]): number[][] {
  const runs: number[][] = [];
  for (const { from, to } of legs) {
    if (runs.at(-1)?.at(-1) === from) runs.at(-1)?.push(to);
    else runs.push([from, to]);
  }
  return runs;
}

export function kmlLines(cave: Cave, warn: Warn): string[] {
  const { survey, graph, site, positions, origin } = cave;
  const { grid } = site;
  if (!grid || !isPlaced(cave))
    throw new Error(
      'The survey has no place on Earth. Fix a station in latitude and longitude, UTM or another known system.',
    );
  const loose = new Set(looseRootsOf(cave));
  if (loose.size > 0) warn('The pieces that are joined to no fixed station are left out.');
  function coordinates(station: number): string {
    const place = grid && geographicOf(grid, plus(origin, positions[station]));
    if (!place) throw new Error(`The station ${graph.names[station]} lies off the grid.`);
    return `${fixed(place.longitudeDeg, 8)},${fixed(place.latitudeDeg, 8)},${fixed(place.heightM, 2)}`;
  }
  const groups = new Map<string, Leg[]>();
  for (const leg of graph.legs) {
    const { role } = leg.row.notes;
    if (role === 'splay' || loose.has(graph.rootOf[leg.from])) continue;
    const key = `${role === 'surface' ? 'surface' : 'cave'} ${leg.row.trip}`;
    if (!groups.get(key)?.push(leg)) groups.set(key, [leg]);
  }
  const lines = [...groups].flatMap(([key, legs]) => {
    const [style, index] = key.split(' ');
    const trip = survey.trips[+index];
    return [
      `<Placemark><name>${inXml(tripTitle(trip, +index))}</name><styleUrl>#${style}</styleUrl><MultiGeometry>`,
      ...runsOf(legs).map(
        (run) =>
          `<LineString><tessellate>1</tessellate><coordinates>${run.map(coordinates).join(' ')}</coordinates></LineString>`,
      ),
      '</MultiGeometry></Placemark>',
    ];
  });
  const marked = [...survey.stationNotes.filter(({ isEntrance }) => isEntrance), ...survey.fixes];
  const points = [...new Set(marked.map(({ station }) => station))].flatMap((name) => {
    const station = graph.numbers.get(name);
    if (station === undefined || loose.has(graph.rootOf[station])) return [];
    return `<Placemark><name>${inXml(name)}</name><Point><coordinates>${coordinates(station)}</coordinates></Point></Placemark>`;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${inXml(survey.name)}</name>`,
    ...Object.entries(STYLES).map(
      ([id, colour]) =>
        `<Style id="${id}"><LineStyle><color>${colour}</color><width>2</width></LineStyle></Style>`,
    ),
    ...['<Folder><name>Legs</name>', ...lines, '</Folder>'],
    ...['<Folder><name>Entrances and fixed stations</name>', ...points, '</Folder>'],
    '</Document></kml>',
  ];
}
