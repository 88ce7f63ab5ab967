import { expect, test } from 'vitest';
import { Trend } from './trend';

test('a value that holds still adds a point every 30 s, and a step stays a step', () => {
  const trend = new Trend();
  for (let timeS = 1; timeS <= 40; timeS++) trend.add(timeS, timeS < 40 ? 5 : 6);
  const { x, y } = trend.curve({ widthPx: 1000 });
  expect([[...x], [...y]]).toEqual([
    [1, 4, 34, 39, 40],
    [5, 5, 5, 5, 6],
  ]);
});

test('a steady value is a line up to now, in any zoom, and is broken where nothing was read', () => {
  const trend = new Trend();
  trend.add(1, 5);
  expect([...trend.curve({ widthPx: 100 }, 2).x]).toEqual([1, 2]);
  for (const timeS of [2, 4, 10, 20, 60, 61]) trend.add(timeS, 5);
  const { x, y } = trend.curve({ widthPx: 100 }, 62);
  expect([[...x], [...y]]).toEqual([
    [1, 4, 20, 40, 60, 62],
    [5, 5, 5, NaN, 5, 5],
  ]);
  expect([...trend.curve({ widthPx: 100, zoom: [8, 9] }).x].slice(0, 2)).toEqual([4, 20]);
});
