import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { readAs } from '../../../../tests/rigs/reading';
import { playbackOf, pointsFrom, readPackets, streamed } from '../../../../tests/rigs/show';
import { pointsOf } from '../idn/chunk';
import { format } from '../inspect/ilda';
import { decodeAll } from '../ilda/read';
import { loadSource } from '../sources/load';
import { BeamGuard } from './beam-load';
import { BLANKED, framesOf, lightOf } from './points';
import { checkScanner, guardedFrames } from './scanner-check';

const fixture = (name) => readFileSync(`tests/fixtures/show/${name}.ild`);
const sourceOf = (name) =>
  loadSource({ kind: 'file', values: {}, file: { name, bytes: fixture(name) } });
const isWarnedOf = (points) =>
  checkScanner([{ points, at: 0, pointsPerS: 30_000 }], { ratedPointsPerS: 30_000 }).problems.some(
    ({ kind }) => kind === 'still',
  );

/** The share of the samples, after the first tenth of a second, that are brightly lit. */
function litShare(playback) {
  const { chunks } = readPackets(streamed(playback, 500_000));
  const colours = chunks.flatMap((chunk) =>
    chunk.timeUs < 1e5 ? [] : [...pointsOf(chunk).colour],
  );
  return colours.filter((colour) => lightOf(colour) & 0x808080).length / colours.length;
}

test.each(['one-spot', 'one-spot-animated', 'one-spot-plus-one-dim-point', 'two-spots-0.6pc'])(
  '%s is blanked in both modes, and the scanner check says so',
  async (name) => {
    const source = await sourceOf(name);
    expect(['wave', 'frame'].map((mode) => litShare(playbackOf(source, { mode })))).toEqual([0, 0]);
    expect(isWarnedOf(source.frames({}, 1)[0])).toBe(true);
  },
);

test('a fan of eight beams passes whole, and a shape of size 1 % does not', async () => {
  const fan = await sourceOf('beam-fan-8');
  const [frame] = fan.frames({}, 1);
  expect(isWarnedOf(frame)).toBe(false);
  for (const mode of ['wave', 'frame'])
    expect(litShare(playbackOf(fan, { mode }))).toBeCloseTo(0.8, 1);
  expect(
    litShare(playbackOf(await loadSource({ kind: 'shape', values: {} }), {}, { size: 1 })),
  ).toBe(0);
});

test('at a slow rate, short visits count nearly in full', () => {
  const visits = [...Array(2).fill([0, 0, 0xffffff]), ...Array(5).fill([1400, 0, BLANKED])];
  const { colour } = new BeamGuard().guard(pointsFrom(Array(200).fill(visits).flat()), 1000, 5000);
  expect(colour.filter((each) => lightOf(each)).length / colour.length).toBeLessThan(0.2);
});

test('no pattern of visits puts more than 5 ms and a fifth of the time on one spot', () => {
  const PERIOD_US = 100;
  const place = fc.constantFrom(-20_000, -330, -160, -1, 0, 160, 327, 328, 700, 20_000);
  const visit = fc.tuple(
    place,
    place,
    fc.constantFrom(0xffffff, 0xffffff, BLANKED),
    fc.integer({ min: 1, max: 90 }),
  );
  let worstShare = 0;
  fc.assert(
    fc.property(
      fc.array(visit, { minLength: 1, maxLength: 12 }),
      fc.boolean(),
      (visits, isFrame) => {
        const rows = visits.flatMap(([x, y, colour, count]) => Array(count).fill([x, y, colour]));
        const [frame, guard] = [pointsFrom(rows), new BeamGuard()];
        const scans = isFrame ? Math.ceil(330 / rows.length) : 1;
        const passes = Array.from({ length: Math.ceil(3000 / rows.length / scans) }, () =>
          Array(scans).fill(guard.guard(frame, PERIOD_US, 5000, scans)),
        ).flat();
        const sent = passes.flatMap(({ colour }) =>
          rows.map(([x, y], i) => [x, y, lightOf(colour[i])]),
        );
        for (const [left, low] of visits) {
          const isThere = ([x, y, light]) =>
            light && x >= left && x < left + 327 && y >= low && y < low + 327;
          // The most by which any stretch exceeds its share.
          let [excessUs, mostUs] = [0, 0];
          for (const [i, sample] of sent.entries()) {
            const dwells = [1, 2].every((back) =>
              [0, 1].every((axis) => sent[i - back]?.[axis] === sample[axis]),
            );
            const counted = isThere(sample) ? (dwells ? 1 : 2 / 3) : 0;
            excessUs = Math.max(excessUs + PERIOD_US * (counted - 0.2), 0);
            mostUs = Math.max(mostUs, excessUs);
          }
          expect(mostUs).toBeLessThanOrEqual(5000);
          worstShare = Math.max(worstShare, sent.filter(isThere).length / sent.length);
        }
      },
    ),
  );
  expect(worstShare).toBeGreaterThan(0.15);
});

test.skipIf(noCorpus)('of the real files, it cuts only the frames that the manual lists', () => {
  const names = readdirSync(`${process.env.FIELDBEAM_CORPUS}/ilda`).filter((name) =>
    /^(?!not-).*\.ild$/.test(name),
  );
  const cut = names.flatMap((name) => {
    const frames = framesOf(decodeAll(readAs(format, corpusBytes(`ilda/${name}`)).contents));
    const cut = guardedFrames(frames.map((points, at) => ({ points, at, pointsPerS: 30_000 })));
    return [...cut].map(([at, count]) => `${name} ${at + 1}, ${count} of ${frames[at].x.length}`);
  });
  const listed = [
    ...readFileSync('docs/show.md', 'utf8').matchAll(/^\| (\d+) +\| (\d+ of \d+) /gm),
  ];
  expect([names.length, cut]).toEqual([
    21,
    listed.map(([, at, count]) => `horse.ild ${at}, ${count}`),
  ]);
});
