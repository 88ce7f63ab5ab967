// An evening at the desk. What the projectors are sent is read at their sockets.
import { writeFileSync } from 'node:fs';
import { button, confirmed, downloaded, drop, expect, expectUsable } from './rigs/app';
import { clickTrack } from './rigs/clicks';
import { fieldbeam } from './rigs/companion';
import { svgOf } from './rigs/drawings';
import { find, test } from './rigs/projectors';

const ring = (colour, x = 50) =>
  Buffer.from(svgOf(`<circle cx="${x}" cy="50" r="20" fill="none" stroke="${colour}"/>`));
const textbox = (page, name) => page.getByRole('textbox', { name, exact: true });
const pad = (page, name) => page.locator('[data-midi^=pad]').filter({ hasText: name });

async function type(page, name, value) {
  await textbox(page, name).fill(String(value));
  await textbox(page, name).press('Enter');
}

const lightsIn = (packets) => [
  ...new Set(
    packets
      .filter((packet) => packet[0] === 0x40 && packet[7] === 1)
      .flatMap((packet) => {
        const data = packet.subarray(packet[6] & 0x40 ? 36 : 16);
        return Array.from({ length: data.length / 8 }, (_, i) => data.readUIntBE(8 * i + 4, 3));
      })
      .filter(Boolean),
  ),
];
const expectLight = (projector, light) =>
  expect.poll(() => lightsIn(projector.packets.slice(-12))).toEqual([light]);

async function addRing(page, name, colour) {
  await drop(page, [`${name}.svg`, ring(colour)]);
  await expect(page.getByRole('heading', { name: `${name}.svg` })).toBeVisible();
  await button(page, 'Add as a cue').click();
  await expect(pad(page, name)).toBeVisible();
}

test('cues are played by pointer, keys and MIDI, and nothing that is dropped disturbs them', async ({
  page,
  projectors: { projector },
}) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.evaluate(() => {
    const input = { name: 'Pads', state: 'connected' };
    navigator.requestMIDIAccess = async () => ({ inputs: new Map([['1', input]]) });
    globalThis.midi = (data) => input.onmidimessage({ data: Uint8Array.from(data) });
  });
  const midi = (...data) => page.evaluate((given) => globalThis.midi(given), data);
  await addRing(page, 'red', '#f00');
  await addRing(page, 'blue', '#00f');
  await button(page, 'Learn MIDI').click();
  await pad(page, 'blue').click();
  await midi(0x90, 36, 100);
  await page.getByRole('slider', { name: 'Master' }).click();
  await midi(0xb0, 7, 3);
  await page.getByLabel('Control to learn').selectOption('stop');
  await midi(0x90, 40, 100);
  await page.getByLabel('Control to learn').selectOption('play');
  await midi(0x90, 41, 100);
  await button(page, 'Done').click();

  await find(page, projector.address);
  await expect(button(page, 'Arm')).toBeVisible();
  await midi(0x90, 41, 100);
  await pad(page, 'red').click();
  expect(projector.realtime()).toEqual([]);
  await confirmed(page, 'Arm');
  await midi(0x90, 41, 100);
  await expectLight(projector, 0xff0000);
  for (const part of [
    page.getByRole('img', { name: 'The show' }),
    button(page, 'Pause'),
    button(page, 'Stop'),
    pad(page, 'blue'),
  ])
    await expect(part).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);
  await midi(0x90, 36, 100);
  await expectLight(projector, 0x0000ff);
  await midi(0xb0, 7, 64);
  await page.keyboard.press('1');
  await expectLight(projector, 0x800000);

  const from = projector.packets.length;
  await drop(
    page,
    ['a-1.svg', ring('#0f0', 30)],
    ['a-2.svg', ring('#0f0', 70)],
    ['notes.txt', Buffer.from('Hello')],
  );
  await expect(pad(page, 'a-1.svg')).toBeVisible();
  await expect(page.getByText('notes.txt is no ILDA')).toBeVisible();
  expect(lightsIn(projector.packets.slice(from))).toEqual([0x800000]);
  await page.keyboard.press('3');
  await expect(page.getByRole('heading', { name: 'a-1.svg, 2 frames' })).toBeVisible();
  await page.getByRole('slider', { name: 'Hue' }).fill('120');
  await expectLight(projector, 0x000080);
  await midi(0x90, 40, 1);
  await expect(page.getByText('Stopped', { exact: true })).toBeVisible();
  await expect(button(page, 'Play')).toBeDisabled();
});

test('a timeline is set to music, played, exported, and opened on another laptop', async ({
  page,
  browser,
  projectors: { projector, second, relay },
}, info) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await addRing(page, 'red', '#f00');
  await addRing(page, 'blue', '#00f');
  await button(page, 'Scan this computer').click();
  await button(page, 'Connect all').click();
  await expect(button(page, 'Arm all')).toBeVisible();
  await drop(page, ['song.wav', clickTrack([0.5, 1, 1.5, 2], 3)]);
  await expect(page.locator('path.wave')).toHaveAttribute('d', /M/);
  await button(page, 'Place').click();
  await type(page, 'Length', 1);
  const clip = page.getByRole('button', { name: /^red.svg, track/ });
  const { x, y, width } = await clip.boundingBox();
  for (const [fromX, downY, byS] of [
    [x + width / 2, y + 15, 0.6],
    [x + 1.5 * width - 3, y + 20, 0.4],
  ]) {
    await page.mouse.move(fromX, downY);
    await page.mouse.down();
    await page.mouse.move(fromX + byS * width, downY, { steps: 2 });
    await page.mouse.up();
  }
  await expect(clip).toHaveAccessibleName(/0:00.50 to 0:02.00/);
  await button(page, 'Repeat').click();
  await button(page, 'Undo the edit').click();
  await page.getByLabel('Cue to place').selectOption('blue.svg');
  await button(page, 'Place').click();
  for (const [name, value] of [
    ['On track', 2],
    ['Start', 1],
    ['Length', 2],
    ['Fade out', 1],
  ])
    await type(page, name, value);

  await confirmed(page, 'Arm all', 'Arm');
  await button(page, 'Play the timeline').click();
  for (const each of [projector, second])
    await expect.poll(() => each.realtime().at(-1)?.[0]).toBe(0x44);
  const [reds, blues] = [projector, second]
    .map(({ packets }) => lightsIn(packets))
    .sort((a, b) => b[0] - a[0]);
  expect([reds, blues[0], blues.length > 20, blues.at(-1) < 8]).toEqual([
    [0xff0000],
    0xff,
    true,
    true,
  ]);
  await page.keyboard.press('Escape');
  await expectUsable(page);

  writeFileSync(
    info.outputPath('a.idn'),
    await downloaded(page, () => button(page, 'Export as IDN').click()),
  );
  expect(JSON.parse(fieldbeam('inspect', info.outputPath('a.idn'), '--json').stdout)).toMatchObject(
    {
      summary: { durationMs: 3000, tracks: 3 },
      findings: [],
    },
  );
  await button(page, 'Save the show…').click();
  const saved = await downloaded(page, () => button(page, 'Save').click());
  const other = await browser.newPage({ serviceWorkers: 'block' });
  await other.goto(`${relay.url}/show/`);
  await button(other, 'Timeline').click();
  await drop(other, ['evening.fbshow', saved]);
  await expect(
    other.getByRole('button', { name: 'blue.svg, track 2, 0:01.00 to 0:03.00' }),
  ).toBeVisible();
  await expect(other.locator('path.wave')).toHaveAttribute('d', /M/);
  await other.close();
});
