// The HPI-3D at 100 kHz: the decoder alone, then the built app through real Web Serial on a
// pseudo-terminal, with the scope on screen and a recording running.
// FIELDBEAM_BENCH_SECONDS shortens the minute, and the ten minutes with it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { concatBytes } from '$lib/bytes/bytes';
import { Measurement } from '$lib/devices/hpi-3d/measurement';
import { COMMAND, cut, reply } from '$lib/devices/hpi-3d/wire/frames';
import { pack } from '$lib/devices/hpi-3d/wire/pack';
import { FAST } from '$lib/devices/hpi-3d/wire/packing';
import { Framer } from '$lib/instrument/framer';
import { startCompanion } from '../tests/rigs/companion';
import { compare, measure } from './measure';
import { openSerialRig } from './serial-rig';

const RATE_HZ = 100_000;
const SECONDS = Number(process.env.FIELDBEAM_BENCH_SECONDS ?? 60);
const PIECES_PER_S = 100;

/** One second of two tones. It joins up with itself, so it can be sent again and again. */
const second = concatBytes(
  Array.from({ length: RATE_HZ / FAST.samples }, (_, frame) => {
    const counts = Array.from({ length: FAST.samples }, (_, i) => {
      const turn = (2 * Math.PI * (frame * FAST.samples + i)) / RATE_HZ;
      return Math.round(2.5e9 + 2e5 * Math.sin(47 * turn) + 3e4 * Math.sin(440 * turn));
    });
    return pack(counts, { level: 200, flag: 1, flag2: 0 });
  }),
);
const pieceBytes = second.length / PIECES_PER_S;
const pieceAt = (n: number): Uint8Array =>
  second.subarray((n % PIECES_PER_S) * pieceBytes, ((n % PIECES_PER_S) + 1) * pieceBytes);

function decode(seconds: number): void {
  const [framer, { stream }] = [new Framer(cut), new Measurement(RATE_HZ)];
  for (let n = 0; n < seconds * PIECES_PER_S; n++) {
    for (const { bytes } of framer.push(pieceAt(n))) stream.take(bytes);
  }
  stream.settle();
  if (stream.tally.samples !== seconds * RATE_HZ) throw new Error('The decoder lost samples.');
}

async function shown(page: Page, label: string): Promise<number> {
  const text = await page.locator(`dt:text-is("${label}") + dd`).innerText();
  return Number(text.replace(/\D/g, ''));
}

/** The heaps and buffers of the page and its workers, after a collection. */
async function megabytesIn(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  const workers: string[] = [];
  session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    if (targetInfo.type === 'worker') workers.push(sessionId);
  });
  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: false,
  });
  if (workers.length === 0) throw new Error('The device worker was not found.');
  let onAnswer: (result: unknown) => void = () => {};
  session.on('Target.receivedMessageFromTarget', ({ message }) => {
    const { id, result } = JSON.parse(message);
    if (id) onAnswer(result);
  });
  const ask = (
    method: 'HeapProfiler.collectGarbage' | 'Runtime.getHeapUsage',
    sessionId?: string,
  ): Promise<unknown> =>
    sessionId === undefined
      ? session.send(method)
      : new Promise((resolve) => {
          onAnswer = resolve;
          void session.send('Target.sendMessageToTarget', {
            sessionId,
            message: JSON.stringify({ id: 1, method }),
          });
        });
  let bytes = 0;
  for (const target of [undefined, ...workers]) {
    for (let i = 0; i < 2; i++) await ask('HeapProfiler.collectGarbage', target);
    const usage = (await ask('Runtime.getHeapUsage', target)) as Record<string, number>;
    bytes += usage.usedSize + usage.backingStorageSize;
  }
  await session.detach();
  return bytes / 1e6;
}

compare(
  'HPI-3D decoder, a minute at 100 kHz',
  'ms',
  ['real time', 60_000],
  ['decoding', measure(() => decode(60)).ms],
);

const folder = mkdtempSync(path.join(tmpdir(), 'fieldbeam-'));
const companion = await startCompanion();
const { page, line, close } = await openSerialRig(folder, companion.url);
try {
  let isMeasuring = false;
  line.onBytes((bytes) => {
    for (let at = 0; at < bytes.length; at += 8) {
      isMeasuring ||= bytes[at + 2] === COMMAND.dynamicOn;
      line.send(reply(bytes[at + 2]));
    }
  });
  const press = (name: string): Promise<void> =>
    page.getByRole('button', { name, exact: true }).click();
  await page.goto('/devices/hpi-3d');
  await press('Connect by USB');
  await page.getByRole('tab', { name: 'Dynamic', exact: true }).click();
  await page.getByLabel('Sample rate').selectOption('100 kHz');
  await press('Record');
  while (!isMeasuring) await pause(10);

  // A pseudo-terminal waits for its reader and a real line does not, so the lag is measured too.
  let [sent, lagS, speed] = [0, 0, 1];
  let [fromMs, fromPiece, lastPiece] = [performance.now(), 0, Infinity];
  const timer = setInterval(() => {
    const due = fromPiece + ((performance.now() - fromMs) / 1000) * PIECES_PER_S * speed;
    while (sent < Math.min(due, lastPiece)) line.send(pieceAt(sent++));
  }, 1000 / PIECES_PER_S);
  async function runTo(seconds: number, times: number): Promise<void> {
    [fromMs, fromPiece, speed] = [performance.now(), sent, times];
    while (sent < seconds * PIECES_PER_S) {
      await pause(250);
      const takenS = (await shown(page, 'Samples')) / RATE_HZ;
      if (times === 1) lagS = Math.max(lagS, sent / PIECES_PER_S - takenS);
      else lastPiece = (takenS + 10) * PIECES_PER_S;
    }
    [fromMs, fromPiece, speed, lastPiece] = [performance.now(), sent, 1, Infinity];
  }
  async function settledMegabytes(): Promise<number> {
    await pause(3000);
    // The traffic log and the chunk in hand swell and shrink, so the least of a few readings counts.
    return Math.min(await megabytesIn(page), await megabytesIn(page), await megabytesIn(page));
  }

  await runTo(SECONDS, 1);
  const gapsInRealTime = await shown(page, 'Gaps');
  const early = await settledMegabytes();
  await runTo(10 * SECONDS, 6);
  const late = await settledMegabytes();
  clearInterval(timer);
  await press('End measurement');
  await page.getByRole('tab', { name: 'Dynamic recordings' }).click();
  await pause(2000);
  const [stored, due] = [await shown(page, 'Samples'), (sent * RATE_HZ) / PIECES_PER_S];

  // The browser's serial buffer is 1 MiB.
  const bufferS = 2 ** 20 / second.length;
  console.log(`HPI-3D through Web Serial, ${SECONDS} s in real time: ${gapsInRealTime} gaps`);
  compare('  longest lag of the screen', 's', ['lag', lagS], ['serial buffer', bufferS]);
  compare('  samples of the whole run', '', ['stored', stored], ['sent', due]);
  compare(
    '  memory of page and worker',
    'MB',
    [`after ${10 * SECONDS} s of samples`, late],
    [`after ${SECONDS} s`, early],
  );
  if (stored !== due || lagS > bufferS)
    throw new Error('Samples were lost, or would be on a real line.');
} finally {
  await close();
  await companion.stop();
  rmSync(folder, { recursive: true, force: true });
}
