import { SimulatedProjector } from '../src/lib/show/idn/simulator';
import { button, confirmed, expect } from './rigs/app';
import { BROADCAST, DESK, FAR, test } from './rigs/network';

const [IDN_PORT, SCAN] = [7255, 0x10];

test('a scan by broadcast finds a projector on another host, which then plays', async ({
  network: { page, far },
}) => {
  const projector = new SimulatedProjector({});
  far.answer = (packet, from) => projector.take(packet, from);
  await page.goto('/show/');
  await button(page, 'Scan this computer').click();
  await expect(page.getByText('No projector answered')).toBeVisible();
  expect(far.packets).toEqual([]);

  await button(page, 'Scan the network').click();
  await expect(page.getByText(`At ${FAR}`)).toBeVisible();
  expect(far.packets[0][0]).toBe(SCAN);
  await page.getByRole('button', { name: /^Connect Simulated/ }).click();
  await page.getByRole('combobox', { name: 'Source' }).selectOption('Text');
  await confirmed(page, 'Arm');
  expect(projector.received.litSamples).toBe(0);
  await button(page, 'Play').click();
  await expect.poll(() => projector.received.litSamples).toBeGreaterThan(1000);
  await page.keyboard.press('Escape');
  await expect.poll(() => projector.isPlaying).toBe(false);
});

test('the monitor hears another host only when it is opened to the network', async ({
  network: { page, far },
}) => {
  const scan = (address) => far.send([SCAN, 0, 0, 0], IDN_PORT, address);
  const isFound = () => far.packets.some((packet) => packet.includes('Fieldbeam monitor'));
  await page.goto('/show/');
  await button(page, 'Monitor').click();
  await button(page, 'Listen').click();
  await expect(page.getByText('This computer only')).toBeVisible();
  [DESK, BROADCAST].forEach(scan);
  await page.waitForTimeout(1000);
  expect(isFound()).toBe(false);

  await button(page, 'Stop listening').click();
  await page.getByLabel('Open to the local network').check();
  await button(page, 'Listen').click();
  await expect(page.getByText('The local network', { exact: true })).toBeVisible();
  scan(BROADCAST);
  await expect.poll(isFound).toBe(true);
  // A frame of two 7-byte samples.
  const frame =
    '40000000 002E C002 00000000 04010002 4200401042104010527E521451CC0000 00000064 C0000000000000 4000000000FF00';
  far.send(Buffer.from(frame.replaceAll(' ', ''), 'hex'), IDN_PORT, DESK);
  await expect(page.getByRole('table', { name: 'Senders' })).toContainText(FAR);
});
