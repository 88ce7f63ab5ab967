import { readlinkSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { packetOf } from '../src/lib/survey/cavway/practice';
import { SimulatedX1 } from '../src/lib/survey/cavway/simulator';
import { button, downloaded, expect, expectUsable, test } from './rigs/app';
import { emulateUart } from './rigs/bluetooth';
import { launchOptions } from './rigs/browser';
import { fromMenu } from './rigs/menus';
import { handsOn, PHONE } from './rigs/phone';

test.use(PHONE);

/** The light theme's station that the next shot starts at, and two of its pens. */
const COLOURS = { current: [8, 107, 99], blue: [29, 90, 166], red: [196, 43, 71] };
const lastShot = (page) => page.getByRole('region', { name: 'Last shot' });

/** The middle of all that the map shows in a colour, on the page. Null if there is none. */
const middleOf = (page, colour) =>
  page.getByRole('img', { name: 'Plan of the cave' }).evaluate(async (canvas, wanted) => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const found = [[], []];
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] < 128 || wanted.some((each, i) => Math.abs(data[at + i] - each) > 8))
        continue;
      found[0].push((at / 4) % width);
      found[1].push(Math.floor(at / 4 / width));
    }
    const { left, top } = canvas.getBoundingClientRect();
    const middle = (list) => (Math.min(...list) + Math.max(...list) + 1) / 2;
    return found[0].length > 0 ? [left + middle(found[0]), top + middle(found[1])] : null;
  }, COLOURS[colour]);

const minus = (a, b) => a.map((each, axis) => each - b[axis]);
const gap = (a, b) => Math.hypot(...minus(a, b));
const shifted = ([x, y], ...steps) => steps.map(([dx, dy]) => [x + dx, y + dy]);

async function answer(page, text) {
  await page.getByRole('dialog').getByRole('textbox').fill(text);
  await button(page, 'Save').tap();
  await expect(page.getByRole('dialog')).toBeHidden();
}

