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
