import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeText } from '$lib/text/encoding';
import { checkText } from './text-limits';

test('the first line that is too long is named, whatever the line ends', () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });
  fc.assert(
    fc.property(lengths, fc.constantFrom('\n', '\r\n', '\r'), (each, end) => {
      const text = encodeText(each.map((length) => 'a'.repeat(length)).join(end));
      const check = () => checkText(text, { lineBytes: 10 });
      const line = each.findIndex((length) => length > 10) + 1;
      if (line > 0) expect(check).toThrow(`Line ${line} is longer than the limit`);
      else expect(check).not.toThrow();
    }),
  );
});

test('a text of too many lines is refused', () => {
  expect(() => checkText(encodeText('a\r\n'.repeat(3)), { lines: 3 })).not.toThrow();
  expect(() => checkText(encodeText('a\r\n'.repeat(4)), { lines: 3 })).toThrow('limit of 3 lines');
});
