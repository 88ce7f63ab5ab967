// Every frame that the document prints.
import { expect, test } from 'vitest';
import { fromHex, toHex } from '$lib/bytes/hex';
import { configured } from '$lib/instrument/device';
import { device } from './device';
import { cutter, readRequest } from './frames';

const { protocol } = device;

const REQUESTS = [
  ['ba dc 05 00 00 00 01 9c', 'moves', 'Motor X: forwards by 1.8°'],
  ['ba dc 05 00 03 00 00 9e', 'moves', 'Motor X: run forwards'],
  ['ba dc 05 00 01 00 01 9d', 'moves', 'Motor X: backwards by 1.8°'],
  ['ba dc 05 00 04 00 00 9f', 'moves', 'Motor X: run backwards'],
  ['ba dc 05 00 05 00 00 a0', 'safer', 'Motor X: stop'],
  ['ba dc 05 00 02 00 00 9d', 'read', 'Motor X?'],
  ['ba dc 05 00 00 01 01 9d', 'moves', 'Motor Y: forwards by 1.8°'],
  ['ba dc 05 00 03 01 00 9f', 'moves', 'Motor Y: run forwards'],
  ['ba dc 05 00 01 01 01 9e', 'moves', 'Motor Y: backwards by 1.8°'],
  ['ba dc 05 00 04 01 00 a0', 'moves', 'Motor Y: run backwards'],
  ['ba dc 05 00 05 01 00 a1', 'safer', 'Motor Y: stop'],
  ['ba dc 05 00 02 01 00 9e', 'read', 'Motor Y?'],
  ['ba dc 05 00 00 02 00 9d', 'safer', 'Set Welding: Off'],
  ['ba dc 05 00 00 02 01 9e', 'emits', 'Set Welding: On'],
  ['ba dc 05 00 01 02 00 9e', 'read', 'Welding?'],
  ['ba dc 05 00 01 03 00 9f', 'read', 'Board alarms?'],
  ['ba dc 05 00 01 04 00 a0', 'read', 'Temperature?'],
  ['ba dc 05 00 01 05 00 a1', 'read', 'Humidity?'],
  ['ba dc 05 00 01 06 00 a2', 'read', 'Length of this weld?'],
  ['ba dc 05 00 01 07 00 a3', 'read', 'Total length welded?'],
  ['ba dc 05 00 01 08 00 a4', 'read', 'Clock?'],
  ['ba dc 05 00 00 09 00 a4', 'safer', 'Set Seam tracking: Off'],
  ['ba dc 05 00 00 09 01 a5', 'moves', 'Set Seam tracking: On'],
  ['ba dc 05 00 01 09 00 a5', 'read', 'Seam tracking?'],
  // As revision 5.9 prints it.
  ['ba dc 05 00 01 ff 00 9b', 'read', 'All of the board?'],
  ['ab cd 04 ff 01 37 b3', 'read', 'Power?'],
  ['ab cd 05 ff 00 37 0a bd', 'write', 'Set Power: 10 %'],
  ['ab cd 04 ff 01 3a b6', 'read', 'Control?'],
  ['ab cd 05 ff 00 3a aa 60', 'emits', 'Set Control: Internal'],
  ['ab cd 04 ff 01 3b b7', 'read', 'Red guide light?'],
  ['ab cd 05 ff 00 3b aa 61', 'emits', 'Set Red guide light: On'],
  ['ab cd 04 ff 01 3c b8', 'read', 'Start?'],
  ['ab cd 05 ff 00 3d 55 0e', 'safer', 'Set Start: Off'],
  ['ab cd 04 ff 01 3e ba', 'read', 'Enable?'],
  ['ab cd 05 ff 00 3e 55 0f', 'safer', 'Set Enable: Off'],
  ['ab cd 04 ff 01 80 fc', 'read', 'Laser alarms?'],
  ['ab cd 04 ff 01 87 03', 'read', 'Emission, Locks, Signals?'],
  ['ab cd 04 ff 01 9c 18', 'read', 'Interlock faults, Cabinet?'],
];

