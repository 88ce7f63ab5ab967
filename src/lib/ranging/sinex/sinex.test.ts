import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '$lib/text/encoding';
import { corpusBytes, corpusText, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/sinex';
import { mergeSites, stationAt, typedPosition } from '../pass/sites';

const GOOD = decodeText(bytesOf(format.sample().content));

test.skipIf(noCorpus)('places each telescope where an independent program does', () => {
  const files = ['SLRF2014_POS+VEL_2030.0_200428.snx', 'ecc_une.snx'].map((name) =>
    readAs(format, corpusBytes(`ranging/${name}`)),
  );
  expect(
    files.flatMap(({ findings }) => findings.filter(({ severity }) => severity !== 'note')),
  ).toEqual([]);
  const sites = mergeSites(...files.map(({ contents }) => contents));
  for (const target of ['lageos2', 'blits'])
    for (const { pad, start, station_m } of JSON.parse(
      corpusText(`ranging/expected-${target}.json`),
    ))
      expect(stationAt(sites[pad], Date.parse(`${start}Z`) / 1000)).toMatchObject({
        positionM: station_m.map((m) => expect.closeTo(m, 3)),
        doubts: [],
      });
});

test.each([
  ['truncated', GOOD.replace('%ENDSNX', '')],
  ['bad-station', GOOD.replace(/^.*STAY.*\n/m, '')],
  ['no-velocity', GOOD.replace(/^.*VELZ.*\n/m, '')],
  ['bad-line', GOOD.replace(/(STAX.*) m /, '$1 km')],
])('reports %s', (rule, text) => expect(readAs(format, text).rules).toContain(`sinex/${rule}`));

test('a typed place is X, Y and Z or angles and a height, and lies on the ground', () => {
  expect(typedPosition(['0', '90', '100,5'])).toEqual(
    [0, 6_378_237.5, 0].map((m) => expect.closeTo(m, 4)),
  );
  expect(() => typedPosition(['4194.426', '1162.694', '4647.246'])).toThrow(
    'no place on the Earth',
  );
});

test('damage never throws', () => {
  const { stations } = readAs(format, GOOD).summary;
  fc.assert(
    fc.property(damaged(bytesOf([GOOD])), (bytes) => {
      expect(readAs(format, bytes).summary.stations).toBeLessThanOrEqual(2 * stations);
    }),
  );
});

const rowOf = (solution, type, value) =>
  `     1 ${type}   7000  A ${solution} 10:001:00000 ${type[0] === 'S' ? 'm  ' : 'm/y'}  2 ${value} 0.1E-03`;
/** A marker on the equator that moved a metre east in 2015, and a telescope 3 m up and 6.4 mm north. */
const MOVED = `%=SNX 2.02
+SITE/ID
 7000  A 00000M001 L Equator
-SITE/ID
+SOLUTION/ESTIMATE   (two solutions)
${[0, 1].flatMap((east) => [6378137, east, 0].flatMap((m, i) => [rowOf(`000${east + 1}`, `STA${'XYZ'[i]}`, `${m}.0D+00`), rowOf(`000${east + 1}`, `VEL${'XYZ'[i]}`, 0)])).join('\n')}
-SOLUTION/ESTIMATE
+SOLUTION/EPOCHS
 7000  A    1 C 00:000:00000 14:365:86399 10:001:00000
 7000  A    2 C 15:001:00000 00:000:00000 16:001:00000
-SOLUTION/EPOCHS
+SITE/ECCENTRICITY
 7000  A    1 L 00:000:00000 00:000:00000 UNE 3.0E+00 6.4E-03 0.0E+00
-SITE/ECCENTRICITY
%ENDSNX
`;

test('another layout gives the same place, and solutions without dates are doubted', () => {
  const at = (text) => stationAt(readAs(format, text).contents[7000], Date.UTC(2020, 0) / 1000);
  expect(readAs(format, MOVED).rules).toEqual([]);
  expect(at(MOVED)).toMatchObject({
    positionM: [6378140, 1, 0.0064].map((m) => expect.closeTo(m, 4)),
    doubts: [],
  });
  expect(at(MOVED.replace(/^.* C .*\n/gm, '')).doubts.join()).toMatch(/several solutions/);
});
