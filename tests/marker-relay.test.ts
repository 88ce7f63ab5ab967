import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { button, confirmed, downloaded, drop, expect, expectUsable, test } from './rigs/app';
import { startCompanion, startFieldbeam } from './rigs/companion';
import { openTab } from './rigs/device-page';

test('finds, addresses and drives `fieldbeam simulate marker` through the relay', async ({
  page,
}) => {
  test.slow();
  const marker = await startFieldbeam(['simulate', 'marker'], /is at (\S+)\n/);
  const [, address] = marker.found;
  const relay = await startCompanion('--allow', address);
  try {
    await page.goto(`${relay.url}/devices/marker/`);
    await page.getByLabel('or ask one address').fill(address);
    await button(page, 'Ask').click();
    await button(page, 'Change address…').click();
    await page.getByLabel('New address').fill('127.0.0.9');
    await confirmed(page, 'Set address', 'Change');
    await expect(page.getByText('Read back 127.0.0.9')).toBeVisible({ timeout: 15_000 });

    await page.getByLabel('Network address').fill(address);
    await button(page, 'Connect by network').click();
    await page.getByLabel('Choose a message').selectOption('batch.xml');
    await button(page, 'Show a preview').click();
    await expect(page.getByRole('img', { name: /as the marker draws it/ })).toBeVisible();
    await expectUsable(page);

    await openTab(page, 'Files');
    const bytes = randomBytes(5000);
    await page
      .getByLabel('Upload', { exact: true })
      .setInputFiles({ name: 'new.msf', mimeType: 'application/octet-stream', buffer: bytes });
    await page.getByRole('gridcell', { name: 'new.msf' }).click();
    expect(await downloaded(page, () => button(page, 'Download').click())).toEqual(bytes);
    await confirmed(page, 'Delete');
    await expect(page.getByRole('gridcell', { name: 'new.msf' })).toBeHidden();

    await openTab(page, 'Batch');
    await drop(page, ['parts.csv', Buffer.from('Serial;Plant\nA1;Zürich\nA2;Porto\nA2;Porto\n')]);
    await expect(page.getByText('Row 3: a duplicate of an earlier row')).toBeVisible();
    await confirmed(page, 'Arm');
    await confirmed(page, 'Begin the batch', 'Begin');
    await expect(page.getByText('Every row is sent')).toBeVisible();
    await confirmed(page, 'Switch the FIFO off');
    await expect(page.getByText('A batch is open')).toBeVisible();
    await button(page, 'Start marking').click();
    await expect(page.getByText('3 of 3 parts marked')).toBeVisible({ timeout: 15_000 });
    await expect(page.getByText('Message or FIFO is empty')).toBeHidden();
    await expect
      .poll(() => marker.output().match(/(?<=Marked: ).*/g))
      .toEqual(['A1 | Zürich', 'A2 | Porto', 'A2 | Porto']);
    const record = await downloaded(page, () => button(page, 'Save the record').click());
    expect(record.toString()).toMatch(
      /^row,outcome,sent_utc,Serial,Plant,marked\r\n1,Acknowledged,[^,]+,A1,Zürich,yes\r\n/,
    );

    await button(page, 'Disconnect').click();
    await expect(button(page, 'Reconnect')).toBeVisible();
    await expect(page.getByText('has been lost')).toBeHidden();
  } finally {
    await Promise.all([relay.stop(), marker.stop()]);
  }
});

test('an address that only echoes is named so, and opens for the raw command', async ({ page }) => {
  const server = createServer((socket) => socket.on('error', () => {}).pipe(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${server.address().port}`;
  const relay = await startCompanion('--allow', address);
  try {
    await page.goto(`${relay.url}/devices/marker/`);
    await page.getByLabel('Network address').fill(address);
    await button(page, 'Connect by network').click();
    await expect(page.getByText('Only an echo')).toBeVisible({ timeout: 15_000 });
    await button(page, 'Open without identifying').click();
    await expect(button(page, 'Arm to send')).toBeVisible();
  } finally {
    await relay.stop();
    server.close();
  }
});
