import { expect, test } from 'vitest';
import { bridgeFrom, linkOver, type LineErrors } from './bridge';
import { createLink } from './link';

test('the line errors of a port that the page holds reach the worker', async () => {
  const lineErrors: LineErrors = {};
  const heard = [];
  const port = bridgeFrom(createLink({ send() {}, close() {} }).link, lineErrors);
  const link = linkOver(port, (name) => heard.push(name));
  lineErrors.report('ParityError');
  await link.close();
  expect(heard).toEqual(['ParityError']);
});
