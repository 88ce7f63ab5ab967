import { writeFileSync } from 'node:fs';
import { button, confirmed, downloaded, drop, expect, expectUsable } from './rigs/app';
import { fieldbeam, startCompanion } from './rigs/companion';
import { loopbackSocket } from './rigs/projector';
import { find, test } from './rigs/projectors';

const LINE = Buffer.from(
  '<svg xmlns="http://www.w3.org/2000/svg"><path stroke="#f00" d="M0 0H10"/></svg>',
);

const tab = (page, name) => page.getByRole('tab', { name }).click();

async function type(page, name, value) {
  const box = page.getByRole('textbox', { name, exact: true });
  await box.fill(String(value));
  await box.press('Tab');
}

/** The lit samples of the last few laser messages, as x, y and 0xRRGGBB. */
function litOf({ packets }) {
  return packets
    .filter((packet) => packet[0] === 0x40 && [1, 2].includes(packet[7]))
    .slice(-6)
    .flatMap((packet) => {
      const data = packet.subarray(packet[6] & 0x40 ? 36 : 16);
      return Array.from({ length: data.length / 8 }, (_, i) => [
        data.readInt16BE(8 * i),
        data.readInt16BE(8 * i + 2),
        data.readUInt32BE(8 * i + 4) >>> 8,
      ]);
    })
    .filter(([, , light]) => light);
}
const reachOf = (projector) => Math.max(...litOf(projector).map(([x]) => x));

function inspected(bytes, file) {
  writeFileSync(file, bytes);
  return JSON.parse(fieldbeam('inspect', file, '--json').stdout);
}

/** How many of a canvas's pixels are bright. */
const glow = (canvas) =>
  canvas.evaluate(
    (element) =>
      element
        .getContext('2d')
        .getImageData(0, 0, element.width, element.height)
        .data.filter((value, i) => i % 4 < 3 && value > 100).length,
  );

test('two projectors are scanned for, play their own sources, and are remembered', async ({
  page,
  projectors: { projector, second },
}) => {
  await button(page, 'Scan this computer').click();
  await button(page, 'Connect all').click();
  const chips = page.getByRole('group', { name: 'Projectors' });
  await chips.getByRole('button', { name: 'Balcony' }).click();
  await drop(page, ['line.svg', LINE]);
  await type(page, 'Size', 100);
  await tab(page, 'Link');
  await page.getByRole('combobox', { name: /^Mode/ }).selectOption('Frame');
  await chips.getByRole('button', { name: 'Simulated' }).click();
  await page.getByRole('combobox', { name: 'Source' }).selectOption('Text');
  expect([...projector.realtime(), ...second.realtime()]).toEqual([]);

  await confirmed(page, 'Arm all', 'Arm');
  await button(page, 'Play all').click();
  await expect.poll(() => reachOf(second)).toBe(32_767);
  await expect
    .poll(() => [...new Set(litOf(projector).map((sample) => sample[2]))])
    .toEqual([0x00ff60]);
  expect([projector.realtime()[0][7], second.realtime()[0][7]]).toEqual([1, 2]);
  await chips.getByRole('button', { name: 'Balcony' }).click();
  await tab(page, 'Picture');
  await type(page, 'Width', 25);
  await expect.poll(() => reachOf(second)).toBe(8192);
  await page.keyboard.press('Escape');
  for (const each of [projector, second])
    await expect.poll(() => each.realtime().at(-1)[0]).toBe(0x44);
  expect([...projector.simulated.faults, ...second.simulated.faults]).toEqual([]);
  await expectUsable(page);

  const sent = second.realtime().length;
  await page.reload();
  await button(page, 'Connect Balcony').click();
  await expect(page.getByRole('heading', { name: 'line.svg' })).toBeVisible();
  await tab(page, 'Picture');
  await expect(page.getByRole('textbox', { name: 'Width' })).toHaveValue('25.0');
  await expect(button(page, 'Play')).toBeDisabled();
  expect(second.realtime()).toHaveLength(sent);
});

test('a zone that is drawn cuts the beam, and a fader is sent', async ({
  page,
  projectors: { projector },
}) => {
  await drop(page, ['line.svg', LINE]);
  await find(page, projector.address);
  await confirmed(page, 'Arm');
  await button(page, 'Play').click();
  await expect.poll(() => reachOf(projector)).toBeGreaterThan(22_000);
  const canvas = page.getByRole('img', { name: 'The show' });
  const whole = await glow(canvas);

  await tab(page, 'Zones');
  await button(page, 'Draw a zone').click();
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width } = await canvas.boundingBox();
  for (const [right, down] of [
    [0.5, 0.3],
    [0.95, 0.3],
    [0.95, 0.7],
    [0.5, 0.7],
  ])
    await page.mouse.click(x + right * width, y + down * width);
  await button(page, 'Finish the zone').click();
  await expect.poll(() => Math.abs(reachOf(projector))).toBeLessThan(300);
  await expect.poll(() => glow(canvas)).toBeLessThan(0.7 * whole);

  await tab(page, 'DMX');
  await type(page, 'Channel 3', 200);
  const levels = () => [
    ...(projector.packets.findLast((packet) => packet[7] === 0x18)?.subarray(-512, -508) ?? []),
  ];
  await expect.poll(levels).toEqual([0, 0, 200, 0]);
  await button(page, 'Pause').click();
  await expect.poll(levels).toEqual([0, 0, 0, 0]);
  await expectUsable(page);
});

