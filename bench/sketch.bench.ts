// Drawing on and panning a phone's map of 2,000 legs and 5,000 strokes, beside a small cave's.
import { chromium, type Browser } from '@playwright/test';
import { randomFrom } from '$lib/maths/random';
import { PEN_NAMES, type Stroke } from '$lib/survey/model/strokes';
import { caveOf } from '$lib/survey/network/cave';
import { surveyFileOf } from '$lib/survey/share/file';
import { Sketch } from '$lib/survey/sketch/sketch';
import { launchOptions } from '../tests/rigs/browser';
import { startCompanion } from '../tests/rigs/companion';
import { mediansOf, saved } from './first-runs';
import { maze } from './maze';
import { compare } from './measure';

const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
const POINTS_PER_STROKE = 30;
const FRAMES = 240;
const ZOOM_STEPS = 6;
const WORKS = ['panning all of it', 'drawing on all of it', 'panning close by', 'drawing close by'];

/** Each stroke is a wavy wall beside a leg. */
function sketched(name: string, legs: number, across: number, count: number): string {
  const cave = caveOf(maze(legs, across, across));
  const [sketch, random] = [new Sketch(cave), randomFrom(532)];
  const { lines } = sketch.backdrop('plan');
  const strokes = Array.from({ length: count }, (_, i): Stroke => {
    const [x, y, toX, toY] = lines.subarray(4 * (i % legs));
    const asideM = (i % 2 ? 1 : -1) * (1 + 2 * random());
    const points = Array.from({ length: POINTS_PER_STROKE }, (_, at) => {
      const [share, offM] = [at / (POINTS_PER_STROKE - 1), asideM + 0.3 * random()];
      return [x + share * (toX - x) + offM, y + share * (toY - y) + offM];
    }).flat();
    const drawn = { kind: 'line', pen: PEN_NAMES[i % PEN_NAMES.length], points } as const;
    return sketch.after([], { view: 'plan', drawn })[0];
  });
  return saved(`${name}.fieldbeam.txt`, [surveyFileOf({ ...cave.survey, id: name, strokes })]);
}

/** The time between frames that 95 in 100 stay under. A stylus lifts twice a second. */
async function frameMs(
  canvas: HTMLCanvasElement,
  [pointerType, frames]: [string, number],
): Promise<number> {
  const before = canvas.toDataURL();
  const times: number[] = [];
  const span = pointerType === 'pen' ? 30 : frames;
  for (let frame = 0; frame < frames; frame++) {
    const part = frame % span;
    const type = part === 0 ? 'pointerdown' : part === span - 1 ? 'pointerup' : 'pointermove';
    const [clientX, clientY] = [195 + 90 * Math.sin(frame / 9), 400 + 90 * Math.cos(frame / 11)];
    canvas.dispatchEvent(
      new PointerEvent(type, { pointerId: 7, pointerType, clientX, clientY, bubbles: true }),
    );
    times.push(await new Promise(requestAnimationFrame));
  }
  if (canvas.toDataURL() === before) throw new Error('The map did not change.');
  const gaps = times.slice(1).map((time, i) => time - times[i]);
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length * 0.95)];
}

/** One figure for each of `WORKS`, from a new page. */
async function framesMs(browser: Browser, url: string, file: string): Promise<number[]> {
  const page = await browser.newPage({ ...PHONE, serviceWorkers: 'block' });
  await page.goto(`${url}/survey`);
  await page.getByLabel('Import').setInputFiles(file);
  const map = page.getByRole('img', { name: 'Plan of the cave' });
  await map.waitFor({ timeout: 120_000 });
  const figures: number[] = [];
  for (const steps of [0, ZOOM_STEPS]) {
    for (let step = 0; step < steps; step++) await map.press('+');
    for (const pointerType of ['touch', 'pen']) {
      await page.waitForTimeout(1500);
      figures.push(await map.evaluate(frameMs, [pointerType, FRAMES] as [string, number]));
    }
  }
  await page.close();
  return figures;
}

const files = [sketched('big', 2000, 4, 5000), sketched('small', 20, 1, 50)];
const companion = await startCompanion();
const browser = await chromium.launch(launchOptions());
try {
  let last: number[] = [];
  const medians = await mediansOf(
    ...files.flatMap((file) =>
      WORKS.map((_, i) => async () => {
        if (i === 0) last = await framesMs(browser, companion.url, file);
        return last[i];
      }),
    ),
  );
  for (const [i, work] of WORKS.entries())
    compare(
      `Frame time while ${work}, 95th percentile`,
      'ms',
      ['2000 legs and 5000 strokes', medians[i]],
      ['20 legs and 50 strokes', medians[WORKS.length + i]],
    );
} finally {
  await browser.close();
  await companion.stop();
}
