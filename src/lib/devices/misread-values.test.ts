// Sound replies that are easily taken for another value.
import 'fake-indexeddb/auto';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromHex } from '$lib/bytes/hex';
import { planRestore, restore } from '$lib/instrument/backup/restore';
import { takeBackup } from '$lib/instrument/backup/snapshot';
import { configured, settingsOf } from '$lib/instrument/device';
import { Recorder } from '$lib/instrument/recording/recorder';
import { csvOf } from '$lib/instrument/recording/store';
import { showValue } from '$lib/instrument/settings';
import { latin1 } from '$lib/text/encoding';
import { onSimulator, passes, started } from '../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../tests/rigs/clock';
import { answering, connected } from '../../../tests/rigs/stand-in';
import { device as ds4 } from './ds4/device';
import { encode as cobs } from './ds4/frames';
import { velocity } from './hpi-3d/settings';
import { device as imacs } from './imacs/device';
import { fromWire } from './imacs/settings';
import { device as marker } from './marker/device';
import { SimulatedMarker } from './marker/model/machine';
import { tcpSimulator } from './marker/tcp/simulator';
import { device as pld } from './pld-ns/device';
import { device as welder } from './tube-welder/device';
import { device as xy3 } from './xy3/device';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

describe('the marker, over TCP', () => {
  const overTcp = (asked, reply) =>
    connected(answering(marker, [[asked, reply]], { transport: 'network' }));

  test.each(['00 00 00 00 07 00 00 00', '07 00 00 00 00 00 00 00'])(
    'counts 7 in %s',
    async (words) => {
      const rig = await overTcp(/^02 06 92 00 03/, `02 0E 92 00 03 00 00 00 ${words} 03`);
      expect(await rig.read('counter3')).toBe('7');
    },
  );

  test.each(['23 C8 00 00', '00 23 48 47'])('has worked 5123.5 h in %s', async (word) => {
    const rig = await overTcp(/^02 02 9A/, `02 26 9A 00 ${'00 '.repeat(32)}${word} 03`);
    expect(await rig.read('hours')).toBe(5123.5);
  });

  test('gives a FIFO entry as the document prints it', async () => {
    const rig = await overTcp(/^02 04 41 01 04 00 02/, '02 04 41 01 04 00 00 00 00 01 00 41 31 03');
    expect(await rig.run('fifoEntry', { field: 0, index: 0 })).toBe('"A1", of 1 waiting');
  });

  test.each([1, Infinity])(
    'starts a message by its full name, with %d extended status lost',
    async (losses) => {
      const machine = new SimulatedMarker({ hasFault: () => false });
      machine.store('BOTTLE_1L_EU.msf', Uint8Array.of(1), false);
      machine.select('BOTTLE_1L_EU');
      const simulator = ({ send }) => tcpSimulator(machine, send);
      const own = {
        ...configured(marker, { transport: 'network' }),
        simulator,
        configure: undefined,
      };
      const rig = await connected(
        answering(own, [[/^02 04 70 01/, (pass) => void (losses-- > 0 || pass())]]),
      );
      rig.instrument.arm();
      await rig.run('start');
      expect(latin1(rig.sent().findLast(({ bytes }) => bytes[2] === 0x2d).bytes)).toContain(
        'BOTTLE_1L_EU',
      );
    },
  );
});

describe('the welder', () => {
  test('starts up with its rear door as a state, and no alarm', async () => {
    const rig = await connected(
      answering(welder, [[/^AB CD 04 FF 01 9C/, 'EF EF 05 FF 9C 12 00 90']], { revision: '5.9' }),
    );
    const shown = async (id) => showValue(rig.session.setting(id), await rig.read(id));
    expect([await shown('interlocks'), await shown('machine')]).toEqual([
      'None',
      expect.stringMatching(/Rear door interlock is open/),
    ]);
  });

  test('reports a turn only once the motor stands', async () => {
    const rig = await started(welder);
    rig.instrument.arm();
    expect(await rig.run('turn', { motor: 0, angle: 360 })).toMatch(/now at 396\.0/);
  });
});

