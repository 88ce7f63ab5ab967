import { expect, test, vi } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, toHex } from '$lib/bytes/hex';
import { encodeText } from '$lib/text/encoding';
import { useFakeClock } from '../../../../tests/rigs/clock';
import { message, XYRGBI } from '../../../../tests/rigs/show';
import { lasersOf } from '../output/projector';
import {
  complaintsOf,
  decodeAcknowledgement,
  encodeAcknowledgement,
  INPUT_WORDS,
  PIPELINE_WORDS,
} from './acknowledgement';
import { decodeScanReply, decodeServiceMap, encodeServiceMap } from './hello';
import { SimulatedProjector } from './simulator';

useFakeClock();

const name = (text) => toHex(encodeText(text.padEnd(20, '\0')), '');
const wave = (service = '01') =>
  message(`C0 01 00000000 0401${service}01 ${XYRGBI} 000003E8 ${'00'.repeat(160)}`);

function unit(setup = {}) {
  const projector = new SimulatedProjector(setup);
  const say = (head, payload = [], from = 'a') =>
    toHex(projector.take(concatBytes([fromHex(head), payload]), from) ?? [], '');
  return { projector, say };
}

test('answers a scan, a ping and a question about groups as OpenIDN does', () => {
  const { say } = unit({ name: 'OpenIDN', unitId: '01-000000000000' });
  expect(say('10000000')).toBe(`11000000280101000701${'00'.repeat(14)}${name('OpenIDN')}`);
  expect(say('08050002 61626364')).toBe('0905000261626364');
  expect(say(`0C000003 1001 ${'00'.repeat(14)}`)).toBe('0D0000030400FFFF');
  expect(say('22000004')).toBe('');
  expect(say('45000005')).toBe('470000050CEB00000000000000000000');
});

test('acknowledges a first message, a busy service and an unknown one as OpenIDN does', () => {
  const { say } = unit();
  expect(say('41000000', wave())).toBe('470000000C0000010001010000000000');
  expect(say('41000000', wave(), 'b')).toBe('470000000C0000010021010000000000');
  expect(say('41000000', wave('09'), 'c')).toBe('470000000C0000010011010000000000');
});

test('flags a gap and a repeat in the sequence once, and refuses a wrong size', () => {
  const { say } = unit();
  const input = (head) => say(head).slice(12, 16);
  expect(['4100FFFF', '41000000', '41000002', '41000002', '41000003'].map(input)).toEqual([
    '0001',
    '0000',
    '0050',
    '0030',
    '0000',
  ]);
  expect(say('41000004', wave().subarray(0, 50)).slice(10, 12)).toBe('EE');
});

test.each([
  ['a close', ({ say }) => say('44000001')],
  ['an abort', ({ say }) => say('46000001')],
  ['a second of silence', () => vi.advanceTimersByTime(1001)],
  ['being excluded', ({ say }) => say(`0C000000 1002 FFFE ${'00'.repeat(12)}`)],
])('%s ends the output', (_, act) => {
  const parts = unit();
  parts.say('40000000', wave());
  expect(parts.projector.isPlaying).toBe(true);
  act(parts);
  expect(parts.projector.isPlaying).toBe(false);
});

test('the group mask needs the code, and shuts a group out', () => {
  const { say } = unit({ code: 'ab' });
  expect(say(`0C000000 1002 0001 ${'00'.repeat(12)}`)).toBe('0D00000004FDFFFF');
  expect(say(`0C000000 1002 0001 6162${'00'.repeat(10)}`)).toBe('0D00000004000001');
  expect(say('41030000', wave()).slice(0, 12)).toBe('470300000CED');
  expect(say('10030000').slice(12, 14)).toBe('21');
});

test.each([
  ['04 00 0401', { input: 0x0401, pipeline: 0, latencyUs: 0 }],
  [
    '0A 00 0000 0420 07 FF 1388',
    { pipeline: 0x0420, status: 7, linkQuality: 255, latencyUs: 5000 },
  ],
  ['0C EC 0000 0000 00 01 000186A0', { result: 0xec, latencyUs: 100_000 }],
])('reads and writes the acknowledgement %s', (text, expected) => {
  const bytes = fromHex(text);
  expect(decodeAcknowledgement(bytes)).toMatchObject(expected);
  expect(encodeAcknowledgement(decodeAcknowledgement(bytes), bytes.length)).toEqual(bytes);
});

test('has words for every flag of 6.3.3', () => {
  const maskOf = (table) => table.reduce((all, [mask]) => all | mask, 0);
  expect([maskOf(INPUT_WORDS), maskOf(PIPELINE_WORDS)]).toEqual([
    0b1010111111111001, 0b1111111111110011,
  ]);
  expect(complaintsOf(decodeAcknowledgement(fromHex('0C0000010021010000000000')))).toEqual([
    'The service is busy',
  ]);
});

test('prints a unit id as 4.1.2 does, from a longer reply too', () => {
  const reply = fromHex(`2C010100 0701123456789ABC ${'00'.repeat(8)} ${name('A')} 00000000`);
  expect(decodeScanReply(reply).unitId).toBe('01-123456789ABC');
});

test('finds the lasers behind a relay, and the default of a unit that misstates its type', () => {
  const bytes = fromHex(
    `04180103 00000007${name('Truss')} 01800100${name('Mid')} 02810007${name('Left')} 03050007${name('Fog')}`,
  );
  const map = decodeServiceMap(bytes);
  expect(encodeServiceMap(map)).toEqual(bytes);
  const hub = { unitId: '01-AA', name: 'Hub' };
  expect(lasersOf(hub, map)).toEqual([
    { key: '01-AA/1', name: 'Hub, Mid', services: { laser: 1 } },
    { key: '01-AA/2', name: 'Hub, Truss, Left', services: { laser: 2, dmx: 3 } },
  ]);
  expect(
    lasersOf(hub, decodeServiceMap(fromHex(`04180001 01010000${name('')}`)))[0].services,
  ).toEqual({ laser: 0 });
  expect(lasersOf(hub, decodeServiceMap(fromHex(`04180001 01050000${name('DMX')}`)))).toEqual([]);
});
