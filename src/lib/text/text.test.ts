import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from './csv';
import { decodeText, encodeText, toAsciiCompatible } from './encoding';
import { Lines } from './lines';
import { byteSize, fixed, grouped, parseTyped } from './numbers';

test.each([
  ['1,234.5', 1234.5],
  ['-1.234.567,5', -1234567.5],
  ['1,23.5', undefined],
  ['1,5', 1.5],
  [' 20 100 000 ', 20_100_000],
  ['−.5', -0.5],
  ['', undefined],
  ['0x10', undefined],
])('a typed %j is %s', (text, value) => {
  expect(parseTyped(text)).toBe(value);
});

test('numbers are written for people', () => {
  expect(fixed(-0.001, 1)).toBe('0.0');
  expect(grouped(1234567.891, 2)).toBe('1\u202f234\u202f567.89');
  expect(byteSize(2_309_135)).toBe('2.31 MB');
});

test('CSV cells cannot be formulas, but negative numbers stay numbers', () => {
  expect(csvLine(['=1+1', '@a', '-2+3', '-2.5', 'a"b,c', 7, undefined])).toBe(
    `'=1+1,'@a,'-2+3,-2.5,"a""b,c",7,\r\n`,
  );
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeffHöhle €5\n')],
  ['UTF-16 with a mark', Buffer.from('\ufeffHöhle €5\n', 'utf16le')],
  ['big-endian UTF-16 without one', Buffer.from('Höhle €5\n', 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('H\xf6hle \x805\n', 'latin1')],
])('%s decodes', (_, bytes) => {
  expect(decodeText(toAsciiCompatible(bytes))).toBe('Höhle €5\n');
});

test('lines are the same with any ending', () => {
  const text = fc.array(fc.stringMatching(/^[ -~]*$/), { minLength: 1 });
  fc.assert(
    fc.property(text, fc.constantFrom('\n', '\r\n', '\r'), (expected, ending) => {
      const lines = Lines.of(encodeText(expected.join(ending) + ending));
      expect(Array.from({ length: lines.count }, (_, i) => lines.at(i + 1))).toEqual(expected);
    }),
  );
});
