import { button, confirmed, drop, expect, expectUsable } from './rigs/app';
import { startCompanion, startFieldbeam } from './rigs/companion';
import { dissect, samplesIn, startProjector } from './rigs/projector';
import { find, test } from './rigs/projectors';
import { lacks } from './rigs/tools';

// ILDA format 5, by hand: a red point, a blue one, and a blanked one that claims to be white.
const SHOW = Buffer.from(
  `494c444100000005${'00'.repeat(16)}0003000000010000` +
    '03e807d0000000ff0bb80fa000ff000013881770c0ffffff',
  'hex',
);

async function play(page, address, door = 'WebTransport') {
  await page.getByText('Relay settings').click();
  await page.getByLabel('Use WebSocket').setChecked(door === 'WebSocket');
  await drop(page, ['three.ild', SHOW]);
  await find(page, address);
  await expect(page.getByRole('definition').filter({ hasText: door })).toBeVisible();
  await expect(button(page, 'Play')).toBeDisabled();
  await confirmed(page, 'Arm');
  await button(page, 'Play').click();
}

for (const door of ['WebTransport', 'WebSocket']) {
  test(`streams over ${door}, and tshark agrees`, async ({
    page,
    projectors: { projector },
  }, info) => {
    test.skip(lacks('tshark'), 'Needs tshark');
    await play(page, projector.address, door);
    await expect.poll(() => projector.realtime().length).toBeGreaterThan(100);
    await page.keyboard.press('Escape');
    await expect.poll(() => projector.realtime().at(-1)[0]).toBe(0x44);
    await expect(button(page, 'Play')).toBeDisabled();

    const messages = projector.packets.filter(([command]) => command === 0x40);
    const waves = dissect(messages, info.outputPath('sent.pcap'));
    expect(waves.pop()).toMatch(/Chunk Type: VOID[^]*CLOSE/);
    expect(waves[0]).toMatch(
      /Graphic \(Continuous\)[^]*Red \(638\)[^]*Green \(532\)[^]*Blue \(460\)/,
    );
    expect(waves.join()).not.toMatch(/Malformed|Expert Info/);
    const all = samplesIn(waves.slice(0, -2));
    const lit = all.slice(all.findIndex((row) => !row.endsWith(' 0 0 0 0')));
    const cycle = ['1000 2000 255 0 0 255', '3000 4000 0 0 255 255', '5000 6000 0 0 0 0'];
    expect(lit.length).toBeGreaterThan(10_000);
    expect(lit).toEqual(lit.map((_, i) => cycle[i % 3]));
    expect(new Set(samplesIn(waves.slice(-2)))).toEqual(
      new Set([`${lit.at(-1).slice(0, 9)} 0 0 0 0`]),
    );
    const figures = (name) => waves.map((text) => Number(RegExp(`${name}: (\\d+)`).exec(text)[1]));
    const [starts, durations] = [figures('Timestamp'), figures('Duration')];
    expect(starts.slice(1)).toEqual(starts.map((start, i) => start + durations[i]).slice(0, -1));
  });

  test(`a killed page blanks the projector, over ${door}`, async ({
    page,
    projectors: { projector },
  }) => {
    await play(page, projector.address, door);
    await expect.poll(() => projector.simulated.isPlaying).toBe(true);
    const session = await page.context().newCDPSession(page);
    session.send('Page.crash').catch(() => {});
    await expect.poll(() => projector.realtime().at(-1)[0]).toBe(0x44);
    expect([...projector.realtime().at(-3).subarray(-4)]).toEqual([0, 0, 0, 0]);
  });
}

test('a projector that falls silent is blanked and disarmed', async ({
  page,
  projectors: { projector },
}) => {
  await play(page, projector.address);
  await expect(page.getByRole('definition').filter({ hasText: /^\d+\.\d ms$/ })).toBeVisible();
  projector.isSilent = true;
  await expect(page.getByText('The projector has stopped answering')).toBeVisible();
  await expect(button(page, 'Play')).toBeDisabled();
  await expect.poll(() => projector.realtime().at(-1)[0]).toBe(0x44);
});

