import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, readAs } from '../../../../tests/rigs/reading';
import { rowsOf } from '../../../../tests/rigs/show';
import { format as idnFile } from '../inspect/idn-file';
import { format as ilda } from '../inspect/ilda';
import { checked } from '../picture/parameters';
import { BLANKED } from '../picture/points';
import { checkScanner } from '../picture/scanner-check';
import { exportProgramme } from '../sources/export';
import { loadSource } from '../sources/load';
import { inDrawingOrder } from './order';
import { plan } from './plan';
import { strokeOf } from './strokes';

import { loadText } from './text';

const PLAN = { spacing: 1, cornerDwell: 8, blankDwell: 4 };
const red = (...places) => strokeOf(places, 0xff0000);
const stepsOf = (rows) =>
  rows.map(([x, y], i) => Math.hypot(x - rows.at(i - 1)[0], y - rows.at(i - 1)[1]));

describe('planning', () => {
  test('takes the nearest stroke next, from its nearer end', () => {
    const strokes = [red([0, 0], [10, 0]), red([90, 0], [99, 0]), red([50, 0], [20, 0])];
    expect(
      inDrawingOrder(strokes)
        .flat()
        .map(([x]) => x),
    ).toEqual([0, 10, 20, 50, 90, 99]);
  });

  test('goes at an even speed however the vertices are spaced', () => {
    const turns = Array.from({ length: 101 }, (_, i) => 2 * Math.PI * (i / 100) ** 2);
    const steps = stepsOf(
      rowsOf(plan([red(...turns.map((t) => [20_000 * Math.sin(t), 20_000 * Math.cos(t)]))], PLAN)),
    );
    expect(Math.min(...steps)).toBeGreaterThan(645);
    expect(Math.max(...steps)).toBeLessThan(657);
  });

  test.each([
    [10, 0],
    [45, 2],
    [90, 4],
    [180, 8],
  ])('a turn of %i° waits for %i points', (degrees, dwell) => {
    const to = [Math.cos, Math.sin].map((part) => 9000 * part((degrees * Math.PI) / 180));
    const rows = rowsOf(plan([red([-20_000, 0], [0, 0], to)], PLAN));
    expect(
      stepsOf(rows).filter(
        (step, i) =>
          step === 0 && Math.hypot(rows[i][0], rows[i][1]) < 2000 && rows[i][2] !== BLANKED,
      ),
    ).toHaveLength(dwell);
  });

  test('travels in the dark, round to its start too', () => {
    const rows = rowsOf(
      plan([red([-30_000, 0], [-20_000, 0]), red([20_000, 9000], [30_000, 9000])], PLAN),
    );
    const steps = stepsOf(rows);
    expect(rows.filter(([, y, colour]) => colour !== BLANKED && y !== 0 && y !== 9000)).toEqual([]);
    expect(Math.max(...steps.filter((_, i) => rows[i][2] !== BLANKED))).toBeLessThan(657);
    expect(Math.max(...steps)).toBeLessThan(0.07 * 65_536);
  });
});

test.each(['pattern', 'shape', 'figure', 'text'])('scanners can follow every %s', async (kind) => {
  const source = await loadSource({ kind, values: {} });
  const [id, { choices }] = Object.entries(source.parameters).find(
    ([, row]) => row.kind === 'choice',
  );
  for (const chosen of Object.keys(choices)) {
    const { points } = source.start().next(0, checked(source.parameters, { [id]: chosen }), 30_000);
    const { problems } = checkScanner([{ points, at: 0, pointsPerS: 30_000 }], {
      ratedPointsPerS: 30_000,
    });
    const kinds = problems
      .map((problem) => problem.kind)
      .filter((each) => each !== 'flicker' || kind !== 'text');
    expect([chosen, kinds, points.x.length > 50]).toEqual([chosen, [], true]);
  }
});

test('text has the strokes of its letters, upright, and takes any characters', async () => {
  const { draw } = await loadText();
  const [stem, bar] = draw({ text: 'T', font: 'sans' });
  expect([stem[0][0] - stem[1][0], bar[0][1], bar[1][1]]).toEqual([0, 1, 1]);
  expect(draw({ text: 'é', font: 'sans' })).toEqual(draw({ text: 'e', font: 'sans' }));
  const fonts = fc.constantFrom('sans', 'bold', 'serif', 'script');
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), fonts, (text, font) =>
      draw({ text, font }).flat(2).every(Number.isFinite),
    ),
  );
});

test('a generator and an IDN file export as either kind of file', async () => {
  const bytesOfExport = async (programme, style) => {
    const { content } = await exportProgramme(programme, {
      ilda: style,
      seconds: 2,
      pointsPerS: 30_000,
    });
    return new Uint8Array(await content.arrayBuffer());
  };
  const spinning = { kind: 'shape', values: { spin: 90 } };
  expect(readAs(ilda, await bytesOfExport(spinning, { format: 1 }))).toMatchObject({
    rules: [],
    summary: { frames: 60 },
  });
  expect(readAs(idnFile, await bytesOfExport(spinning))).toMatchObject({
    rules: [],
    summary: { durationMs: 2000 },
  });
  const file = {
    kind: 'file',
    values: {},
    file: { name: 'a.idn', bytes: bytesOf(idnFile.sample().content) },
  };
  expect(readAs(ilda, await bytesOfExport(file, {})).summary.frames).toBe(120);
  expect(readAs(idnFile, await bytesOfExport(file)).summary.tracks).toBe(3);
});
