// Published caves, against the figures of Survex and Therion.
import { describe, expect, test } from 'vitest';
import { inMemory } from '$lib/inspection/given-file';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { compiled, exported, gapOf, opened, placesOf, read } from '../../../../tests/rigs/caves';
import { corpusBytes, corpusPath, corpusText, noCorpus } from '../../../../tests/rigs/corpus';
import { lacks } from '../../../../tests/rigs/tools';
import { caveOf } from '../network/cave';

const tableOf = (name) =>
  corpusText(`caves/${name}`)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));

function open(name) {
  const folder = path.dirname(name);
  const others =
    folder === '.'
      ? []
      : readdirSync(corpusPath(`caves/${folder}`), { recursive: true }).filter((each) =>
          /\.\w+$/.test(each),
        );
  const names = new Set([name, ...others.map((each) => `${folder}/${each}`)]);
  return opened(
    [...names].map((each) => inMemory({ name: each, bytes: corpusBytes(`caves/${each}`) })),
  );
}

/** The lists have other signs between the parts of a name, and some leave out the survey. */
function worstGap(cave, theirs) {
  const key = (name) => `.${name.toLowerCase().replace(/[:_]/g, '.')}`;
  const ours = [...placesOf(cave)].map(([name, at]) => [key(name), at]);
  const find = (name) =>
    ours.find(([each]) => each === key(name)) ??
    ours.find(([each]) => each.endsWith(key(name)) || key(name).endsWith(each));
  const gaps = theirs.map(([name, at]) => find(name)[1].map((each, axis) => each - at[axis]));
  const shift = [0, 1, 2].map((axis) =>
    cave.site.grid ? 0 : gaps.reduce((sum, gap) => sum + gap[axis] / gaps.length, 0),
  );
  return Math.max(...gaps.map((gap) => gapOf(gap, shift)));
}

/** The same cave with each trip turned by a plain figure. */
const turned = (cave, degreesOf, more = {}) =>
  caveOf({
    ...cave.survey,
    trips: cave.survey.trips.map((trip, i) => ({
      ...trip,
      declinationDeg: degreesOf(cave.norths[i]),
      declinationAt: undefined,
      isOnGrid: true,
    })),
    ...more,
  });

describe.skipIf(noCorpus).each(noCorpus ? [['caves/*']] : tableOf('expected.tsv'))(
  '%s',
  (name, ...figures) => {
    test('has the expected figures and positions', async () => {
      const { summary, cave, findings } = await open(name);
      expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
      // The list for Belladonna comes from an export that has rounded each leg.
      Object.values(summary).forEach(
        (ours, i) => figures[i] && expect(Math.abs(ours - figures[i])).toBeLessThan(0.011),
      );
      if (name === 'A.dat') return;
      const listed = tableOf(`positions/${path.basename(name)}.tsv`).map(([station, ...at]) => [
        station,
        at.map(Number),
      ]);
      // Under EPSG:7405, a grid with heights, cavern 1.4.4 leaves out the convergence of -0.033°.
      const compared = name.includes('DowProv')
        ? turned(cave, (north) => north.declinationDeg ?? 0)
        : cave;
      expect(worstGap(compared, listed)).toBeLessThan(0.05);
    });

    test.each(['svx', 'th', 'dat', 'srv', 'csv'])('reads back from .%s', async (extension) => {
      const { summary, cave } = await open(name);
      const back = await read({ [`out.${extension}`]: exported(cave, extension).text });
      expect(back.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
      // Only a Walls file leaves its loose piece out of the length.
      const lengthM = summary.lengthM + (name === 'LTPWG.SRV' ? 2 : 0);
      expect(back.summary).toEqual({
        ...summary,
        lengthM: expect.closeTo(lengthM, 1.5),
        depthM: expect.closeTo(summary.depthM, 1.5),
      });
      expect(back.cave.site.grid?.name).toBe(cave.site.grid?.name);
    });
  },
);

test.skipIf(noCorpus || lacks('cavern', 'dump3d', 'therion')).each([
  ['DowProv/DowProv.svx', 'svx'],
  ['DowProv/DowProv.svx', 'th'],
  ['fulfords/FULFORDS.MAK', 'th'],
  ['karstcompat.dat', 'svx'],
  ['karstcompat.dat', 'th'],
  ['CeiledUp.top', 'th'],
  ['g1.th', 'svx'],
])('%s compiles from our .%s', async (name, extension) => {
  const { cave } = await open(name);
  // For these datums Therion would fetch grids of shifts, so the fixes go on a local grid.
  const fixes = cave.site.points.map(({ fix, at }) => ({ ...fix, at, system: '' }));
  const local = turned(
    cave,
    ({ turnDeg }) => turnDeg,
    extension === 'th' && { fixes, grid: undefined },
  );
  const theirs = compiled({ [`out.${extension}`]: exported(local, extension).text });
  expect(worstGap(cave, [...theirs])).toBeLessThan(0.05);
});