test('output goes on while the page is blocked', async ({ page, projectors: { projector } }) => {
  await play(page, projector.address);
  await expect.poll(() => projector.simulated.isPlaying).toBe(true);
  const before = projector.simulated.received.samples;
  await page.evaluate(() => {
    for (const endMs = performance.now() + 1500; performance.now() < endMs;);
  });
  await expect.poll(() => projector.simulated.received.samples - before).toBeGreaterThan(60_000);
  await expect(page.getByText('Playing')).toBeVisible();
  expect([...projector.simulated.faults]).toEqual([]);
});

test('plays to `fieldbeam simulate projector`', async ({ page }) => {
  const simulator = await startFieldbeam(['simulate', 'projector'], /is at (\S+)\n/);
  const relay = await startCompanion('--allow', simulator.found[1]);
  await page.goto(`${relay.url}/show/`);
  await play(page, simulator.found[1]);
  await expect.poll(simulator.output).toMatch(/Playing: .* lit/);
  await relay.stop();
  await expect.poll(simulator.output).toMatch(/Playing[^]*Dark/);
  await expect(page.getByText('The relay was lost')).toBeVisible();
  await expect(button(page, 'Stop')).toHaveCount(0);
  await simulator.stop();
});

test('refuses a port that is not allowed, and a wrong token', async ({ page }) => {
  const projector = await startProjector();
  await page.goto('/show/');
  await find(page, projector.address);
  await expect(page.getByText(/Port \d+ is not allowed/)).toBeVisible();
  await page.getByText('Relay settings').click();
  await page.getByLabel('Pairing token').fill('0'.repeat(24));
  await find(page, projector.address);
  await expect(page.getByText('The token is wrong')).toBeVisible();
  expect(projector.packets).toEqual([]);
  projector.close();
});

test('a hosted page pairs by link, but only from a listed origin', async ({ page, companion }) => {
  const projector = await startProjector();
  for (const origins of [[], ['--origin', companion.url]]) {
    const relay = await startCompanion('--allow', projector.address, ...origins);
    await page.goto('about:blank');
    await page.goto(`/show/#relay=${relay.url}&token=${relay.token}`);
    await find(page, projector.address);
    await expect(
      page.getByText(origins.length ? 'Simulated projector' : 'fieldbeam --origin'),
    ).toBeVisible();
    expect(projector.packets.length > 0).toBe(origins.length > 0);
    await relay.stop();
  }
  projector.close();
});

test('the simulator needs no relay', async ({ page }) => {
  await page.route('**/relay/**', (route) => route.abort());
  await page.goto('/show/#try');
  await confirmed(page, 'Arm');
  await button(page, 'Play').click();
  await expect(page.getByText('Playing')).toBeVisible();
  await expectUsable(page);
});

test('the simulator has sample cues, which are stored only if they are kept', async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  const pads = page.locator('[data-midi^=pad]');
  await page.goto('/show/#try');
  await pads.filter({ hasText: 'Star' }).click();
  await expect(page.getByRole('heading', { name: 'Shape' })).toBeVisible();
  await button(page, 'Disconnect').click();
  await expect(pads).toHaveCount(0);
  await button(page, 'Try the simulator').click();
  await button(page, 'Keep the samples').click();
  await expect(button(page, 'Delete Card')).toBeAttached();
  await page.goto('/show/');
  await page.reload();
  await expect(pads).toHaveCount(8);

  // The reminder to export them covers nothing, even below the Stop bar.
  await button(page, 'Try the simulator').click();
  await confirmed(page, 'Arm');
  await expect(button(page, 'Stop')).toBeVisible();
  const note = await page.getByText('Software is no safety interlock').boundingBox();
  const reminder = await page.getByLabel('Reminder').boundingBox();
  expect(note.y + note.height).toBeLessThanOrEqual(reminder.y);
});