describe('an SC500 whose variable 0700 was never set', () => {
  async function blank() {
    const rig = await started(ds4, { machine: 'sc500' }, 'ds4');
    const backup = await settled(takeBackup(rig.session));
    rig.instrument.arm();
    await settled(rig.instrument.sendRaw(cobs([...fromHex('0A 0007 FFFFFFFF')])));
    return { rig, backup, both: async () => [await rig.read('frequency'), await rig.read('duty')] };
  }

  test('takes both halves at once, and says so for one', async () => {
    const { rig, both } = await blank();
    await expect(rig.write('duty', 10)).rejects.toThrow(/Two values at once/);
    await rig.run('bothWorking', { frequency: 20, duty: 10 });
    expect(await both()).toEqual([20, 10]);
  });

  test('is restored', async () => {
    const { rig, backup, both } = await blank();
    const { steps } = await settled(planRestore(backup, rig.session));
    await settled(
      restore(
        backup,
        rig.session,
        steps.map(({ id }) => id),
      ),
    );
    expect(await both()).toEqual([45.55, 30.5]);
  });
});

test.each([
  ['2\tA\t-\t5 Digits, 0 Dezimalen', '40 9C', /^40\D?000$/],
  ['2\tA\t-\t5 Digits', '40 9C', /^40\D?000$/],
  ['1\tA\t-1 = UNDEF, 0 = OFF', 'FF', /^UNDEF$/],
  ['1\tA\t255 = UNDEF, 0 = OFF', 'FF', /^UNDEF$/],
  ['2\tA\t°C\t6 Digits, 2 Dezimalen', '18 FC', /^.10\.00 °C$/],
  ['2\tA\t°C\t6 Digits, 2 Dezimalen', '40 9C', /^400\.00 °C$/],
])('the IMACS reads %j, %s', (columns, bytes, shown) => {
  const [[, row]] = settingsOf(configured(imacs, { memio: `IOs:\nX\t0\t${columns}` }));
  expect(showValue(row, fromWire(row, fromHex(bytes)))).toMatch(shown);
});

test('the XY3-100 compatible scanhead moves by -1 and -2', () => {
  const { protocol } = configured(xy3);
  expect(protocol.describe(fromHex('48 0A 04 FF FF FE FF'), 'received').summary).toMatch(
    /[-−]1\b.*[-−]2\b/,
  );
});

describe('the PLD-NS', () => {
  async function ignoring(options) {
    const rig = await connected(onSimulator(pld, options));
    const changes = [];
    rig.instrument.onChange = (text) => changes.push(text);
    rig.setFault('forgetful', true);
    return { rig, changes };
  }

  test('is not said to have verified a temperature', async () => {
    const { rig, changes } = await ignoring({});
    await rig.write('temperature', 30);
    expect(changes).toEqual([expect.stringMatching(/set to 30.0 °C, not verified/)]);
    await expect(
      (await ignoring({ temperature: 'target' })).rig.write('temperature', 30),
    ).rejects.toThrow(/reads back/);
  });

  test('shows its duty cycle, and keeps it up to date', async () => {
    const rig = await started(pld);
    expect(await rig.read('dutyCycle')).toBeCloseTo(0.681, 9);
    await rig.write('pulseWidth', 10);
    expect(rig.session.monitor.readings().dutyCycle.value).toBeCloseTo(0.1, 9);
  });
});

test("a recording of the HPI-3D has the instrument's digits", async () => {
  const readings = () => ({ velocity: { value: 0.031117500000000003, isStale: false } });
  const recorder = new Recorder('hpi-3d', [['velocity', velocity]], 1, readings);
  await passes(10);
  await settled(recorder.finish());
  expect((await settled(csvOf(recorder.recording))).join('')).toMatch(/,0\.0311\r\n$/);
});
