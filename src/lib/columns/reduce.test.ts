import { expect, test } from 'vitest';
import { reduceToPixels } from './reduce';

const x = Float64Array.from({ length: 100_000 }, (_, i) => i);
const y = x.map((i) => (i === 54_321 ? 9 : i === 7 ? -9 : Math.sin(i)));

test('a long curve shrinks to two points a pixel and keeps its spikes', () => {
  const curve = reduceToPixels(x, y, { widthPx: 100 });
  expect(curve.x.length).toBeLessThanOrEqual(200);
  expect(curve.x[curve.y.indexOf(9)]).toBe(54_321);
  expect(curve.x[curve.y.indexOf(-9)]).toBe(7);
});

test('zoomed far enough, every point is there', () => {
  expect([...reduceToPixels(x, y, { widthPx: 100, zoom: [10, 13] }).x]).toEqual([10, 11, 12, 13]);
});
