import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { newSurvey } from '../model/survey';
import { readSurveyFile, surveyFileOf } from '../share/file';
import { takeCopy } from './copies';
import { OpenSurvey } from './open-survey';

const style = { isFeet: false, isGrads: false, sizesAtEnd: false };
const sent = (book) => readSurveyFile(surveyFileOf(book.cave.survey));
const add = (book, length) =>
  book.enter({
    action: 'add',
    trip: 0,
    date: '',
    style,
    lines: [{ length, azimuth: '90', inclination: '0' }],
  });
const lengths = (book) => book.cave.rows.map(({ used }) => used.distanceM);

async function begun() {
  const book = new OpenSurvey();
  await book.create(newSurvey('Cave'));
  await add(book, '10');
  await book.draw([{ view: 'plan', drawn: { kind: 'line', pen: 'red', points: [1, 1, 9, 1] } }]);
  return book;
}

test('what is undone after the file has left stays undone when it comes back', async () => {
  const book = await begun();
  const { strokes } = book.cave.survey;
  await book.enter({ action: 'correct', row: 0, cells: { length: '11' }, style });
  await add(book, '5');
  await book.draw([
    { view: 'plan', erased: [5, 1], radiusM: 1 },
    { view: 'plan', drawn: { kind: 'line', pen: 'blue', points: [2, 2] } },
  ]);
  const file = sent(book);
  for (let step = 0; step < 4; step++) await book.step('undo');
  await takeCopy(book, file);
  expect([lengths(book), book.cave.survey.strokes]).toEqual([[10], strokes]);
});

test('a merge that is undone can be made again', async () => {
  const book = await begun();
  const file = sent(book);
  file.trips[0].readings.push({ id: 'x', distanceM: 7, azimuthDeg: 0, inclinationDeg: 0 });
  await takeCopy(book, file);
  for (const way of ['undo', 'redo', 'undo']) await book.step(way);
  expect(lengths(book)).toEqual([10]);
  expect((await takeCopy(book, file)).text).toContain('1 new shot');
});
