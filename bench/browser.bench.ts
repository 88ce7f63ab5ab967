// What the user feels: the home page's weight, the main thread while a large file opens, smooth
// scrolling and zooming, and an idle page that draws nothing.
import { gzipSync } from 'node:zlib';
import { chromium, type Locator, type Page } from '@playwright/test';
import { sampleCrd } from '$lib/ranging/crd/sample';
import { sampleFrames } from '$lib/show/ilda/sample';
import { writeIlda } from '$lib/show/ilda/write';
import { launchOptions } from '../tests/rigs/browser';
import { startCompanion } from '../tests/rigs/companion';
import { mediansOf, saved } from './first-runs';
import { compare } from './measure';

interface Watched {
  /** How long the main thread was away each time. */
  stallsMs: number[];
  draws: number;
  /** When a file was chosen, when a canvas first got data, and when the file's own view did. */
  chosenMs?: number;
  pictureMs?: number;
  viewMs?: number;
}
declare const watched: Watched;

const IDLE_MS = 5000;

/** Runs in the page before its own scripts. */
const WATCH = `
  globalThis.watched = { stallsMs: [], draws: 0 };
  new PerformanceObserver((list) => watched.stallsMs.push(...list.getEntries().map((task) => task.duration)))
    .observe({ type: 'longtask' });
  addEventListener('change', () => (watched.chosenMs ??= performance.now()), true);
  for (const name of ['stroke', 'fill', 'fillRect']) {
    const draw = CanvasRenderingContext2D.prototype[name];
    CanvasRenderingContext2D.prototype[name] = function (...given) {
      watched.draws++;
      // An empty plot strokes its axes.
      if (name !== 'stroke' || !this.canvas.closest?.('.uplot')) {
        watched.pictureMs ??= performance.now();
        if (!document.querySelector('progress')) watched.viewMs ??= performance.now();
      }
      return draw.apply(this, given);
    };
  }`;

const companion = await startCompanion();
const browser = await chromium.launch(launchOptions());

async function opened(address: string, onPage: (page: Page) => void = () => {}): Promise<Page> {
  const page = await browser.newPage({ serviceWorkers: 'block' });
  await page.addInitScript(WATCH);
  onPage(page);
  await page.goto(companion.url + address, { waitUntil: 'networkidle' });
  return page;
}

async function homeScripts(): Promise<void> {
  const bodies: Promise<Buffer>[] = [];
  const page = await opened('/', (home) =>
    home.on('response', (reply) => reply.url().endsWith('.js') && bodies.push(reply.body())),
  );
  const bytes = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
  compare('Scripts of the home page, gzipped', 'kB', ['loaded', bytes / 1000], ['budget', 100]);
  await page.close();
}

/** The 95th percentile of the time between frames, while each frame scrolls or zooms. */
function frameMs(target: Locator, motion: 'scroll' | 'zoom'): Promise<number> {
  return target.evaluate(async (element, how) => {
    const times: number[] = [];
    for (let frame = 0; frame < 120; frame++) {
      if (how === 'scroll') element.scrollBy(0, 3000);
      else
        element.dispatchEvent(
          new KeyboardEvent('keydown', { key: frame % 8 < 4 ? '+' : '-', bubbles: true }),
        );
      times.push(await new Promise(requestAnimationFrame));
    }
    const gaps = times.slice(1).map((time, i) => time - times[i]);
    return gaps.sort((a, b) => a - b)[Math.floor(gaps.length * 0.95)];
  }, motion);
}

async function dropped(file: string): Promise<Page> {
  const page = await opened('/');
  await page.evaluate(() => (watched.stallsMs = []));
  await page.locator('input[type=file]').setInputFiles(file);
  await page.waitForFunction(() => watched.viewMs, undefined, { polling: 200 });
  return page;
}

async function msUntil(moment: 'pictureMs' | 'viewMs', file: string): Promise<number> {
  const page = await dropped(file);
  const ms = await page.evaluate((end) => Number(watched[end]) - Number(watched.chosenMs), moment);
  await page.close();
  return ms;
}

async function inspecting(file: string): Promise<Record<string, number>> {
  const page = await dropped(file);
  const figures: Record<string, number> = {};
  // The browser reports only tasks of over 50 ms.
  figures['longest task over 50 ms'] = Math.max(
    0,
    ...(await page.evaluate(() => watched.stallsMs)),
  );
  if (file.endsWith('.fr2')) await page.getByText(' kept, degree').waitFor({ timeout: 120_000 });
  figures['frame while zooming'] = await frameMs(
    page.getByRole('main').locator('[role=img][tabindex]').first(),
    'zoom',
  );
  if (file.endsWith('.fr2')) {
    await page.getByRole('tab', { name: 'Records' }).click();
    figures['frame while scrolling'] = await frameMs(
      page.getByRole('grid', { name: 'Records' }),
      'scroll',
    );
  }
  await page.close();
  return figures;
}

async function largeAgainstSmall(what: string, large: string, small: string): Promise<void> {
  const [sampleMs, pictureMs, viewMs] = await mediansOf(
    () => msUntil('pictureMs', small),
    () => msUntil('pictureMs', large),
    () => msUntil('viewMs', large),
  );
  compare(`${what}, drop to first picture`, 'ms', ['large', pictureMs], ['sample', sampleMs]);
  compare(`${what}, drop to the whole report`, 'ms', ['large', viewMs], ['sample', sampleMs]);
  const baseline = await inspecting(small);
  for (const [name, ms] of Object.entries(await inspecting(large))) {
    compare(
      `${what}, ${name}`,
      'ms',
      ['large', ms],
      name.includes('task') ? ['budget', 50] : ['sample', baseline[name]],
    );
  }
}

async function idleDrawing(address: string, settlingMs: number): Promise<void> {
  const page = await opened(`${address}#try`);
  // The sample show moves, and so is rightly drawn. A test pattern stands still.
  if (address === '/show/') {
    await page.getByText('sample-knot.ild').waitFor();
    await page.getByRole('combobox', { name: 'Source' }).selectOption('pattern');
  }
  await page.waitForTimeout(settlingMs);
  const before = await page.evaluate(() => watched.draws);
  await page.waitForTimeout(IDLE_MS);
  const idle = (await page.evaluate(() => watched.draws)) - before;
  compare(
    `Canvas drawing on ${address}`,
    'calls',
    [`idle for ${IDLE_MS / 1000} s`, idle],
    ['while starting', before],
  );
  await page.close();
}

try {
  await homeScripts();
  const frames = sampleFrames();
  const repeated = Array.from({ length: 60 }, () => frames).flat();
  await largeAgainstSmall(
    '50 MB of ILDA',
    saved('large.ild', writeIlda(repeated)),
    saved('small.ild', writeIlda(frames)),
  );
  await largeAgainstSmall(
    'A million CRD records',
    saved('large.fr2', sampleCrd(1, 1e6)),
    saved('small.fr2', sampleCrd()),
  );
  await idleDrawing('/devices/pld-ns/', 30_000);
  await idleDrawing('/survey/', 15_000);
  await idleDrawing('/show/', 2000);
} finally {
  await browser.close();
  await companion.stop();
}
