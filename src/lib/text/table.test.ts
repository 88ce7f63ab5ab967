import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from './csv';
import { headingKey, readTable } from './table';

const isHeader = (cells) => cells.map(headingKey).join() === 'from,lengthm';

test.each([
  ['From,Length (m)\nA,"1,5"\n', 2],
  ['sep=;\r\nFROM; length_m\r\n;\r\nA;1,5', 4],
  ['My cave, 2026\r\rfrom\tlength/m\rA\t1,5\r\r', 4],
  ['from   length_m\n  A   1,5 \n', 2],
])('reads %j', (text, line) => {
  expect(readTable(text, isHeader).rows).toEqual([{ line, cells: ['A', '1,5'] }]);
});

test('counts the lines inside a quoted cell, and names a quote that never closes', () => {
  const table = readTable('from,length_m\n"A\nB",1\n"C,2\nD,3', isHeader);
  expect([table.rows[1].line, table.openQuoteLine]).toEqual([4, 4]);
});

test('gives back any text that was written as CSV', () => {
  const cell = fc.string().map((text) => `x${text}`);
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell)), (rows) => {
      const text = [['from', 'length_m'], ...rows].map(csvLine).join('');
      expect(readTable(text, isHeader).rows.map(({ cells }) => cells)).toEqual(rows);
    }),
  );
});
