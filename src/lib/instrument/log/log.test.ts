import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { devices } from '$lib/catalogue';
import { device } from '$lib/devices/tube-welder/device';
import { encodeText } from '$lib/text/encoding';
import { passes } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { TRAFFIC_KEPT, TrafficLog } from '../traffic';
import { openLine, Session } from '../worker/session';
import { logFormat } from './format';

useFakeClock();

const KEPT = readFileSync('tests/fixtures/traffic-log-v1.log', 'utf8');
const { format } = await logFormat(devices);

test('a log of version 1 opens, decoded from its bytes and not from its remarks', () => {
  const { summary, findings, queries } = readAs(format, KEPT.replaceAll('Power: 10', 'Power: 99'));
  expect(summary).toEqual({
    device: 'tube-welder',
    sent: 3,
    received: 4,
    damaged: 1,
    durationS: 2.5,
  });
  expect(findings.map(({ line, rule }) => `${line} ${rule}`)).toEqual([
    '7 traffic-log/no-reply',
    '8 traffic-log/noise',
    '9 traffic-log/damaged-frame',
  ]);
  expect(queries.rows(6, 2, true).map((row) => row.summary)).toEqual([
    'Set Power: 10 %',
    'Power: 10 %',
  ]);
});

test('it replays on time, and can be wound on', async () => {
  const line = await openLine('tube-welder', device, { kind: 'replay', text: KEPT }, {});
  const session = new Session('tube-welder', device, line);
  await settled(session.start());
  const alarms = () => session.monitor.readings().boardAlarms.value;
  await passes(1000);
  expect(alarms()).toBe(0);
  line.replay.seek(line.replay.state().endMs, false);
  await passes(100);
  expect(alarms()).toBe(0x31f);
});

test('refuses a newer version, an unknown device and a bad line', async () => {
  const newer = KEPT.replace('version 1', 'version 3');
  expect(readAs(format, newer).rules).toEqual(['traffic-log/newer-version']);
  await expect(
    openLine('tube-welder', device, { kind: 'replay', text: newer }, {}),
  ).rejects.toThrow(/Update Fieldbeam/);
  expect(readAs(format, KEPT.replace('tube-welder', 'toaster')).rules).toEqual([
    'traffic-log/unknown-device',
  ]);
  expect(readAs(format, `${KEPT}2026-03-01T14:05:04.000Z in FE F`).findings.at(-1)).toMatchObject({
    line: 13,
    rule: 'traffic-log/bad-line',
  });
});

test('shows every row of a damaged log', () => {
  fc.assert(
    fc.property(damaged(encodeText(KEPT)), (bytes) => {
      const { queries } = readAs(format, bytes);
      expect(queries.rows(0, 99, true)).toHaveLength(queries.about()?.counts.all ?? 0);
    }),
  );
  expect(readAs(format, bytesOf(format.sample().content)).summary.damaged).toBe(1);
});

test('a flood of routine frames pushes out neither the start nor a write', () => {
  const log = new TrafficLog(device.protocol);
  for (let i = 0; i < 5 * TRAFFIC_KEPT; i++)
    log.add(
      { kind: 'frame', bytes: Uint8Array.of(i === 5000 ? 1 : i === 0 ? 2 : 0) },
      'received',
      i !== 5000,
    );
  expect(log.entries().flatMap(({ bytes }) => bytes[0] || [])).toEqual([2, 1]);
  expect(log.entries().length).toBeLessThan(1.1 * TRAFFIC_KEPT);
});
