// Reading and closing a big cave beside Survex's cavern, and panning its map beside a small one's.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { randomFrom } from '$lib/maths/random';
import { inPieces } from '$lib/survey/files/common/lines';
import { compassLines } from '$lib/survey/files/compass/write';
import { readSurvey } from '$lib/survey/files/read';
import { newSurvey, newTrip, type Reading, type Survey } from '$lib/survey/model/survey';
import { plus, polarOf, type Vector } from '$lib/survey/model/vector';
import { caveOf, totalsOf } from '$lib/survey/network/cave';
import { launchOptions } from '../tests/rigs/browser';
import { startCompanion } from '../tests/rigs/companion';
import { compare, measure } from './measure';

const LEGS_PER_PASSAGE = 48;
const JUNCTIONS_APART_M = 150;

const random = randomFrom(1064);
const noise = (size: number): number => (random() - 0.5) * size;

/** A maze of winding passages on a grid, and then one long dead end to make up the count. */
function maze(legs: number, across: number, down: number): Survey {
  const readings: Reading[] = [];
  const shoot = (start: string, end: string, vector: Vector): void => {
    const polar = polarOf(plus(vector, [noise(0.1), noise(0.1), noise(0.1)]));
    readings.push({ ...polar, kind: 'leg', notes: { start, end } });
  };
  function passage(from: string, to: string, way: Vector, count: number): void {
    let [name, aside]: [string, Vector] = [from, [0, 0, 0]];
    for (let i = 1; i <= count; i++) {
      const next: Vector = i < count ? [noise(8), noise(8), noise(5)] : [0, 0, 0];
      const end = i < count ? `s${readings.length}` : to;
      shoot(name, end, plus(plus(next, aside, -1), way, JUNCTIONS_APART_M / count));
      [name, aside] = [end, next];
    }
  }
  const each = Math.min(LEGS_PER_PASSAGE, Math.floor(legs / (2 * across * down + across + down)));
  for (let y = 0; y <= down; y++) {
    for (let x = 0; x <= across; x++) {
      if (x > 0) passage(`j${x - 1}_${y}`, `j${x}_${y}`, [1, 0, 0], each);
      if (y > 0) passage(`j${x}_${y - 1}`, `j${x}_${y}`, [0, 1, 0], each);
    }
  }
  passage('j0_0', 'end', [-1, 0, -1], legs - readings.length);
  return newSurvey('Maze', [newTrip({ readings, declinationDeg: 0 })]);
}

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

const folder = mkdtempSync(path.join(tmpdir(), 'fieldbeam-bench-'));
function saved(name: string, survey: Survey): string {
  const file = path.join(folder, name);
  writeFileSync(
    file,
    [
      ...inPieces(
        compassLines(caveOf(survey), () => {}),
        '\r\n',
      ),
    ].join(''),
  );
  return file;
}

const survey = maze(50_000, 25, 20);
const [big, small] = [saved('big.dat', survey), saved('small.dat', maze(100, 1, 1))];
const read = (): ReturnType<typeof readSurvey> =>
  readSurvey(new InputFile(big, readFileSync(big)), { findings: new FindingLog(), progress() {} });
const { legs, loops } = totalsOf(read());
const cavern = [
  'cavern',
  measure(() => execFileSync('cavern', ['-q', big], { cwd: folder })).ms,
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
  rmSync(folder, { recursive: true });
}
