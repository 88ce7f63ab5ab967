import { expect, test } from 'vitest';
import { noiseFrom, randomFrom } from '$lib/maths/random';
import { decodeText, encodeText } from '$lib/text/encoding';
import { convert } from '../../../library';
import { simulatedPass } from '../../../../tests/rigs/passes';
import { corpusBytes, corpusText, noCorpus } from '../../../../tests/rigs/corpus';
import { CLEAN_V1, CLEAN_V2 } from '../../../../tests/rigs/crd';
import { readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/crd';
import { formNormalPoints } from './form';
import { normalPointsAsCrd } from './write';

const pointsIn = (text) =>
  text
    .split('\n')
    .filter((line) => line.startsWith('11 '))
    .map((line) => line.split(/ +/).map(Number));

function written(input, version, options?) {
  const warnings = [];
  const text = normalPointsAsCrd(
    [readAs(format, input).contents],
    version,
    (each) => warnings.push(each),
    options,
  );
  return {
    text,
    warnings,
    errors: readAs(format, text).findings.filter(({ severity }) => severity === 'error'),
  };
}

test.skipIf(noCorpus).each([1, 2])(
  "gives the station's own LAGEOS-1 points, as version %i",
  (version) => {
    const { text, errors, warnings } = written(
      corpusBytes('crd/7080_lageos1_crd_20071202_16_00.frd'),
      version,
    );
    const [ours, theirs] = [text, corpusText('crd/7080_lageos1_crd_20071202_16_00.npt')].map(
      pointsIn,
    );
    expect([errors, warnings]).toEqual([[], []]);
    expect(ours.map((point) => point[6])).toEqual(theirs.map((point) => point[6]));
    const atEqualEpochs = ours.flatMap((point, i) =>
      Math.abs(point[1] - theirs[i][1]) < 1e-9 ? [point[2] - theirs[i][2]] : [],
    );
    // The other bin has two shots, equally near its middle.
    expect(atEqualEpochs).toHaveLength(7);
    expect(Math.max(...atEqualEpochs.map(Math.abs))).toBeLessThan(20e-12);
  },
);

test.skipIf(noCorpus)(
  "drops the echo that a station flagged as data, and gives the station's points",
  () => {
    const name = 'ranging/s25y18d052t0159_5986';
    const { text, warnings } = written(corpusBytes(`${name}.frd`), 1);
    const [ours, theirs] = [text, corpusText(`${name}.npt`)].map(pointsIn);
    expect([warnings, ours.length]).toEqual([[], 18]);
    expect(ours.reduce((sum, point) => sum + point[6], 0)).toBe(719);
    const misses = ours.flatMap((point, i) =>
      Math.abs(point[1] - theirs[i][1]) < 1e-6 ? [Math.abs(point[2] - theirs[i][2])] : [],
    );
    expect(misses.length).toBeGreaterThanOrEqual(12);
    expect(Math.max(...misses)).toBeLessThan(60e-12);
  },
);

test.skipIf(noCorpus)('a lunar session gives one point, of the shots that its station used', () => {
  const ours = pointsIn(written(corpusBytes('ranging/apollo15_202511.fr2'), 2).text);
  const sessions = corpusText('ranging/apollo15_202511.np2').split(/^h1/im);
  const theirs = pointsIn(sessions.filter((text) => /^h2 .* 7941 /im.test(text)).join(''));
  expect(ours).toHaveLength(theirs.length);
  ours.forEach((point, i) => expect(Math.abs(point[1] - theirs[i][1])).toBeLessThan(300));
});

// A straight fly-by, 6000 km away at 5 km/s, over a midnight with a leap second.
const trueFlightS = (elapsedS) => (2 * Math.hypot(6e6, 5000 * (elapsedS - 300))) / 299_792_458;
const elapsedAt = (secondsOfDay) => secondsOfDay + (secondsOfDay < 1000 ? 86_401 : 0) - 86_100;

function unfilteredPass() {
  const random = randomFrom(7);
  const shots = Array.from({ length: 6000 }, (_, i) => {
    const secondsOfDay = (86_100 + i / 10) % 86_401;
    const isRed = i % 2 === 1;
    const errorS = random() < 0.1 ? (random() - 0.5) * 5e-9 : noiseFrom(random) * 50e-12;
    const flightS = trueFlightS(i / 10) + errorS - (isRed ? 1e-9 : 0);
    return `10 ${secondsOfDay.toFixed(1)} ${flightS.toFixed(12)} ${isRed ? 'red' : 'std'} 2 0 0 0 -1\n`;
  });
  return CLEAN_V1.replace(/2021 {2}1 26.{29}/, '2016 12 31 23 55  0 2017  1  1  0  5  0')
    .replace(/C0.*\n/, '$&C0 0 1064.000 red\n')
    .replace(/^10 .*\n10 .*\n/m, shots.join(''));
}

test('finds the true range under noise, for each colour, across a leap second', () => {
  const { contents } = readAs(format, unfilteredPass());
  const formed = formNormalPoints(contents, contents.passes[0], { fewestShots: 50 });
  expect(formed.map(({ points }) => points.length)).toEqual([6, 6]);
  formed.forEach(({ points, trend }, colour) => {
    expect(trend.rmsPs).toBeGreaterThan(40);
    expect(trend.rmsPs).toBeLessThan(55);
    for (const { line, flightS } of points) {
      const epoch = Number(contents.lines.at(line).split(' ')[1]);
      expect(Math.abs(flightS + colour * 1e-9 - trueFlightS(elapsedAt(epoch)))).toBeLessThan(
        12e-12,
      );
    }
  });
});

test('tighter clipping keeps fewer shots', () => {
  const kept = (clipSigmas) =>
    pointsIn(written(unfilteredPass(), 2, { clipSigmas }).text).reduce(
      (sum, point) => sum + point[6],
      0,
    );
  expect(kept(2)).toBeLessThan(kept(3));
});

test.each([1, 2])(
  'says when there are too few shots, and still writes valid version %i',
  (version) => {
    const { warnings, errors } = written(CLEAN_V2, version);
    expect([warnings, errors]).toEqual([[expect.stringContaining('Too few shots')], []]);
  },
);

test('clipping, bins and filtering are options of a conversion', async () => {
  const { text } = simulatedPass({ shots: 2000, noise: 0, flagOf: () => 2 });
  const halfMarked = text.replace(/^(10 36[0-2].* std 2) 2/gm, '$1 1');
  const shotsOf = async (options) => {
    const { bytes } = await convert([{ name: 'a.fr2', bytes: encodeText(halfMarked) }], 'np2', {
      options,
    });
    return pointsIn(decodeText(bytes)).map((point) => point[6]);
  };
  // 520 s of even shots, of which the first 300 s are marked as noise.
  expect(await shotsOf({ bin: 100 })).toEqual([385, 385, 77].map((n) => expect.closeTo(n, -0.6)));
  expect(await shotsOf({ bin: 100, 'min-shots': 100 })).toHaveLength(2);
  expect(await shotsOf({ bin: 100, filter: 'ignore' })).toHaveLength(6);
  expect((await shotsOf({ bin: 100, clip: 2 }))[0]).toBeLessThan(370);
  await expect(shotsOf({ clip: 'wide' })).rejects.toThrow('--clip');
});

test('refuses a file without full-rate data', () => {
  expect(() => written(CLEAN_V2.replace(/^10 .*\n/m, ''), 2)).toThrow(/no full-rate/);
});