test.each(REQUESTS)('%s %s: %s', (printed, effect, summary) => {
  const frame = fromHex(printed);
  expect(protocol.raw.frame(frame.subarray(3, -1))).toEqual(frame);
  expect([protocol.effect(frame), protocol.describe(frame, 'sent').summary]).toEqual([
    effect,
    summary,
  ]);
  if (effect === 'read')
    expect(toHex(readRequest(frame[3] ? 'laser' : 'board', frame[5]))).toBe(toHex(frame));
});

const REPLIES = [
  // The first two are printed one zero short.
  ['fe fe 07 00 00 14 00 00 00 17', 'Motor X: 36.0 °'],
  ['fe fe 07 00 01 14 00 00 00 18', 'Motor Y: 36.0 °'],
  ['fe fe 04 00 02 01 03', 'Welding: On'],
  [
    'fe fe 05 00 03 1f 03 26',
    'Board alarms: Motor X has failed; Motor Y has failed; Motor Z has failed; Water chiller has failed; The board reports another fault; Temperature and humidity sensor did not start; Memory chip did not start',
  ],
  ['fe fe 05 00 03 00 00 04', 'Board alarms: None'],
  ['fe fe 05 00 04 fa 00 ff', 'Temperature: 25.0 °C'],
  ['fe fe 05 00 05 2c 01 33', 'Humidity: 30.0 %'],
  ['fe fe 07 00 06 64 00 00 00 6d', 'Length of this weld: 1.00 m'],
  ['fe fe 07 00 07 c8 00 00 00 d2', 'Total length welded: 2.00 m'],
  ['fe fe 0a 00 08 e6 07 06 1d 0b 08 0c 3d', 'Clock: 2022-06-29 11:08:12'],
  ['fe fe 04 00 09 01 0a', 'Seam tracking: On'],
  ['fe fe 05 00 0a 05 00 10', 'Seam position: 0.05 m'],
  [
    'fe fe 24 00 ff 14 00 00 00 14 00 00 00 01 00 00 fa 00 2c 01 64 00 00 00 c8 00 00 00 e6 07 06 1d 0b 08 0c 01 90 00 5b',
    'Welding: On, Seam tracking: On, Seam position: 1.44 m, Length of this weld: 1.00 m, Total length welded: 2.00 m, Temperature: 25.0 °C, Humidity: 30.0 %, Clock: 2022-06-29 11:08:12, Board alarms: None, Motor X: 36.0 °, Motor Y: 36.0 °',
  ],
  ['ef ef 04 ff 37 0a 22', 'Power: 10 %'],
  ['ef ef 04 ff 3a aa c5', 'Control: Internal'],
  ['ef ef 04 ff 3b aa c6', 'Red guide light: On'],
  ['ef ef 04 ff 3c aa c7', 'Start: On'],
  ['ef ef 04 ff 3d aa c8', 'Start: On'],
  ['ef ef 04 ff 3e aa c9', 'Enable: On'],
  ['ef ef 07 ff 80 00 00 00 00 64', 'Laser alarms: None'],
];

test.each(REPLIES)('%s: %s', (printed, summary) => {
  const frame = fromHex(printed);
  expect(protocol.cut(frame)).toEqual({ kind: 'frame', length: frame.length });
  expect(protocol.describe(frame, 'received').summary).toBe(summary);
});

test('the three misprinted frames are not taken', () => {
  expect(cutter('sent')(fromHex('ba dc 05 00 01 a0 00 a6')).kind).toBe('damaged');
  for (const short of ['fe fe 07 00 00 14 00 00 17 fe', 'fe fe 07 00 01 14 00 00 18 fe']) {
    expect(protocol.cut(fromHex(short)).kind).toBe('damaged');
  }
});

test('steps are signed, and revision 5.9 has other alarms and a refusal', () => {
  const { describe } = configured(device, { revision: '5.9' }).protocol;
  const summary = (frame) => describe(fromHex(frame), 'received').summary;
  expect(summary('fe fe 07 00 00 f6 ff ff ff f6')).toBe('Motor X: -18.0 °');
  expect(summary('fe fe 05 00 03 04 00 08')).toBe('Board alarms: Temperature alarm');
  expect(summary('ef ef 04 ff ff 02 e2')).toBe('Refused: It can only be read');
});
