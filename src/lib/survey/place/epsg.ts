// Coordinate systems by their EPSG code, as PROJ strings.
import { COMPOUNDS, DATUMS, GRIDS } from './epsg-table';

let definitions: Map<number, string> | undefined;

const wordsOf = (table: string): string[][] => table.split('\n').map((line) => line.split(' '));

function allDefinitions(): Map<number, string> {
  if (definitions) return definitions;
  const datums = new Map(wordsOf(DATUMS).map(([code, ...rest]) => [code, rest.join(' ')]));
  definitions = new Map([...datums].map(([code, datum]) => [+code, `+proj=longlat ${datum}`]));
  for (const [code, count, datum, ...rest] of wordsOf(GRIDS)) {
    for (let i = 0; i < +count; i++) {
      const projection = rest.join(' ').replace(/(?<=zone=)\d+/, (zone) => String(+zone + i));
      definitions.set(+code + i, `+proj=${projection} ${datums.get(datum)}`);
    }
  }
  for (const [code, flat] of wordsOf(COMPOUNDS)) {
    const definition = definitions.get(+flat);
    if (definition) definitions.set(+code, definition);
  }
  return definitions;
}

export const definitionOfEpsg = (code: number): string | undefined => allDefinitions().get(code);

/** The names that Compass and Walls give to datums, without case, spaces and punctuation. */
const NAMED_DATUMS: [name: RegExp, code: number][] = [
  [/^wgs(19)?84$/, 4326],
  [/^wgs(19)?72$/, 4322],
  [/^(northamerican1983|nad83)$/, 4269],
  [/^(northamerican1927|nad27(conus)?)$/, 4267],
  [/^(european1950|ed50)$/, 4230],
  [/^european1979$/, 4668],
  [/^adindan$/, 4201],
  [/^arc1950$/, 4209],
  [/^arc1960$/, 4210],
  [/^australian(geod)?(19)?66$/, 4202],
  [/^australian(geod)?(19)?84$/, 4203],
  [/^cape$/, 4222],
  [/^geodetic(1949|datum49)$/, 4272],
  [/^hutzushan$/, 4236],
  [/^(ordnancesurvey1936|ordsrvygrtbritn)$/, 4277],
  [/^(southamerican(19)?69)$/, 4618],
  [/^tokyo$/, 4301],
];

/** A UTM zone on a named datum, and longitude and latitude on the same. Southern zones are negative. */
export function systemsOnDatum(
  datum: string,
  zone: number,
): { grid: string; geographic: string } | undefined {
  const key = datum.toLowerCase().replace(/[^a-z\d]/g, '');
  const code = NAMED_DATUMS.find(([name]) => name.test(key))?.[1];
  const size = Math.abs(zone);
  if (!code || !Number.isInteger(zone) || size < 1 || size > 60) return undefined;
  if (code === 4326) return { grid: `UTM${size}${zone < 0 ? 'S' : 'N'}`, geographic: 'long-lat' };
  const grid = definitionOfEpsg(code)?.replace(
    'longlat',
    `utm +zone=${size}${zone < 0 ? ' +south' : ''}`,
  );
  // Many datums have the same figures as NAD83, so its zones are not looked for by those.
  const isNad83 = code === 4269;
  const listed = isNad83
    ? zone >= 1 && zone <= 23 && 26900 + zone
    : [...allDefinitions()].find(([, each]) => each === grid)?.[0];
  return grid ? { grid: listed ? `EPSG:${listed}` : grid, geographic: `EPSG:${code}` } : undefined;
}
