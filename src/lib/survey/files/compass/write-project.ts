// Compass .mak: the fixes and the coordinate system, which a .dat has no place for.
import { fixed } from '$lib/text/numbers';
import { isPlaced, type Cave } from '../../network/cave';
import { systemsOnDatum } from '../../place/epsg';
import type { System } from '../../place/systems';
import type { Warn } from '../common/names';
import { fileNameOf } from '../common/targets';
import { namesOf } from './write';

const WGS84 = 'WGS 1984';
const DATUMS = [
  'North American 1983',
  'North American 1927',
  'European 1950',
  'Australian 1966',
  'Australian 1984',
  'South American 1969',
];
/** Declinations as entered and no convergence, since the .dat has allowed for it. All flags count. */
const SETTINGS = '!GEvotSCXPL;';

/** Compass knows only UTM, with southern zones negative. */
function zoneOf({ name, definition }: System): { zone: number; datum: string } | undefined {
  const size = Number(/\+proj=utm \+zone=(\d+)/.exec(definition)?.[1]);
  const zone = definition.includes('+south') ? -size : size;
  const isLikeWgs84 = /\+ellps=(WGS84|GRS80) \+towgs84=0,0,0(?!,)|\+datum=WGS84/.test(definition);
  const datum =
    DATUMS.find((each) => systemsOnDatum(each, zone)?.grid === name) ?? (isLikeWgs84 && WGS84);
  return zone && datum ? { zone, datum } : undefined;
}

/** @param stem the name of the .dat, without its ending. Without it, as the page names its files. */
export function* compassProjectLines(cave: Cave, warn: Warn, stem?: string): Generator<string> {
  const { survey, graph, site, anchors, norths } = cave;
  const file = stem ? `${stem}.dat` : fileNameOf(survey.name, 'dat');
  const { nameOf } = namesOf(cave);
  const points = site.points.filter(({ fix }) => graph.numbers.has(fix.station));
  const unfit = [file, ...points.map(({ fix }) => nameOf(fix.station))].find((name) =>
    /[,;/[\]\p{Cc}]/u.test(name),
  );
  if (unfit) throw new Error(`A Compass project cannot hold the name "${unfit}". Change it.`);
  warn(`The project holds no shots. Export them too, as ${file} in the same folder.`);
  if (anchors.some(({ fix }) => fix?.deviationsM))
    warn('Compass takes every fix as exact, so their accuracy is left out.');

  const figuresOf = (at: readonly number[]): string => at.map((each) => fixed(each, 3)).join();
  const grid = isPlaced(cave) ? site.grid : undefined;
  const utm = grid && zoneOf(grid);
  if (utm) {
    yield `@${figuresOf(points[0].at)},${utm.zone},${fixed(norths[0].convergenceDeg, 3)};`;
    yield `&${utm.datum};`;
  } else if (grid)
    warn(`Compass knows only UTM. The fixes are in ${grid.name}, and it will take them as local.`);
  yield SETTINGS;
  if (utm) yield* [`$${utm.zone};`, `&${utm.datum};`];
  const links = points.map(({ fix, at }) => ` ${nameOf(fix.station)}[m,${figuresOf(at)}]`);
  yield* [`#${file}`, ...links].map((line, i) => line + (i < links.length ? ',' : ';'));
}
