// Each file in tests/fixtures/checks was saved by "Check this device". It is replayed to today's driver.
import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { devices } from '$lib/catalogue';
import { FindingLog } from '$lib/inspection/finding';
import { checkDevice } from '$lib/instrument/contact/check';
import { readLog } from '$lib/instrument/log/file';
import { openLine, Session } from '$lib/instrument/worker/session';
import { passes } from '../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../tests/rigs/clock';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

const FOLDER = 'tests/fixtures/checks';
const files = readdirSync(FOLDER).map((name) => {
  const text = readFileSync(`${FOLDER}/${name}`, 'utf8');
  return { name, text, ...readLog(text, new FindingLog()) };
});

test.each(files)('$name reads as it did', async ({ text, device: id, check }) => {
  vi.setSystemTime(Date.parse(check.head.checkedAt));
  const { device } = await devices.find((each) => each.id === id).load();
  const line = await openLine(id, device, { kind: 'replay', text }, {});
  const session = new Session(id, device, line);
  await settled(session.start());
  expect(Object.fromEntries(session.identity)).toEqual(check.head.identity);
  line.replay.seek(Infinity, false);
  await passes(200);
  const { reads } = await settled(checkDevice(session), 3_600_000);
  const rows = new Map(session.device.groups.flatMap((group) => Object.entries(group.rows)));
  for (const { id: row, outcome, detail } of check.reads.filter(
    (read) => read.outcome === 'answered',
  )) {
    // A value that moves was read many times, and the last need not be the one that the check saw.
    const moves = rows.get(row)?.isLive || rows.get(row)?.isState;
    expect(reads.find((read) => read.id === row)).toMatchObject(
      moves ? { outcome } : { outcome, detail },
    );
  }
});

test('the README claims real hardware for just those devices that have a check of one', () => {
  const claimed = readFileSync('README.md', 'utf8').matchAll(
    /devices\/([\w-]+)\.md\).*real hardware/gi,
  );
  const proven = files
    .filter(({ check }) => check.head.source === 'device')
    .map(({ device }) => device);
  expect(new Set([...claimed].map(([, id]) => id))).toEqual(new Set(proven));
});
