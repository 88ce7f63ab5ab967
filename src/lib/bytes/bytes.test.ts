import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeText } from '$lib/text/encoding';
import { crc16Modbus } from './checksums';
import { fromHex, toHex } from './hex';

test('CRC-16/MODBUS gives its catalogued check value', () => {
  expect(crc16Modbus(encodeText('123456789'))).toBe(0x4b37);
});

test('hex reads back what it writes, and refuses half a byte', () => {
  fc.assert(fc.property(fc.uint8Array(), (b) => void expect(fromHex(toHex(b))).toEqual(b)));
  expect(() => fromHex('0A F')).toThrow(/pairs of hex digits/);
});
