// Reading and closing a big cave beside Survex's cavern, and panning its map beside a small one's.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { readSurvey } from '$lib/survey/files/read';
import { caveOf, totalsOf } from '$lib/survey/network/cave';
import { launchOptions } from '../tests/rigs/browser';
import { startCompanion } from '../tests/rigs/companion';
import { maze, savedForCompass } from './maze';
import { compare, measure } from './measure';

/** The time between frames that 95 in 100 stay under, while the map is dragged. */
async function frameMs(page: Page, file: string, legs: string): Promise<number> {
  await page.getByLabel('Import').setInputFiles(file);
  await page
    .getByRole('definition')
    .filter({ hasText: new RegExp(`^${legs}$`) })
    .waitFor();
  await page.getByRole('img', { name: 'Plan of the cave' }).hover();
  await page.waitForTimeout(1500);
  await page.mouse.down();
  const gaps = await page
    .getByRole('img', { name: 'Plan of the cave' })
    .evaluate(async (canvas) => {
      const { x, y } = canvas.getBoundingClientRect();
      const before = (canvas as HTMLCanvasElement).toDataURL();
      const times: number[] = [];
      for (let frame = 0; frame < 200; frame++) {
        const [clientX, clientY] = [
          x + 200 + 80 * Math.sin(frame / 9),
          y + 200 + 80 * Math.cos(frame / 9),
        ];
        canvas.dispatchEvent(
          new PointerEvent('pointermove', { pointerId: 1, clientX, clientY, bubbles: true }),
        );
        times.push(await new Promise(requestAnimationFrame));
      }
      if ((canvas as HTMLCanvasElement).toDataURL() === before)
        throw new Error('The map did not move.');
      return times.slice(1).map((time, i) => time - times[i]);
    });
  await page.mouse.up();
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length * 0.95)];
}

const survey = maze(50_000, 25, 20);
const [big, small] = [
  savedForCompass('big.dat', survey),
  savedForCompass('small.dat', maze(100, 1, 1)),
];
const read = (): ReturnType<typeof readSurvey> =>
  readSurvey(new InputFile(big, readFileSync(big)), { findings: new FindingLog(), progress() {} });
const { legs, loops } = totalsOf(read());
const cavern = [
  'cavern',
  measure(() => execFileSync('cavern', ['-q', big], { cwd: path.dirname(big) })).ms,
] as const;
compare(
  `Reading and closing ${legs} legs with ${loops} loops`,
  'ms',
  ['Fieldbeam', measure(read).ms],
  cavern,
);
compare(
  'Closing them again, as after an edit',
  'ms',
  ['Fieldbeam', measure(() => caveOf(survey)).ms],
  cavern,
);

const companion = await startCompanion();
const browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage();
  await page.goto(`${companion.url}/survey`);
  const baseline = await frameMs(page, small, '100');
  compare(
    'Frame time while panning, 95th percentile',
    'ms',
    ['50 000 legs', await frameMs(page, big, '50\\s000')],
    ['100 legs', baseline],
  );
} finally {
  await browser.close();
  await companion.stop();
}
