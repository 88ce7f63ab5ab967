// Stop and the projector's owner, in the real browser. Light is counted at a UDP socket.
import { setTimeout as sleep } from 'node:timers/promises';
import { button, confirmed, expect, expectUsable } from './rigs/app';
import { openTab } from './rigs/device-page';
import { find, test } from './rigs/projectors';

const lit = (projector) => projector.simulated.received.litSamples;
const verdict = (page, word) => page.getByText(word, { exact: true });

async function play(page, projector, door = 'WebTransport') {
  await page.getByText('Relay settings').click();
  await page.getByLabel('Use WebSocket').setChecked(door === 'WebSocket');
  await page.getByLabel('Source', { exact: true }).first().selectOption('shape');
  await find(page, projector.address);
  await confirmed(page, 'Arm');
  await button(page, 'Play').click();
  await expect.poll(() => lit(projector)).toBeGreaterThan(3000);
}

for (const door of ['WebTransport', 'WebSocket']) {
  test(`a relay that stalled sends no light afterwards, over ${door}`, async ({
    page,
    projectors,
  }) => {
    const { projector, relay } = projectors;
    await play(page, projector, door);
    relay.signal('SIGSTOP');
    let before;
    try {
      await sleep(800);
      before = lit(projector);
      await page.keyboard.press('Escape');
      await expect(verdict(page, 'Not confirmed')).toBeVisible();
    } finally {
      relay.signal('SIGCONT');
    }
    await expect(verdict(page, 'Stopped')).toBeVisible();
    expect([lit(projector) - before, projector.realtime().at(-1)[0]]).toEqual([0, 0x44]);
  });
}

test('after a stall of the relay alone, nothing is lit until a person arms', async ({
  page,
  projectors,
}) => {
  const { projector, relay } = projectors;
  await play(page, projector);
  relay.signal('SIGSTOP');
  await sleep(800);
  const before = lit(projector);
  relay.signal('SIGCONT');
  await expect(page.getByText('the relay was held up')).toBeVisible();
  expect(lit(projector)).toBe(before);
  await confirmed(page, 'Arm');
  await button(page, 'Play').click();
  await expect.poll(() => lit(projector)).toBeGreaterThan(before);
});

test('a projector has one owner, and Escape works from the other tab', async ({
  page,
  projectors,
}) => {
  const { projector } = projectors;
  await play(page, projector);
  await openTab(page, 'Zones');
  await button(page, 'Add a box').click();
  const second = await page.context().newPage();
  await second.goto(page.url());
  await expect(second.getByText('Show output (in another tab)')).toBeVisible();
  await find(second, projector.address);
  await expect(second.getByText('is connected in another tab')).toBeVisible();
  await second.keyboard.press('Escape');
  for (const each of [page, second]) await expect(verdict(each, 'Stopped')).toBeVisible();
  const before = lit(projector);
  await page.close();
  await find(second, projector.address);
  await expect(second.getByRole('tab', { name: /Zones.*1/ })).toBeVisible();
  expect(lit(projector)).toBe(before);
});

test("the projector's own emergency stop disarms it for good", async ({ page, projectors }) => {
  const { projector } = projectors;
  await play(page, projector);
  projector.simulated.misbehaviour.add('emergency');
  await expect(page.getByText('its emergency stop is pressed')).toBeVisible();
  const before = lit(projector);
  projector.simulated.misbehaviour.clear();
  await expect(page.getByText('The projector reports')).toBeHidden();
  await expect(button(page, 'Play')).toBeDisabled();
  expect(lit(projector)).toBe(before);
});

test('the page says what frame mode costs, and when the guard acts', async ({
  page,
  projectors,
}) => {
  const { projector, relay } = projectors;
  await page
    .getByLabel('Open a show')
    .setInputFiles('tests/fixtures/show/one-spot-plus-one-dim-point.ild');
  await expect(page.getByText('the guard will blank it')).toBeVisible();
  await find(page, projector.address);
  await openTab(page, 'Link');
  await page.getByRole('combobox', { name: /^Mode/ }).selectOption('frame');
  await expect(page.getByText(/after Stop the light can last for \d+ ms.*for 1 s/)).toBeVisible();
  await confirmed(page, 'Arm');
  await button(page, 'Play').click();
  await expect(page.getByText('the guard is blanking it')).toBeVisible();
  await relay.stop();
  await expect(page.getByText(/relay was lost.*repeats its last frame for 1 s/)).toBeVisible();
});

test('a machine that was started from outside is on the bar of every tab', async ({ page }) => {
  await page.goto('/devices/pld-ns/#try');
  const condition = page.getByRole('region', { name: 'Condition' });
  await expect(condition).toContainText('Safe');
  await page.getByLabel('Acknowledges and ignores').check();
  await page.getByLabel('Started from outside').check();
  await expect(condition).toContainText(/Active.*Emission is on/s);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.evaluate(() => scrollTo(0, 0));
  await expect(condition).toBeInViewport({ ratio: 1 });

  const second = await page.context().newPage();
  await second.goto('/survey/');
  await button(second, 'Stop').click();
  await expect(verdict(second, 'Still on')).toBeVisible();
  await page.bringToFront();
  await expectUsable(page);
  await page.getByLabel('Acknowledges and ignores').uncheck();
  await expect(verdict(second, 'Stopped')).toBeVisible();
  await expect(condition).toContainText('Safe');
});

test('a page that is reloaded while armed says that Stop is not confirmed', async ({ page }) => {
  await page.goto('/devices/pld-ns/#try');
  await confirmed(page, 'Arm');
  await expect(button(page, 'Arm')).toBeHidden();
  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await expect(page.getByText(/ended with .*PLD-NS.* armed. Stop is not confirmed/)).toBeVisible();
});

test('a report says that alarms were not read, and a device that cannot be stopped says so', async ({
  page,
}) => {
  await page.goto('/devices/raycus/#try');
  await page.getByLabel('Silent to its status read').check();
  await openTab(page, 'Report');
  await expect(page.getByText(/alarms were not read: Fault/)).toBeVisible();
  await page.goto('/devices/imacs/#try');
  await expect(page.getByText('cannot be stopped from here')).toBeVisible();
  await button(page, 'Stop').click();
  await expect(verdict(page, 'Not confirmed')).toBeVisible();
});

/** WCAG's ratio of a control's text to its background. */
const contrastOf = (control) =>
  control.evaluate((element) => {
    const { color, backgroundColor } = getComputedStyle(element);
    const [low, high] = [color, backgroundColor]
      .map((text) => text.match(/[\d.]+/g).map((part) => part / 255))
      .map((parts) =>
        parts.map((part) => (part < 0.04 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4)),
      )
      .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
      .sort((a, b) => a - b);
    return high / low;
  });

test('Stop is readable in every state and theme', async ({ page }) => {
  await page.goto('/devices/raycus/#try');
  const stop = button(page, 'Stop');
  const states = [
    () => page.mouse.move(0, 0),
    () => stop.focus(),
    () => stop.hover(),
    () => page.mouse.down(),
  ];
  for (const theme of ['light', 'dark', 'night']) {
    await page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
    for (const enter of states) {
      await enter();
      expect(await contrastOf(stop), theme).toBeGreaterThan(4.5);
    }
    await page.mouse.move(0, 0);
    await page.mouse.up();
  }
});
