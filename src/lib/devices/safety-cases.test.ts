// Dialogues in which a device misbehaves. The bytes on the wire are from the devices' documents.
import 'fake-indexeddb/auto';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromHex, toHex } from '$lib/bytes/hex';
import { planRestore, restore } from '$lib/instrument/backup/restore';
import { takeBackup } from '$lib/instrument/backup/snapshot';
import { configured } from '$lib/instrument/device';
import { Recorder } from '$lib/instrument/recording/recorder';
import { csvOf } from '$lib/instrument/recording/store';
import { setting } from '$lib/instrument/settings';
import { encodeText, latin1 } from '$lib/text/encoding';
import { device as lamp } from '../../../tests/fixtures/lamp/device';
import { onSimulator, passes } from '../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../tests/rigs/clock';
import { device as ds4 } from './ds4/device';
import * as ds4Frames from './ds4/frames';
import { device as hpi } from './hpi-3d/device';
import { device as imacs } from './imacs/device';
import { device as marker } from './marker/device';
import { device as pld } from './pld-ns/device';
import { device as raycus } from './raycus/device';
import * as raycusFrames from './raycus/frames';
import { device as welder } from './tube-welder/device';
import * as welderFrames from './tube-welder/frames';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

/**
 * A device on its simulator. `rig.meet` sees each request first. It returns the reply, or '' for
 * silence, or nothing to leave it to the simulator.
 */
async function standIn(device, options = {}, meet?) {
  const heard = [];
  const configure = (given) => {
    const own = configured(device, given);
    const simulator = (context) => {
      const inner = own.simulator(context);
      const receive = (bytes) => {
        heard.push({ hex: toHex(bytes), text: latin1(bytes), atMs: performance.now() });
        const reply = rig.meet?.(toHex(bytes), bytes);
        if (reply === undefined) inner.receive(bytes);
        else if (reply) context.send(typeof reply === 'string' ? fromHex(reply) : reply);
      };
      return { ...inner, receive };
    };
    return { ...own, simulator };
  };
  const rig = Object.assign(onSimulator({ ...device, configure }, options), { meet, heard });
  await settled(rig.session.start());
  await passes(4000);
  return Object.assign(rig, {
    stop: () => settled(rig.instrument.stop()),
    condition: () => rig.session.monitor.condition(),
    timesOf: (hex) => heard.filter((each) => each.hex === hex).map(({ atMs }) => atMs),
  });
}

const once = (request, reply) => {
  let isDone = false;
  return (hex) => (hex === request && !isDone ? ((isDone = true), reply) : undefined);
};

describe('the marker, over RS-232', () => {
  const [STOP, CLOSE] = ['02 FE 2E 2C 03', '02 FE 80 00 7E 03'];
  const [NOISE, OVERRUN] = ['02 FE 36 34 03', '02 FE 36 15 49 03'];

  async function printing() {
    const rig = await standIn(marker);
    rig.setFault('outside', true);
    await passes(1000);
    return rig;
  }

  test.each([NOISE, OVERRUN])('Stop is sent again after %s', async (reply) => {
    const rig = await printing();
    rig.meet = once(STOP, reply);
    expect(await rig.stop()).toMatchObject({ outcome: 'stopped' });
    expect([rig.timesOf(STOP).length, rig.truth().isActive]).toEqual([2, false]);
  });

  test('closing the print session is sent again, and else not confirmed', async () => {
    const rig = await standIn(marker);
    rig.meet = (hex) => (hex === CLOSE ? OVERRUN : undefined);
    expect(await rig.stop()).toMatchObject({ outcome: 'notConfirmed' });
    expect(rig.timesOf(CLOSE).length).toBeGreaterThan(3);
    rig.meet = undefined;
    await passes(2000);
    expect(rig.instrument.stopState.verdict.outcome).toBe('stopped');
  });

  test('the panic command goes every second to a silent marker', async () => {
    const rig = await standIn(marker);
    rig.meet = () => '';
    rig.instrument.run(rig.session.action('panic'), true).catch(() => {});
    await passes(20_000);
    const times = rig.timesOf('02 FE 75 73 03');
    expect(times.length).toBeGreaterThan(12);
    expect(new Set(times.slice(1).map((atMs, i) => atMs - times[i]))).toEqual(new Set([1000]));
  });

  test.each([
    ['writeField', { field: 0, text: 'WRONG' }],
    ['selectByKey', { key: 'K1' }],
    ['offset', { x: 40 }],
    ['rotate', { angle: 10 }],
    ['moveObject', { x: 5 }],
    ['setSequential', { value: '7' }],
    ['deleteTable', {}],
  ])('%s needs arming while it prints', async (name, given) => {
    const rig = await printing();
    await expect(rig.run(name, given, true)).rejects.toThrow(/Printing mode is on. Arm/);
    expect(rig.instrument.queue.traffic.counts().withoutReads).toBe(0);
  });

  test('a file is not deleted or taken while it prints, but can be fetched', async () => {
    const rig = await printing();
    await expect(rig.task('remove', 'logo.msf', true)).rejects.toThrow(/Arm/);
    expect(latin1(await rig.task('download', 'logo.msf'))).toMatch(/^logo.msf, simulated/);
  });
});