test('the practice cave is surveyed, sketched, closed and exported on a phone', async ({
  page,
}) => {
  await page.goto('/survey');
  await button(page, 'Try the simulator').tap();
  await expect(page.getByText('56 new shots')).toBeInViewport({ ratio: 1 });
  await expect(lastShot(page)).toContainText('Leg 8 → 9');
  await expect(lastShot(page)).toBeInViewport({ ratio: 1 });
  const map = await page.getByRole('img', { name: 'Plan of the cave' }).boundingBox();
  expect([map.width, map.height > 560]).toEqual([390, true]);

  // The stylus draws at once. A palm that rests and slides meanwhile neither draws nor moves the map.
  const { pen, fingers, touch } = await handsOn(page);
  const nine = await middleOf(page, 'current');
  await pen([
    [200, 600],
    [260, 610],
  ]);
  await button(page, 'Blue').tap();
  await pen(shifted(nine, [-16, -8], [-12, -14], [-4, -18]), async () => {
    await touch('touchStart', [300, 560]);
    await touch('touchMove', [250, 500]);
  });
  await touch('touchEnd');
  expect(await middleOf(page, 'current')).toEqual(nine);
  expect(gap(await middleOf(page, 'blue'), shifted(nine, [-10, -13])[0])).toBeLessThan(1.5);

  // Fingers pan and pinch, and the sketch goes along.
  await page.waitForTimeout(500);
  await fingers([
    [200, 450],
    [215, 460],
    [240, 470],
  ]);
  expect(gap(await middleOf(page, 'current'), shifted(nine, [40, 20])[0])).toBeLessThan(1.5);
  await fingers(
    [
      [150, 400],
      [145, 400],
      [140, 400],
    ],
    [
      [250, 400],
      [255, 400],
      [260, 400],
    ],
  );
  const before = await middleOf(page, 'current');
  const offset = minus(await middleOf(page, 'blue'), before);
  expect(gap(offset, [-12, -15.6])).toBeLessThan(2);

  await fingers([before]);
  await expectUsable(page);
  await button(page, 'Tie in here').tap();
  await answer(page, '3');
  await button(page, 'Find the blunder').tap();
  await button(page.getByRole('status').filter({ hasText: 'Most likely' }), 'Correct it').tap();
  await expect(page.getByRole('gridcell', { name: 'good' })).toBeVisible();
  await button(page, 'Book').tap();
  const after = await middleOf(page, 'current');
  expect(gap(after, before)).toBeGreaterThan(100);
  expect(gap(minus(await middleOf(page, 'blue'), after), offset)).toBeLessThan(2);

  await fingers([after]);
  await button(page, 'Mark a lead').tap();
  await answer(page, 'Draughting <crawl>');
  await button(page, 'Text').tap();
  await pen([[60, 300]]);
  await answer(page, 'Boulders & mud');

  // Without a stylus, the switch lets a finger draw.
  await page.reload();
  await button(page, 'Draw').tap();
  await button(page, 'Red').tap();
  await fingers([
    [100, 580],
    [150, 580],
    [200, 580],
  ]);
  expect(gap(await middleOf(page, 'red'), [150, 580])).toBeLessThan(1.5);
  await button(page, 'Eraser').tap();
  await fingers([
    [200, 560],
    [200, 600],
  ]);
  await expect.poll(async () => (await middleOf(page, 'red'))?.[0]).toBeLessThan(146);
  await button(page, 'Undo').tap();
  await button(page, 'Undo').tap();
  await expect.poll(() => middleOf(page, 'red')).toBeNull();

  await fromMenu(page, 'File', 'Export');
  await page.getByLabel('Scale for SVG').selectOption('200');
  const svg = String(await downloaded(page, () => button(page, 'SVG (.svg)').tap()));
  const three = /<text x="([\d.]+)" y="([\d.]+)"[^>]*>3</.exec(svg).slice(1).map(Number);
  const wall = /stroke="#1450d2" d="M([\d.]+) ([\d.]+)/.exec(svg).slice(1).map(Number);
  // It was begun 18 px from its station at about 10 px to the metre, and a metre is 5 mm.
  expect(gap(wall, three)).toBeLessThan(12);
  expect(svg).toMatch(/Boulders &#38; mud[^]*\? Draughting &#60;crawl/);
  const xvi = await downloaded(page, () => button(page, 'Therion backdrop (.xvi)').tap());
  expect(String(xvi)).toContain('{blue ');

  await page.evaluate(() => (window.print = () => (document.title = 'printed')));
  await page.getByLabel('Scale for SVG').selectOption('100');
  await button(page, 'Print').tap();
  await expect(page).toHaveTitle('printed');
  const sheets = await page.locator('.cave-pages img').count();
  expect(sheets).toBeGreaterThan(1);
  expect(String(await page.pdf()).match(/\/Type \/Page\b/g)).toHaveLength(sheets);
});

test('a stroke outlives a browser that is killed', async ({ baseURL }, info) => {
  test.skip(process.platform !== 'linux', 'Needs Linux');
  const profile = info.outputPath('profile');
  async function start() {
    const options = { ...launchOptions(), ...PHONE, baseURL, serviceWorkers: 'block' };
    const page = await (await chromium.launchPersistentContext(profile, options)).newPage();
    await page.goto('/survey');
    return page;
  }
  const page = await start();
  const buffer = Buffer.from('from,to,length,azimuth,inclination\n1,2,10,90,0\n');
  await page.getByLabel('Import').setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer });
  await button(page, 'Draw').tap();
  await button(page, 'Red').tap();
  await (await handsOn(page)).pen(shifted([150, 450], [0, 0], [60, 10]));
  await expect(button(page, 'Undo')).toBeEnabled();
  const closed = page.context().waitForEvent('close');
  // Chromium names its own process in the lock of its profile.
  process.kill(Number(readlinkSync(`${profile}/SingletonLock`).split('-').at(-1)), 'SIGKILL');
  await closed;

  const again = await start();
  await expect.poll(() => middleOf(again, 'red')).not.toBeNull();
  await again.context().close();
});

