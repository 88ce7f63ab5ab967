import { describe, expect, test } from 'vitest';
import { decodeText, encodeText } from '$lib/text/encoding';
import { convert, inspect } from '../../../library';
import { corpusBytes, corpusText, noCorpus } from '../../../../tests/rigs/corpus';
import { mappingAt, zenithDelayM } from './refraction';

test('refraction gives the test values of the IERS', () => {
  const place = { latitudeDeg: 30.67166667, longitudeDeg: 0, heightM: 2010.344 };
  const { dry, wet } = zenithDelayM(place, 532, 798.4188, 14.322);
  expect(dry).toBeCloseTo(1.932992, 5);
  expect(wet).toBeCloseTo(0.00223375, 8);
  expect(mappingAt({ ...place, heightM: 2075 }, 300.15)(15)).toBeCloseTo(3.8002, 4);
});

describe.skipIf(noCorpus)('real passes', () => {
  const SITES = ['ranging/SLRF2014_POS+VEL_2030.0_200428.snx', 'ranging/ecc_une.snx'];
  const LAGEOS = ['crd/lageos2_20160214.npt', 'ranging/lageos2_cpf_160213_5441.sgf'];
  const BLITS = ['crd/blits_201206.frd', 'ranging/blits_cpf_120626_6801.hts'];
  const given = (names) => names.map((name) => ({ name, bytes: corpusBytes(name) }));

  async function rowsOf(files, options?) {
    const { bytes } = await convert(files, 'csv', { options });
    const [names, ...rows] = decodeText(bytes)
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
  }

  const ofResiduals = async (files) =>
    (await inspect(files))[0].findings.filter(({ rule }) => /misses|residuals/.test(rule));

  test.each([
    ['lageos2', LAGEOS],
    ['blits', BLITS],
  ])('%s is within 5 mm of an independent program', async (target, names) => {
    const rows = await rowsOf(given([...names, ...SITES]));
    for (const pass of JSON.parse(corpusText(`ranging/expected-${target}.json`))) {
      const first = rows.find((row) => Math.abs(row.seconds_of_day - pass.first.sod) < 1e-6);
      const misses = [
        first.geometric_m - pass.first.geometric_m,
        first.refraction_m - pass.first.refraction_m,
        first.o_minus_c_m - pass.first.o_c_m,
        first.range_bias_m - pass.range_bias_m,
      ];
      expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.005);
      expect(Number(first.time_bias_ms)).toBeCloseTo(pass.time_bias_ms, 2);
    }
    // One pass of LAGEOS-2 runs past the end of its prediction.
    const findings = await ofResiduals(given([...names, ...SITES]));
    expect(findings.filter(({ message }) => !message.includes('for 2 ranges'))).toEqual([]);
  });

  test('a typed station takes the place of SINEX', async () => {
    const [{ pad, station_m, first }] = JSON.parse(corpusText('ranging/expected-lageos2.json'));
    const [row] = await rowsOf(given(LAGEOS), { station: `${pad}=${station_m.join()}` });
    expect(Number(row.o_minus_c_m)).toBeCloseTo(first.o_c_m, 3);
  });

  test('a clock that is a second off, and a missing eccentricity, are findings', async () => {
    const late = corpusText(LAGEOS[0]).replace(/^11 +(\d+)/gm, (_, s) => `11 ${Number(s) + 1}`);
    const files = [{ name: 'late.npt', bytes: encodeText(late) }, ...given([LAGEOS[1], ...SITES])];
    expect((await ofResiduals(files))[0]).toMatchObject({
      rule: 'crd/misses-prediction',
      message: expect.stringMatching(/time bias of -(999|1000)\./),
    });
    expect((await ofResiduals(given([...LAGEOS, SITES[0]])))[0].message).toContain('eccentricity');
  });
});
