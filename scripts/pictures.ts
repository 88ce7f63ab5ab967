// `npm run pictures [-- NAME...]`: drives the built app with its simulators and samples, and saves
// the manual's screenshots and the home page's pictures. Build again to see them.
import { writeFileSync } from 'node:fs';
import { chromium, type Locator, type Page } from '@playwright/test';
import { launchOptions } from '../tests/rigs/browser';
import { startCompanion } from '../tests/rigs/companion';
import { simulatedPass } from '../tests/rigs/passes';

const SCREEN = { width: 1366, height: 768 };
const CARD = { width: 640, height: 216 };
const SETTLING_MS = 1500;

/** Brings the page to a job's result, and returns the part that shows it best. */
type Scene = (page: Page) => Promise<Locator>;

const press = (page: Page, name: string): Promise<void> =>
  page.getByRole('button', { name, exact: true }).last().click();
const pictureOn = (page: Page): Locator =>
  page.locator('main :is(canvas, svg[role=img]:not(.lucide))').first();

const sample =
  (format: string, shown = pictureOn): Scene =>
  async (page) => {
    await page.goto(`/inspect/#try-${format}`);
    return shown(page);
  };

const practiceCave: Scene = async (page) => {
  await page.goto('/survey/#try');
  await page.getByText('56 new shots').waitFor();
  return pictureOn(page);
};

const SCENES: Record<string, Scene> = {
  async home(page) {
    await page.goto('/');
    // The notice that this port has a store of its own.
    await page.getByRole('button', { name: /Dismiss|Close/ }).click();
    return page.getByRole('main');
  },
  async laser(page) {
    await page.goto('/devices/pld-ns/#try');
    await page.getByLabel('New current').fill('1');
    await page.keyboard.press('Enter');
    await page.getByText('Read back').waitFor();
    return page.locator('div', { hasText: /Emission.*Nominal voltage/s }).last();
  },
  axis: sample('positioning'),
  cave: sample('survey'),
  survey: practiceCave,
  async blunder(page) {
    const map = await practiceCave(page);
    await page.getByRole('grid', { name: 'Legs and splays' }).press('End');
    await page.keyboard.press('t');
    await page.getByRole('dialog').getByRole('textbox').fill('3');
    await page.keyboard.press('Enter');
    await press(page, 'Find the blunder');
    return map;
  },
  async show(page) {
    await page.goto('/show/#try');
    await press(page, 'Arm');
    await page.getByRole('dialog').getByRole('button', { name: 'Arm' }).click();
    await press(page, 'Play');
    return pictureOn(page);
  },
  file: sample('logic-capture'),
  async ranging(page) {
    await page.goto('/inspect/');
    const { text } = simulatedPass({
      shots: 60_000,
      noise: 0.7,
      gateNs: 10,
      echo: 0.1,
      echoNs: -1.2,
    });
    const file = { name: 'pass.fr2', mimeType: 'text/plain', buffer: Buffer.from(text) };
    await page.getByText('Drop files anywhere').waitFor();
    await page.locator('input[type=file]').setInputFiles(file);
    await page.getByText(' kept, degree').waitFor();
    await page.getByLabel('Scale of the residuals').selectOption('near');
    return pictureOn(page);
  },
  clock: sample('clock-phase'),
  time: sample('twstft'),
};
const ON_HOME = ['laser', 'axis', 'cave', 'show', 'file', 'ranging', 'time'];

async function save(
  page: Page,
  file: string,
  clip = { x: 0, y: 0, ...SCREEN, scale: 1 },
): Promise<void> {
  await page.waitForTimeout(SETTLING_MS);
  const devtools = await page.context().newCDPSession(page);
  const { data } = await devtools.send('Page.captureScreenshot', {
    format: 'webp',
    quality: 70,
    clip,
  });
  writeFileSync(file, data, 'base64');
}

/** The whole of a part, made small enough for a card. */
async function cardOf(part: Locator): Promise<Parameters<typeof save>[2]> {
  // A plot is built anew when the theme changes.
  await part.page().waitForTimeout(SETTLING_MS);
  const box = await part.boundingBox();
  if (!box) throw new Error('The picture is not on the screen.');
  return { ...box, scale: Math.min(CARD.width / box.width, CARD.height / box.height) };
}

const companion = await startCompanion();
const browser = await chromium.launch(launchOptions());
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES)) {
    const page = await browser.newPage({
      baseURL: companion.url,
      viewport: SCREEN,
      serviceWorkers: 'block',
    });
    const part = await SCENES[name](page);
    await part.waitFor();
    await save(page, `docs/images/${name}.webp`);
    await page.emulateMedia({ colorScheme: 'dark' });
    if (ON_HOME.includes(name))
      await save(page, `src/lib/app/home/pictures/${name}.webp`, await cardOf(part));
    await page.close();
  }
} finally {
  await browser.close();
  await companion.stop();
}
