import { describe, expect, test } from 'vitest';
import { toHex } from '$lib/bytes/hex';
import { onSimulator, passes, started } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';

useFakeClock();

const ordersOf = (rig) => rig.sent().map(({ bytes }) => toHex(bytes.subarray(3, 6)));
const shown = (rig, id) => rig.session.monitor.readings()[id];

test('starts up in the order of section 4, with 200 ms between frames', async () => {
  const rig = onSimulator(device);
  const starting = rig.session.start();
  await passes(990);
  expect(rig.sent()).toEqual([]);
  await settled(starting);
  await passes(10_000);
  const polls = ['FF 01 80', 'FF 01 87', 'FF 01 9C'];
  const orders = ordersOf(rig);
  const switches = ['FF 01 3B', 'FF 01 3E', 'FF 01 3C'];
  expect(orders.slice(0, 9)).toEqual(['00 01 FF', ...polls, '00 01 FF', 'FF 01 3A', ...switches]);
  expect(new Set(orders.slice(10))).toEqual(new Set([...polls, '00 01 FF', ...switches]));
  expect(
    new Set(
      rig
        .sent()
        .slice(1)
        .map(({ timeMs }, i) => timeMs - rig.sent()[i].timeMs),
    ),
  ).toEqual(new Set([200]));
});

test('takes unprompted reports, and sends a command before a poll that waits', async () => {
  const rig = await started(device);
  rig.setFault('motor', true);
  await passes(3010);
  expect(shown(rig, 'boardAlarms')).toMatchObject({ value: 1, isStale: false });
  const before = rig.sent().length;
  await rig.write('guide', false);
  expect(ordersOf(rig)[before]).toBe('FF 00 3B');
});

test('the laser does not count as silent before it has been asked', async () => {
  const rig = await started(device);
  expect(rig.instrument.driver.state()).toEqual({ board: undefined, laser: undefined });
});

test('the two link-loss rules', async () => {
  const rig = await started(device);
  const state = () => rig.instrument.driver.state();
  await passes(3000);
  expect(state()).toEqual({ board: undefined, laser: undefined });

  rig.setFault('laser', true);
  await passes(1000);
  expect(state()).toEqual({ board: undefined, laser: expect.stringMatching(/unanswered/) });
  expect([shown(rig, 'power').isStale, shown(rig, 'humidity').isStale]).toEqual([true, false]);

  // With the laser back, any good frame shows that the board is there, though its values age.
  rig.setFault('laser', false);
  rig.setFault('clock', true);
  await passes(4000);
  expect(state()).toEqual({ board: undefined, laser: undefined });
  expect(shown(rig, 'humidity').problem).toMatch(/time for 3 s/);

  rig.setFault('silent', true);
  await passes(2700);
  expect(state().board ?? '').not.toMatch(/nothing for 3 s/);
  await passes(400);
  expect(state().board).toMatch(/nothing for 3 s/);
});

describe('a jog', () => {
  async function jogging() {
    const rig = await started(device);
    rig.instrument.arm();
    const { tasks } = rig.instrument.driver;
    const jog = tasks.jog(0, true).catch(({ message }) => message);
    const beat = setInterval(tasks.hold, 100);
    await passes(2000);
    expect(shown(rig, 'motorX').value).toBeGreaterThan(90);
    async function expectStill(withinMs) {
      await passes(withinMs);
      const { value } = shown(rig, 'motorX');
      await passes(3000);
      expect(await rig.read('motorX')).toBe(value);
      clearInterval(beat);
    }
    return { rig, tasks, jog, beat, expectStill };
  }

  test('stops on release', async () => {
    const { tasks, jog, expectStill } = await jogging();
    tasks.release();
    await expectStill(30);
    expect(await jog).toBeUndefined();
  });

  test('stops when the page no longer says that it is held', async () => {
    const { beat, expectStill } = await jogging();
    clearInterval(beat);
    await expectStill(600);
  });

  test('stops on Stop, even with a silent laser', async () => {
    const { rig, expectStill } = await jogging();
    rig.setFault('laser', true);
    const stopping = rig.instrument.stop();
    await expectStill(30);
    expect(await settled(stopping)).toMatchObject({ outcome: 'notConfirmed' });
  });

  test('is told to stop when the board falls silent, and says that it may still run', async () => {
    const { rig, jog } = await jogging();
    rig.setFault('silent', true);
    expect(await settled(jog)).toMatch(/may still be running/);
    expect(ordersOf(rig)).toContain('00 05 00');
  });

  test('never starts if it is released while it waits its turn', async () => {
    const rig = await started(device);
    rig.instrument.arm();
    const { tasks } = rig.instrument.driver;
    const jog = tasks.jog(1, false);
    await passes(1);
    tasks.release();
    await settled(jog);
    await passes(2000);
    expect([...rig.hazards]).toEqual([]);
  });
});

test('turns by an angle, and Stop ends emission, welding and tracking', async () => {
  const rig = await started(device);
  rig.instrument.arm();
  expect(await rig.run('turn', { motor: 1, angle: -54 })).toBe('Motor Y is now at -18.0 °');
  const switches = ['enable', 'start', 'weld', 'tracking', 'guide'];
  for (const id of switches) await rig.write(id, true);
  expect(await rig.read('emission')).toBe(true);
  await settled(rig.instrument.stop());
  for (const id of [...switches, 'emission']) expect(await rig.read(id)).toBe(false);
});
