import { expect, test } from 'vitest';
import { InkRuns } from './ink';

test('a run of ink lasts while strokes are only added', () => {
  const [a, b, c] = [{}, {}, {}];
  const runs = new InkRuns();
  const names = [[a], [a, b], [a, b], [a], [a, c], [b, c]].map((each) => runs.runOf(each));
  expect(names.map((name) => names.indexOf(name))).toEqual([0, 0, 0, 3, 3, 5]);
});