describe('the DS4', () => {
  const messageOf = (bytes) => toHex(ds4Frames.decode(bytes));
  const reads = (table) => (_, bytes) => {
    const [, variable] = /^0B (.. ..)$/.exec(messageOf(bytes)) ?? [];
    return (
      table[variable] && ds4Frames.encode([...fromHex(`06 0B ${variable} ${table[variable]}`)])
    );
  };

  test('a welder at 170 W is still on', async () => {
    const rig = await standIn(ds4, {}, reads({ '10 06': '68 42 00 00 A0 0F FA 00 68 42 00 00' }));
    expect(rig.condition().state).toBe('active');
    expect(await rig.stop()).toEqual({
      outcome: 'stillOn',
      reason: expect.stringMatching(/170 W/),
    });
  });

  test('a Quadra cannot tell, so Stop is not confirmed and a write needs arming', async () => {
    const rig = await standIn(ds4, { machine: 'quadra' });
    expect(await rig.stop()).toEqual({
      outcome: 'notConfirmed',
      reason: expect.stringMatching(/cannot be stopped from here/),
    });
    await expect(rig.write('clock', '2026-03-01 14:05:09')).rejects.toThrow(/Arm/);
    expect(await rig.read('forcing')).toBe(false);
  });

  test('Stop zeroes an output that was forced before this link began', async () => {
    const forced = { '02 02': '66 E6', '0B 02': '01' };
    const rig = await standIn(ds4, {}, (hex, bytes) => {
      if (messageOf(bytes) === '0A 02 02 00 00') forced['02 02'] = '00 00';
      return reads(forced)(hex, bytes);
    });
    expect(rig.condition().reason).toMatch(/forced to 9.00 V/);
    expect([(await rig.stop()).outcome, forced['02 02']]).toEqual(['stopped', '00 00']);
  });

  test('an SC500 whose strobes are coming takes no write and no restore', async () => {
    const rig = await standIn(ds4, { machine: 'sc500' });
    const backup = await settled(takeBackup(rig.session));
    await rig.write('duty', 10);
    rig.setFault('outside', true);
    await passes(100);
    await expect(rig.write('duty', 60)).rejects.toThrow(/Strobes are coming.*Arm/);
    expect((await settled(planRestore(backup, rig.session))).steps).toHaveLength(1);
    await expect(settled(restore(backup, rig.session, ['duty']))).rejects.toThrow(/Arm/);
    expect([await rig.read('duty'), (await rig.stop()).outcome]).toEqual([10, 'stillOn']);
  });

  test('a counter that was not zeroed is not logged as zeroed', async () => {
    const rig = await standIn(ds4, { machine: 'sc500' });
    rig.setFault('forgetful', true);
    await expect(rig.run('clearStrobes', {}, true)).rejects.toThrow(/not zeroed/);
  });
});