test('cues outlast the page, and a source exports', async ({ page }, info) => {
  await page.goto('/show/');
  await page.getByRole('combobox', { name: 'Source' }).selectOption('Figure');
  await button(page, 'Add as a cue').click();
  await drop(page, ['line.svg', LINE]);
  await expect(page.getByRole('heading', { name: 'line.svg' })).toBeVisible();
  await page.getByLabel('Cue name').fill('<b>Finale</b>');
  await button(page, 'Add as a cue').click();
  await button(page, 'Move <b>Finale</b> up').click();
  await expect(page.getByRole('listitem').filter({ hasText: /Finale|Figure/ })).toHaveText([
    /1\s*<b>Finale/,
    /2\s*Figure/,
  ]);
  await page.reload();
  await button(page, 'Next cue').click();
  await expect(page.getByRole('heading', { name: 'line.svg' })).toBeVisible();
  await button(page, 'Next cue').click();
  await expect(page.getByRole('heading', { name: 'Figure' })).toBeVisible();

  await button(page, 'Export…').click();
  const bytes = await downloaded(page, () => button(page, 'Save').click());
  expect(inspected(bytes, info.outputPath('a.ild'))).toMatchObject({
    summary: { frames: 120 },
    findings: [],
  });
});

test('the monitor is found, draws a stream, reports a fault and records', async ({
  page,
}, info) => {
  const [free, sender] = [await loopbackSocket(), await loopbackSocket()];
  const { port } = free.address();
  free.close();
  const relay = await startCompanion('--allow', `127.0.0.1:${port}`);
  await page.goto(`${relay.url}/show/`);
  await button(page, 'Monitor').click();
  await type(page, 'UDP port', port);
  await button(page, 'Listen').click();
  await button(page, 'Record').click();
  await expect(page.getByText('This computer only')).toBeVisible();

  const replies = [];
  sender.on('message', (reply) => replies.push(reply));
  const send = (text) =>
    sender.send(Buffer.from(text.replaceAll(' ', ''), 'hex'), port, '127.0.0.1');
  send('10000000');
  await expect.poll(() => String(replies[0])).toContain('Fieldbeam monitor');
  // A green line as a frame in idtfPlayer's 7-byte samples, kept alive by empty packets.
  await expect(button(page, 'Save the recording')).toBeVisible();
  send(
    '40000000 002E C002 00000000 04010002 4200401042104010527E521451CC0000 00000064 C0000000000000 4000000000FF00',
  );
  let sequence = 1;
  const alive = setInterval(() => send(`4000${(++sequence).toString(16).padStart(4, '0')}`), 100);
  await expect
    .poll(() => glow(page.getByRole('img', { name: 'What the monitor receives' })))
    .toBeGreaterThan(100);
  await expect(page.getByText('The sequence skips 1 packet')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Senders' })).toContainText(
    `:${sender.address().port}`,
  );
  await expect(page.getByRole('gridcell', { name: 'Sequence', exact: true })).toBeVisible();
  await expectUsable(page);
  const bytes = await downloaded(page, () => button(page, 'Save the recording').click());
  expect(inspected(bytes, info.outputPath('a.idn'))).toMatchObject({
    format: 'idn-file',
    summary: { samples: 2 },
    findings: [],
  });
  clearInterval(alive);
  await expect(page.getByText('Nothing came for a second')).toBeVisible();
  sender.close();
  await relay.stop();
});

test('a capture opens on a timeline, down to its bytes, and goes on to a projector', async ({
  page,
}) => {
  await page.goto('/inspect/');
  await page.getByRole('button', { name: /IDN packet capture/ }).click();
  await expect
    .poll(() => glow(page.getByRole('img', { name: /^The picture/ })))
    .toBeGreaterThan(100);
  await expect(page.getByText('No flicker, no jump')).toBeVisible();
  await expect(page.getByRole('img', { name: /2 channels, 16 bits/ })).toBeVisible();
  await page.getByRole('gridcell', { name: 'scan reply' }).click();
  await page.getByRole('gridcell', { name: 'Simulated projector' }).click();
  await expect(page.locator('mark.byte')).toHaveCount(20);
  await page.getByRole('slider', { name: 'Time' }).fill('1500');
  await expect(page.getByRole('gridcell', { name: /^1\.500/ }).first()).toBeVisible();
  await button(page, 'Play').click();
  await expect(page.getByRole('img', { name: /^The picture at 2\./ })).toBeVisible();
  await expectUsable(page);

  await page.getByRole('link', { name: 'Send to a projector' }).click();
  await button(page, 'Try the simulator').click();
  await confirmed(page, 'Arm');
  await button(page, 'Play').click();
  await expect(page.getByRole('heading', { name: /with DMX, with sound/ })).toBeVisible();
  await expect(page.getByText('As it is sent')).toBeVisible();
});
