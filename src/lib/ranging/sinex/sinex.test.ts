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