describe('the Raycus', () => {
  /** Answers for these parameters as a laser of one device type, and is silent to command 30. */
  const ofType = (kind, values) => (_, bytes) => {
    const { command, data } = raycusFrames.decode(bytes);
    if (command === 0x30) return '';
    if (command !== 0x31) return undefined;
    const entries = toHex(data, '')
      .match(/.{8}/g)
      .map((id) => {
        const value = id[2] === String(kind) ? (values[id.slice(4)] ?? '00000000') : undefined;
        return `${value ? '07' : '83'}${id.slice(2)}${value ?? '00000000'}`;
      });
    return raycusFrames.encode(0, 0xb1, fromHex(entries.join('')));
  };

  test('that acknowledges Stop and stays lit is still on', async () => {
    const rig = await standIn(raycus, {}, ofType(2, { '0081': '00001183' }));
    expect(await rig.stop()).toMatchObject({ outcome: 'stillOn' });
  });

  test('of type 3 is found, though it is silent to command 30', async () => {
    const rig = await standIn(raycus, {}, ofType(3, { '0085': '00060040' }));
    expect([rig.session.identity[1], await rig.read('fault')]).toEqual([['Kind', 'QCW'], 0x60040]);
  });

  test('of another type than was chosen has no alarm reading, and is not known to be safe', async () => {
    const rig = await standIn(raycus, { kind: '1' }, ofType(3, { '0085': '00060040' }));
    expect(rig.session.monitor.readings().fault).toMatchObject({ isStale: true, isMissing: true });
    expect(rig.condition().state).toBe('unknown');
  });

  test('whose hours stay is not logged as cleared', async () => {
    const rig = await standIn(raycus);
    const changes = [];
    rig.instrument.onChange = (change) => changes.push(change);
    rig.setFault('forgetful', true);
    await expect(rig.run('clearHours', {}, true)).rejects.toThrow(/did not clear.*4312/);
    expect(changes).toEqual([]);
  });
});

test('the IMACS says that it cannot be stopped from here', async () => {
  const rig = await standIn(imacs);
  expect(await rig.stop()).toEqual({
    outcome: 'notConfirmed',
    reason: expect.stringMatching(/cannot be stopped from here/),
  });
});

describe('the tube welder', () => {
  const MOTOR_STOPS = ['BA DC 05 00 05 00 00 A0', 'BA DC 05 00 05 01 00 A1'];

  test('is told to stop its motors within 150 ms, though its laser is silent', async () => {
    const rig = await standIn(welder);
    rig.setFault('laser', true);
    await passes(1050);
    const startMs = performance.now();
    expect(await rig.stop()).toMatchObject({ outcome: 'notConfirmed' });
    for (const stop of MOTOR_STOPS) expect(rig.timesOf(stop)[0] - startMs).toBeLessThan(150);
  });

  /** The conditions that it shows over ten seconds, once it has had four to notice. */
  async function statesOf(rig) {
    const states = new Set();
    await passes(4000);
    for (let i = 0; i < 200; i++, await passes(50)) states.add(rig.condition().state);
    return [...states];
  }

  test.each([
    ['gives no status', 'AB CD 04 FF 01 87 03', '', 'unknown'],
    ['gives an empty status', 'AB CD 04 FF 01 87 03', 'EF EF 03 FF 87 67', 'unknown'],
    ['gives 01 for Enable', 'AB CD 04 FF 01 3E BA', 'EF EF 04 FF 3E 01 20', 'unknown'],
    ['is enabled from outside', 'AB CD 04 FF 01 3E BA', 'EF EF 04 FF 3E AA C9', 'active'],
  ])('is not safe when its laser %s', async (_, request, reply, state) => {
    const rig = await standIn(welder);
    expect(await statesOf(rig)).toEqual(['safe']);
    rig.meet = (hex) => (hex === request ? reply : undefined);
    expect(await statesOf(rig)).toEqual([state]);
  });

  test('stays active while a motor creeps and reports nothing', async () => {
    const rig = await standIn(welder);
    const values = (steps) => [0xff, steps, ...Array(32).fill(0)];
    let steps = 0;
    rig.meet = (hex) =>
      hex === 'BA DC 05 00 01 FF 00 9B'
        ? welderFrames.encode('board', 'received', values(++steps))
        : undefined;
    expect(await statesOf(rig)).toEqual(['active']);
  });

  test('is stopped, though its board ignores the command that was withdrawn', async () => {
    const rig = await standIn(welder, {}, (hex) =>
      /^BA DC 05 00 0. 02/.test(hex) ? '' : undefined,
    );
    const startMs = performance.now();
    expect(await rig.stop()).toMatchObject({ outcome: 'stopped' });
    expect(rig.timesOf('AB CD 05 FF 00 3E 55 0F')[0] - startMs).toBeLessThanOrEqual(50);
  });

  test('under external control takes no power setting, and Stop promises nothing', async () => {
    const replies = {
      'AB CD 04 FF 01 87 03': 'EF EF 05 FF 87 06 1E 8D',
      'AB CD 04 FF 01 3C B8': 'EF EF 04 FF 3C 55 72',
    };
    const rig = await standIn(welder, {}, (hex) => replies[hex]);
    expect(rig.condition().reason).toMatch(/external control, which Stop cannot overrule/);
    await expect(rig.write('power', 100)).rejects.toThrow(/Arm/);
    expect(rig.timesOf('AB CD 05 FF 00 37 64 17')).toEqual([]);
    expect(await rig.stop()).toMatchObject({ outcome: 'stillOn' });
  });
});

