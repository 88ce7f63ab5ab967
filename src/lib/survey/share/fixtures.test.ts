// Both files are of the practice cave, as the page saved it after some sketching and one typed plumb.
import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ArchiveWorker } from '$lib/storage/archive';
import { caveOf, totalsOf } from '../network/cave';
import { Sketch } from '../sketch/sketch';
import { OpenSurvey } from '../worker/open-survey';
import { readSurveyFile } from './file';

async function fromArchive() {
  const bytes = readFileSync('tests/fixtures/survey-v2-sketch.fieldbeam');
  await new ArchiveWorker().restore(new Blob([bytes]));
  const book = new OpenSurvey();
  await book.load();
  return book.cave;
}
const fromFile = async () =>
  caveOf(readSurveyFile(readFileSync('tests/fixtures/survey-v2.fieldbeam.txt', 'utf8')));

test.each([
  ['an archive', fromArchive],
  ['a survey file', fromFile],
])('%s of version 2 opens with its sketch and its lead', async (_, open) => {
  const cave = await open();
  const drawn = (view) =>
    new Sketch(cave)
      .figures(cave.survey.strokes, view)
      .map(({ stroke, words }) => words?.text ?? stroke.symbol ?? stroke.pen);
  expect(totalsOf(cave)).toMatchObject({ legs: 9, splays: 32 });
  expect(cave.rows.at(-1).readings).toMatchObject([{ distanceM: 4, azimuthDeg: NaN }]);
  expect(drawn('plan')).toEqual(['black', 'blue', 'Sump', '9', 'blocks']);
  expect(drawn('extended')).toEqual(['blue']);
  expect(cave.survey.leads).toMatchObject([{ station: '9', text: 'Draughting crawl' }]);
});
