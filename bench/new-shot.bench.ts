// From an X1's packet on the wire to the frame that shows it, in a big cave, beside Survex's cavern.
import { execFileSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { packetOf } from '$lib/survey/cavway/practice';
import { SimulatedX1 } from '$lib/survey/cavway/simulator';
import { startCompanion } from '../tests/rigs/companion';
import { mediansOf } from './first-runs';
import { maze, savedForCompass } from './maze';
import { compare } from './measure';
import { openSerialRig } from './serial-rig';

const X1_USB_IDS = [0x1a86, 0x55d3];
const AT_REST_MS = 1500;

const big = savedForCompass('big.dat', maze(50_000, 25, 20));
const folder = path.dirname(big);
const nowMs = (): number => performance.timeOrigin + performance.now();

/** Resolves when the map has not been drawn for a while. */
const atRest = (page: Page): Promise<void> =>
  page.evaluate(
    (restMs) =>
      new Promise<void>((resolve) => {
        const { clearRect } = CanvasRenderingContext2D.prototype;
        let timer = setTimeout(resolve, restMs);
        CanvasRenderingContext2D.prototype.clearRect = function (...box) {
          clearRect.apply(this, box);
          clearTimeout(timer);
          timer = setTimeout(resolve, restMs);
        };
      }),
    AT_REST_MS,
  );

/** Resolves when the next frame in which a line is drawn straight onto the map has been painted. */
const nextLineMs = (page: Page): Promise<number> =>
  page.evaluate(
    () =>
      new Promise<number>((resolve) => {
        const { lineTo } = CanvasRenderingContext2D.prototype;
        CanvasRenderingContext2D.prototype.lineTo = function (x, y) {
          lineTo.call(this, x, y);
          if (!this.canvas.isConnected) return;
          CanvasRenderingContext2D.prototype.lineTo = lineTo;
          setTimeout(() => resolve(performance.timeOrigin + performance.now()));
        };
      }),
  );

/** In a new browser: the first shot, which is a splay, and the third, which makes a leg. */
async function shotsMs(url: string): Promise<number[]> {
  const rig = await openSerialRig(mkdtempSync(path.join(folder, 'rig-')), url, X1_USB_IDS);
  try {
    const { page, line } = rig;
    const x1 = new SimulatedX1([]);
    let sentMs = 0;
    const device = x1.connect({
      send: (bytes) => ((sentMs ||= nowMs()), line.send(bytes)),
      hasFault: () => false,
    });
    line.onBytes((bytes) => device.receive(bytes));
    await page.goto('/survey');
    await page.getByLabel('Import').setInputFiles(big);
    await page.getByRole('img', { name: 'Plan of the cave' }).waitFor({ timeout: 120_000 });
    await page.getByRole('button', { name: 'Connect by USB' }).click();
    await page.getByText('0 new shots').waitFor();
    const times: number[] = [];
    for (const [i, title] of ['Splay at end', 'Splay at end', 'Leg end → end1'].entries()) {
      await atRest(page);
      const shown = nextLineMs(page);
      await page.evaluate(() => {});
      sentMs = 0;
      x1.shoot(
        packetOf({ distanceM: 60, azimuthDeg: 0, inclinationDeg: 0, localTimeS: 1.8e9 + i }),
      );
      const shownMs = await shown;
      if (!(sentMs > 0 && shownMs > sentMs)) throw new Error('The map drew before the shot came.');
      times.push(shownMs - sentMs);
      await page.getByRole('region', { name: 'Last shot' }).getByText(title).waitFor();
    }
    device.close?.();
    return [times[0], times[2]];
  } finally {
    await rig.close();
  }
}

function cavernMs(): number {
  const startMs = performance.now();
  execFileSync('cavern', ['-q', big], { cwd: folder });
  return performance.now() - startMs;
}

const companion = await startCompanion();
try {
  let last: number[] = [];
  const [splay, leg, cavern] = await mediansOf(
    async () => (last = await shotsMs(companion.url))[0],
    () => last[1],
    cavernMs,
  );
  compare('The first splay in 50 000 legs', 'ms', ['until shown', splay], ['cavern', cavern]);
  compare('The first leg', 'ms', ['until shown', leg], ['cavern', cavern]);
} finally {
  await companion.stop();
}