describe('the PLD-NS', () => {
  const reads = (replies) => (_, bytes) => {
    const reply = replies.find((each) => each.slice(5, 7) === latin1(bytes).slice(5, 7));
    return reply && encodeText(`${reply}\r`);
  };
  const writes = ({ heard }) =>
    heard.map(({ text }) => text).filter((text) => /^t0018[0-7]/.test(text));

  test.each([
    ['tec', false],
    ['thermistorBeta', 1],
  ])('takes no change of %s while it emits, unarmed', async (name, value) => {
    const rig = await standIn(pld);
    rig.setFault('outside', true);
    await expect(rig.write(name, value)).rejects.toThrow(/Emission is on. Arm/);
    expect(writes(rig)).toEqual([]);
    expect(await rig.write('emission', false)).toBe(false);
  });

  test('is not switched to a duty cycle of 137 % by its mode', async () => {
    const rig = await standIn(pld);
    await rig.write('mode', 1);
    rig.meet = reads(['t0228990100000132B3A0D613', 't0228A3010000000002A97E58']);
    rig.instrument.arm();
    for (const name of ['diodeVoltage', 'emission']) await rig.write(name, true);
    await expect(rig.write('mode', 0)).rejects.toThrow(/duty cycle of 136.9 %/);
    expect(writes(rig)).not.toContain('t0018240000000000000082B4\r');
  });

  test('gets no voltage while its current is over the maximum', async () => {
    const rig = await standIn(pld);
    rig.instrument.arm();
    await rig.write('emission', true);
    await settled(rig.instrument.driver.write(rig.session.setting('current'), 3, {}));
    await expect(rig.write('diodeVoltage', true)).rejects.toThrow(/above the maximum current/);
  });

  test('keeps its temperature limits round the target', async () => {
    const rig = await standIn(pld);
    await rig.write('temperature', 45);
    await expect(rig.write('maxTemperature', 40)).rejects.toThrow(/temperature, 45.0 °C/);
  });
});

test('a distance that the HPI-3D flags is neither shown nor recorded', async () => {
  const rig = await standIn(hpi);
  rig.line.carry = (_, deliver) =>
    deliver(fromHex('AA B0 15 00 00 00 49 95 95 E0 00 00 00 09 C8 C7'));
  await passes(100);
  const readings = () => rig.session.monitor.readings();
  expect(readings().distance).toEqual({
    isStale: true,
    isInvalid: true,
    problem: expect.stringMatching(/weak signal/),
  });
  const recorder = new Recorder(
    'hpi-3d',
    [['distance', rig.session.setting('distance')]],
    1,
    readings,
  );
  await settled(recorder.finish());
  expect((await settled(csvOf(recorder.recording))).join('')).toMatch(/Z,0,\r?\n$/);
});

describe('a driver written from the first guide', () => {
  test('has a condition, the rule that follows from it, and a Stop that is read back', async () => {
    const rig = await standIn(lamp);
    expect([rig.condition().state, await rig.write('brightness', 50)]).toEqual(['safe', 50]);
    rig.instrument.arm();
    await rig.write('light', true);
    rig.instrument.queue.halt();
    await expect(rig.write('brightness', 60)).rejects.toThrow(/Light is on. Arm/);
    rig.meet = (hex) => (hex === '55 81 00 D6' ? '55 81 01 D7' : undefined);
    expect(await rig.stop()).toMatchObject({ outcome: 'stillOn' });
    rig.meet = undefined;
    expect(await rig.write('light', false)).toBe(false);
    expect(await rig.stop()).toMatchObject({ outcome: 'stopped' });
  });

  test('has its `check` run whichever setting is written', async () => {
    const { light, brightness } = lamp.groups[0].rows;
    const range = brightness.range;
    const most = setting({
      label: 'Most',
      range,
      wire: 0,
      check: async (value, read) => ((await read(brightness)) > value ? 'Too low.' : undefined),
    });
    const rig = await standIn({
      ...lamp,
      groups: [{ title: '', rows: { light, brightness, most } }],
    });
    await expect(rig.write('brightness', 60)).rejects.toThrow('Most: Too low.');
    expect(await rig.write('brightness', 0)).toBe(0);
  });
});
