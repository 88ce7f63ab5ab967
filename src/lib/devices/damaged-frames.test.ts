import { expect, test } from 'vitest';
import { fromHex } from '$lib/bytes/hex';
import { devices } from '$lib/catalogue';
import { describeEntry } from '$lib/instrument/traffic';

// Found by fuzzing: each is too short for what its command should hold.
test.each([
  ['raycus', '464546454645363846464646424430303030303432333044363835350d'],
  ['ds4', '434f425303060b00'],
])('the log of %s shows a damaged frame that cannot be decoded', async (id, digits) => {
  const { device } = await devices.find((each) => each.id === id).load();
  const entry = { kind: 'damaged', direction: 'received', bytes: fromHex(digits) };
  expect(describeEntry(entry, device.protocol).summary).toMatch(/^Damaged.*cannot be decoded/);
});