test('each kind of shot has its own sound and vibration, and shots go on from a tapped station', async ({
  page,
}) => {
  await page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    globalThis.signals = [];
    navigator.vibrate = (times) => Boolean(globalThis.signals.push({ times, pitches: [] }));
    OscillatorNode.prototype.start = function (at) {
      globalThis.signals.at(-1).pitches.push(this.frequency.value);
      start.call(this, at);
    };
  });
  const x1 = new SimulatedX1([]);
  const uart = await emulateUart(page, 'CavwayX1-0042');
  uart.simulate(x1.connect);
  await page.goto('/survey');
  await button(page, 'Connect by Bluetooth').tap();
  await expect(button(page, 'Disconnect')).toBeVisible();
  async function shoot(azimuthDeg, more = {}) {
    const count = x1.shots.length;
    x1.shoot(
      packetOf({ distanceM: 8, azimuthDeg, inclinationDeg: 0, localTimeS: 1.8e9 + count, ...more }),
    );
    await page.waitForFunction((heard) => globalThis.signals.length > heard, count);
    return page.evaluate(() => globalThis.signals.at(-1));
  }
  const splay = await shoot(90);
  expect(await shoot(90)).toEqual(splay);
  const leg = await shoot(90);
  const bad = await shoot(0, { distanceM: 1, disturbance: 0.05 });
  for (const key of ['times', 'pitches'])
    expect(new Set([splay, leg, bad].map((signal) => String(signal[key]))).size).toBe(3);
  await expect(lastShot(page).getByText(/field/i)).toBeInViewport({ ratio: 1 });

  // The leg runs east, so its first station mirrors its second about the middle of the map.
  const [x, y] = await middleOf(page, 'current');
  await (await handsOn(page)).fingers([[390 - x, y]]);
  await button(page, 'Go on from here').tap();
  await expect(lastShot(page)).toContainText('Next from 1');
  for (let i = 0; i < 3; i++) await shoot(200);
  await expect(lastShot(page)).toContainText('Leg 1 → 3');
  await uart.close();
});

test('two teams type into copies of one cave, and the share sheet brings them together', async ({
  page,
  browser,
  baseURL,
}) => {
  async function type(device, keys, last) {
    await device.getByLabel('Length of the new row').tap();
    await device.keyboard.type(keys);
    await expect(lastShot(device)).toContainText(last);
  }
  async function sent(from, to) {
    await from.evaluate(() => {
      navigator.share = async ({ files: [file] }) => {
        globalThis.shared = { name: file.name, mimeType: file.type, text: await file.text() };
      };
    });
    await fromMenu(from, 'File', 'Share the survey');
    const { text, ...file } = await (
      await from.waitForFunction(() => globalThis.shared)
    ).jsonValue();
    await to.getByLabel('Import').setInputFiles({ ...file, buffer: Buffer.from(text) });
  }
  const other = await (
    await browser.newContext({ ...PHONE, baseURL, serviceWorkers: 'block' })
  ).newPage();
  for (const device of [page, other]) {
    await device.addInitScript(() => (navigator.canShare = () => true));
    await device.goto('/survey');
    await button(device, 'Type tape and compass').tap();
  }
  await type(page, '10,5\n90\n0\n4\n\ndown\n', 'Leg 2 → 3');
  await expectUsable(page);
  // The keyboard takes half of the screen, and the reason for a refusal is still in view.
  await page.setViewportSize({ width: 390, height: 480 });
  await page.keyboard.type('5\n400\n0\n');
  await expect(page.getByText('Azimuth must be from 0 to 360°.')).toBeInViewport({ ratio: 0.9 });
  await page.setViewportSize(PHONE.viewport);
  await sent(page, other);
  await expect(lastShot(other)).toContainText('4.000 m');

  await type(page, '7\n0\n0\n', 'Leg 3 → 4');
  await other.getByLabel('From of the new row').evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', '2\t4\t20\t180\t0\n4\t5\t30\t180\t0\n');
    input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  });
  await expect(lastShot(other)).toContainText('Leg 4 → 5');
  await other.getByLabel('Length of row 1').fill('11');
  await other.keyboard.press('Enter');
  await sent(other, page);
  await expect(page.getByText(/2 new shots, 1 changed row.*4 is 4b/)).toBeVisible();
  await page.getByRole('tab', { name: 'Book' }).dispatchEvent('click');
  await expect(page.getByText('72.00 m')).toBeVisible();
  await other.context().close();
});
