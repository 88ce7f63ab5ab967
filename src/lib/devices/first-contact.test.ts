// Devices that differ a little from their documents, and the way on from each.
import 'fake-indexeddb/auto';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { crc16Modbus } from '$lib/bytes/checksums';
import { fromHex, hex, toHex } from '$lib/bytes/hex';
import { missingFrom, readBackup, unpackFile, writeBackup } from '$lib/instrument/backup/file';
import { planRestore } from '$lib/instrument/backup/restore';
import { takeBackup } from '$lib/instrument/backup/snapshot';
import { checkDevice } from '$lib/instrument/contact/check';
import { configured } from '$lib/instrument/device';
import { encodeText, latin1 } from '$lib/text/encoding';
import { device as lamp } from '../../../tests/fixtures/lamp/device';
import { onSimulator, passes, started } from '../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../tests/rigs/clock';
import { answering, connected, searched } from '../../../tests/rigs/stand-in';
import { device as ds4 } from './ds4/device';
import * as ds4Frames from './ds4/frames';
import { device as hpi } from './hpi-3d/device';
import { csvOf } from './hpi-3d/recording/playback';
import { recordings } from './hpi-3d/recording/store';
import { MARK } from './hpi-3d/wire/conditions';
import { crc8, request } from './hpi-3d/wire/frames';
import { device as imacs } from './imacs/device';
import { encode as block } from './imacs/frames';
import { device as marker } from './marker/device';
import * as markerFrames from './marker/serial/frames';
import { device as pld } from './pld-ns/device';
import { device as raycus } from './raycus/device';
import * as raycusFrames from './raycus/frames';
import { device as welder } from './tube-welder/device';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

const failureOf = (rig) => settled(rig.session.start().catch(({ message }) => message));
const inText = (change) => (bytes, deliver) => deliver(encodeText(change(latin1(bytes))));
const flipped = (text) =>
  text.slice(0, 21) + hex(parseInt(text.slice(21, 25), 16) ^ 0xffff, 4) + '\r';
const garbage = (bytes) =>
  bytes.map((byte, i) => (byte * 7 + i * 13) | 0x80).map((byte) => byte & 0xf8);
const judged = async (rig, text) =>
  (await settled(checkDevice(rig.session), 600_000)).assumptions.find((each) =>
    text.test(each.text),
  );

test('the marker ignores the echo of an RS-485 adapter', async () => {
  const rig = onSimulator(marker);
  rig.line.hear = (bytes, pass, answer) => (answer(bytes), pass(bytes));
  expect(await (await connected(rig)).read('totalMarks')).toBe(184_230);
});

describe('the PLD-NS', () => {
  test('ends its reply with LF', async () => {
    const rig = await connected(answering(pld, [[/^t0018D0/, 't0228D001000000000017E8DD\n']]));
    expect(rig.session.identity).toEqual([['Device id', '1']]);
  });

  test('with its checksum inverted is named, found and read', async () => {
    const rig = onSimulator(pld);
    rig.line.carry = inText(flipped);
    expect(await failureOf(rig)).toMatch(/another checksum.*inverted/);
    const { proposal } = await searched(pld, { carry: inText(flipped) });
    expect([proposal.options, proposal.relaxed]).toEqual([{ checksum: 'inverted' }, undefined]);
  });

  test('that is silent to all but the inverted checksum is found', async () => {
    const hear = (bytes, pass) => inText(flipped)(bytes, pass);
    const { proposal } = await searched(pld, { hear, carry: inText(flipped) });
    expect(proposal.options).toEqual({ checksum: 'inverted', checksumOfRequests: 'same' });
  });

  test('with no checksum is read, but marked, never safe and never confirmed as stopped', async () => {
    const carry = inText((text) => `${text.slice(0, 21)}\r\n`);
    const { proposal } = await searched(pld, { carry });
    expect(proposal).toMatchObject({
      options: { checksum: 'absent' },
      relaxed: expect.any(String),
    });
    const rig = onSimulator(pld, proposal.options);
    rig.line.carry = carry;
    await connected(rig);
    await passes(6000);
    expect(rig.session.monitor.readings().current).toMatchObject({ value: 1.7, isUnchecked: true });
    expect(rig.session.monitor.condition()).toMatchObject({
      state: 'unknown',
      reason: expect.stringMatching(/no checksum/),
    });
    await expect(rig.write('current', 1.5)).rejects.toThrow(/Arm/);
    expect((await settled(rig.instrument.stop())).outcome).toBe('notConfirmed');
    expect((await settled(takeBackup(rig.session))).caveat).toMatch(/no checksum/);
  });

  test('of another type, and with another checksum too, is found in two steps', async () => {
    const carry = inText((text) => {
      const body = text.slice(0, 21).replace(/^(t0228D0.*)17$/, '$10E');
      return flipped(body + hex(crc16Modbus(encodeText(body)), 4));
    });
    expect((await searched(pld, { carry })).proposal.options).toEqual({
      checksum: 'inverted',
      type: 'any',
    });
  });
});

describe('the Raycus', () => {
  test('that speaks the text protocol is named, and the search ends there', async () => {
    const said = "This laser speaks Raycus's text protocol, which Fieldbeam does not.";
    expect(await failureOf(answering(raycus, [[/./, 'Command Err!\r']]))).toBe(said);
    const { finding, steps } = await searched(raycus, {
      hear: (_, __, answer) => answer(encodeText('Command Err!\r')),
    });
    expect([finding.heard.text, steps.length]).toEqual([said, 2]);
  });

  test('answers E2 and F1 as the documents draw them', async () => {
    const rig = await connected(
      answering(raycus, [
        [/^FEFEFE68FFFF62/, 'FEFEFE680000FFE20000006C3955\r'],
        [/^FEFEFE68FFFF71/, 'FEFEFE68000FFFF100000F000000010101004000061903040A1EB1D955\r'],
      ]),
    );
    expect((await settled(rig.instrument.stop())).outcome).toBe('stopped');
    expect(await settled(rig.instrument.driver.history())).toEqual([
      '2025-03-04 10:30 Interlock is open',
    ]);
  });

  test('that is silent to 3D gets a backup and a check that say so', async () => {
    const rig = await connected(answering(raycus, [[/^FEFEFE68FFFF3D/, '']], {}, 'raycus'));
    const backup = readBackup(writeBackup(await settled(takeBackup(rig.session))));
    expect(backup.settings.ratedPower.value).toBe(1000);
    expect(missingFrom(backup)).toEqual([
      expect.stringMatching(/^Locks on: The device did not answer/),
    ]);
    const { reads, assumptions } = await settled(checkDevice(rig.session), 600_000);
    const outcomes = Object.fromEntries(reads.map(({ id, outcome }) => [id, outcome]));
    expect(outcomes).toMatchObject({ lockDate: 'silent', software: 'refused', supply: 'answered' });
    expect(assumptions.find(({ text }) => /3D/.test(text)).verdict).toBe('contradicted');
  });

  test('that has gone gets no backup', async () => {
    const rig = await started(raycus);
    rig.setFault('silent', true);
    await expect(settled(takeBackup(rig.session), 600_000)).rejects.toThrow(/did not answer/);
  });

  test('in the other byte order is found, and says what "Stopped" rests on', async () => {
    const carry = (bytes, deliver) => {
      const { address, command, data } = raycusFrames.decode(bytes);
      const hasValues = command === 0xb0 || command === 0xb1;
      for (let at = 0; hasValues && at < data.length; at += 8)
        data.subarray(at + 4, at + 8).reverse();
      deliver(raycusFrames.encode(address, command, data));
    };
    const rig = onSimulator(raycus, (await searched(raycus, { carry })).proposal.options);
    rig.line.carry = carry;
    expect(await (await connected(rig)).read('supply')).toBe(24.1);
    expect((await settled(rig.instrument.stop())).reason).toMatch(
      /rests on the switch "Values: Low byte first"/,
    );
  });
});

describe('the IMACS', () => {
  test.each([
    'AA 0C 00 00 94 00 67 12 01 00 01 00 01 00 01 00 01 00 8C',
    'AA 0C 01 00 94 00 67 12 01 00 01 00 01 00 01 00 01 00 8B',
  ])('answers %s', async (reply) => {
    const rig = await connected(answering(imacs, [[/^00 01 00 94/, reply]]));
    expect(await rig.read('version0')).toBe(4711);
  });

  test.each([2400, 1200])('sends full blocks at %i baud', async (baud) => {
    const rig = onSimulator(imacs);
    rig.line.carry = (bytes, deliver) =>
      bytes.forEach((byte, i) =>
        setTimeout(() => deliver(Uint8Array.of(byte)), 200 + (i * 10_000) / baud),
      );
    expect(await (await connected(rig)).task('memory', 'parameter')).toHaveLength(300);
  });

  test.each([
    [[0x00, 0xc8], {}],
    [[0, 0], { order: 'big' }],
  ])('has its high byte first, by its first word %j or by the switch', async (first, options) => {
    const rig = onSimulator(imacs, {
      memio: 'Parameter:\nT\t2\t2\tT\t°C\t6 Digits, 2 Dezimalen',
      ...options,
    });
    const head = [0, 1, 0, 0, 0, 0, 200, 0, 0, 0, 0, 0];
    const area = [...first, 0x06, 0x30, ...Array(196).fill(0)];
    rig.line.hear = (bytes, pass, answer) => {
      const data = { 0x99: [...head, ...area], 0x13: [0x06, 0x30] }[bytes[3]];
      if (data) answer(Uint8Array.of(0xaa, ...block(0, 1, bytes[3], bytes[4], data)));
      else pass(bytes);
    };
    await connected(rig);
    await passes(2000);
    expect(rig.session.monitor.readings()['T@parameter+2:2'].value).toBe(15.84);
  });

  test('at another address is found', async () => {
    expect((await searched(imacs, { actual: { address: 0 } })).proposal.changes).toEqual([
      'Bus address: 0',
    ]);
  });
});

describe('the HPI-3D', () => {
  /** Changes each frame of one kind, whatever they come packed with. */
  function altering(start, length, change, options?) {
    const rig = onSimulator(hpi, options);
    rig.line.carry = (bytes, deliver) => {
      const all = bytes.slice();
      for (let at = 0; all[at] === start; at += length) change(all.subarray(at, at + length));
      deliver(all);
    };
    return connected(rig);
  }
  const flagged = (flag2, flag, options?) =>
    altering(
      0xaa,
      16,
      (frame) => {
        if (frame[2] !== 0x15) return;
        frame.set([flag2, flag], 12);
        frame[15] = crc8(frame.subarray(0, 15));
      },
      options,
    );
  const stateOf = async (rig) => (await passes(500), rig.session.monitor.readings().state.value);

  test('with the sum of its slow frames swapped has that named, and switched', async () => {
    const swap = (frame) => frame.subarray(24).reverse();
    const rig = await altering(0xac, 26, swap);
    await rig.task('measure', 1000);
    await passes(3000);
    const misfit = rig.instrument.queue.reception.misfit();
    expect(misfit.remedies[0]).toEqual({ sampleChecksum: 'swapped' });
    expect(misfit.text).toMatch(/checksum.*swapped/);
    const mended = await altering(0xac, 26, swap, misfit.remedies[0]);
    await mended.task('measure', 1000);
    await passes(1000);
    expect(mended.instrument.driver.state().dynamic).toMatchObject({ gaps: 0, marked: 0 });
    expect(mended.instrument.driver.state().dynamic.samples).toBeGreaterThan(900);
  });

  test('flags each sample that it records under a relaxed check', async () => {
    const rig = await started(hpi, { otherFlags: 'ignore' });
    await rig.task('measure', 10, undefined, true);
    await passes(1500);
    const { recordingId } = rig.instrument.driver.state();
    await rig.task('endRecording');
    const pieces = [];
    for await (const piece of csvOf(await recordings.get(recordingId))) pieces.push(piece);
    expect(pieces[1]).toMatch(/^([\d.]+,[-\d.]+,Unchecked\r\n){10}$/);
  });

  test.each([100, 1000, 50_000])(
    'loses nothing to CR LF after its frames at %i Hz',
    async (rateHz) => {
      const rig = onSimulator(hpi);
      rig.line.carry = (bytes, deliver) => deliver(Uint8Array.of(...bytes, 0x0d, 0x0a));
      await connected(rig);
      await passes(1000);
      expect(rig.session.monitor.readings().velocity.isStale).toBe(false);
      await rig.task('measure', rateHz);
      await passes(1000);
      const { gaps, samples } = rig.instrument.driver.state().dynamic;
      expect([gaps, samples > 0.9 * rateHz]).toEqual([0, true]);
    },
  );

  test('that sends 100 Hz for 1 kHz warns, and marks the samples', async () => {
    const rig = await started(hpi);
    await rig.task('measure', 1000);
    await passes(4000);
    expect(rig.instrument.driver.warning()).toBeUndefined();
    rig.line.hear = (bytes, pass) => pass(bytes[2] === 0xae ? request(0xae, 10) : bytes);
    await rig.task('measure', 1000);
    await passes(3000);
    expect(rig.instrument.driver.warning()).toMatch(/about 100 Hz, and was asked for 1 kHz/);
    expect(rig.instrument.driver.state().dynamic.marked).toBeGreaterThan(0);
  });

  test('warns of FLAG2 08, and can read the flags as the other program does', async () => {
    expect(await stateOf(await flagged(0x08, 0x01))).toBe(MARK.unexplained);
    expect(await stateOf(await flagged(0x08, 0x01, { overflow: 'other' }))).toBe(MARK.overflow);
    const rig = await flagged(0, 0x09);
    expect(await stateOf(rig)).toBe(MARK.weakSignal);
    const { remedy } = await judged(rig, /^Weak signal/);
    expect(await stateOf(await flagged(0, 0x09, remedy))).toBe(0);
  });
});

test('an SC500 under "Ask the board" points to the machine picker', async () => {
  const own = {
    ...ds4,
    configure: (options) => ({
      ...ds4.configure(options),
      simulator: configured(ds4, { machine: 'sc500' }).simulator,
    }),
  };
  const { session } = await started(own);
  expect(session.setting('anomalies').explain(2)).toEqual([
    expect.stringMatching(/pick yours under "Machine"/),
  ]);
});

describe('the DS4', () => {
  test.each([
    ['none', []],
    ['zero', [0]],
  ])('whose initiator is %s is found, and read through stray bytes', async (initiator, start) => {
    const hear = (bytes, pass) =>
      start.every((byte, i) => bytes[i] === byte) &&
      bytes[start.length] > 0 &&
      pass(Uint8Array.of(...encodeText('COBS'), ...bytes.subarray(start.length)));
    const carry = (bytes, deliver) => deliver(Uint8Array.of(0xff, ...start, ...bytes.subarray(4)));
    const { proposal } = await searched(ds4, { hear, carry });
    expect(proposal.options).toEqual({ machine: 'auto', initiator });
    const rig = onSimulator(ds4, proposal.options);
    Object.assign(rig.line, { hear, carry });
    await connected(rig);
    expect(rig.session.identity).toContainEqual(['Serial number', 'GPB-SIM-0042']);
  });

  test('that counts its days from Sunday is told so, and set so', async () => {
    // 1 March 2026 is a Sunday.
    const date = toHex(ds4Frames.encode([6, 0x0b, 0x01, 0x03, 1, 3, 1, 26]));
    const rig = await connected(answering(ds4, [[/^43 4F 42 53 05 0B 01 03/, date]]));
    const { verdict, remedy } = await judged(rig, /^Monday/);
    expect([verdict, remedy]).toEqual(['contradicted', { weekday: 'sunday' }]);
    for (const [options, day] of [
      [{}, 7],
      [remedy, 1],
    ]) {
      const own = await started(ds4, options);
      own.instrument.arm();
      await own.write('clock', '2026-03-01 10:00:00');
      const sent = own.sent().map(({ bytes }) => [...ds4Frames.decode(bytes)]);
      expect(sent).toContainEqual([0x0a, 0x01, 0x03, 1, 3, day, 26]);
    }
  });

  test('with pre-ionisation in milliseconds is not restored from microseconds', async () => {
    const backup = await settled(
      takeBackup((await started(ds4, { machine: 'sc500' })).session),
      600_000,
    );
    const { session } = await started(ds4, { machine: 'sc500', preionisation: 'ms' });
    expect(session.action('bothOptional').inputs.optionalTime.unit).toBe('ms');
    expect(JSON.stringify(await settled(planRestore(backup, session)))).toMatch(/has it in ms/);
  });
});

test.each([
  [0x01, 'one', 'stopped'],
  [0x41, 'any', 'notConfirmed'],
])('a marker that acknowledges with %i is found', async (byte, ack, outcome) => {
  const carry = (bytes, deliver) => {
    const { address, command, data } = markerFrames.decode(bytes);
    deliver(markerFrames.encode(address, command, data[0] === 6 ? data.with(0, byte) : data));
  };
  const { options } = (await searched(marker, { carry })).proposal;
  const rig = onSimulator(marker, options);
  rig.line.carry = carry;
  expect([options.ack, await (await connected(rig)).read('totalMarks')]).toEqual([ack, 184_230]);
  expect((await settled(rig.instrument.stop())).outcome).toBe(outcome);
});

test('a marker that answers from another address is not called silent, and is found', async () => {
  const carry = (bytes, deliver) => {
    const { command, data } = markerFrames.decode(bytes);
    deliver(markerFrames.encode(0, command, data));
  };
  const rig = onSimulator(marker);
  rig.line.carry = carry;
  expect(await failureOf(rig)).toMatch(/not the reply that was expected/);
  expect((await searched(marker, { carry })).proposal.changes).toEqual([
    'RS-232 replies come from: Any address',
  ]);
});

describe('the marker on the network', () => {
  const GREETING = fromHex('F0 35 37 31 32 05');
  const text = (said) => (rig, answer) => answer(encodeText(said));

  test.each([
    [/takes the connection, and then is silent/, () => {}],
    [/takes the connection, and then closes it/, (rig) => rig.line.unplug()],
    [/is there, but it answers no request/, () => {}, GREETING],
    [/Only an echo/, (rig, answer, bytes) => answer(bytes)],
    [/not in this protocol.*login:/, text('Port server\r\nlogin: ')],
    [/speaks HTTP/, text('HTTP/1.1 400 Bad Request\r\n')],
    [/RS-232 port answers/, (rig, answer) => answer(fromHex('02 FE 36 34 03'))],
  ])('fails with %s', async (said, reply, greeting = undefined) => {
    const simulator = ({ send }) => {
      if (greeting) setTimeout(() => send(greeting));
      return { receive: (bytes) => reply(rig, send, bytes) };
    };
    const configure = (options) => ({ ...marker.configure(options), simulator });
    const rig = onSimulator({ ...marker, configure }, { transport: 'network' });
    const failure = await failureOf(rig);
    expect(failure).toMatch(said);
    expect(failure).not.toMatch(/baud|parity|the cable/);
  });

  test('with its extended status low byte first is offered the switch', async () => {
    const swapping = (options) => {
      const rig = onSimulator(marker, { transport: 'network', ...options });
      rig.line.carry = (bytes, deliver) => {
        const isStatus = bytes[2] === 0x70 && bytes[3] === 1;
        for (let at = 6; isStatus && at < 42; at += 4) bytes.subarray(at, at + 4).reverse();
        deliver(bytes);
      };
      return connected(rig);
    };
    const { remedy } = await judged(await swapping({}), /^The status/);
    expect(await (await swapping(remedy)).read('totalMarks')).toBe(184_230);
  });
});

test('the welder at a wrong baud rate says so, and the search finds the right one', async () => {
  const rig = onSimulator(welder);
  rig.line.carry = (bytes, deliver) => deliver(garbage(bytes));
  expect(await failureOf(rig)).toMatch(/wrong baud rate/);
  const carry = (bytes, deliver, { baudRate }) =>
    deliver(baudRate === 38_400 ? bytes : garbage(bytes));
  expect((await searched(welder, { carry })).proposal.changes).toEqual(['38400 baud, 8N1']);
});

test('a clock in BCD is no date, until it is switched', async () => {
  // 23 December 46 years after 1980, 14:05:09.
  const reply = [[/^02 FE 38/, '02 FE 38 06 23 12 00 46 04 14 05 09 00 DD 03']];
  const rig = await connected(answering(marker, reply));
  expect(await rig.read('clock')).toMatch(/^Not a date/);
  const { verdict, remedy } = await judged(rig, /clock/);
  expect(verdict).toBe('contradicted');
  expect(await (await connected(answering(marker, reply, remedy))).read('clock')).toBe(
    '2026-12-23 14:05:09',
  );
});

test("a backup holds the marker's messages and configuration, and the DS4's EEPROM", async () => {
  const filesOf = async (...what) =>
    readBackup(writeBackup(await settled(takeBackup((await started(...what)).session), 600_000)))
      .files;
  for (const transport of ['serial', 'network']) {
    const files = await filesOf(marker, { transport });
    expect(Object.keys(files)).toEqual([
      'batch.xml',
      'logo.msf',
      'oemvars.cnf',
      'serial.msf',
      'sysvars.cnf',
      'table.cnf',
    ]);
    expect(latin1(unpackFile(files['logo.msf']))).toBe('logo.msf, simulated\n'.repeat(200));
  }
  expect(latin1(unpackFile((await filesOf(ds4))['eeprom.bin']))).toMatch(
    /^GPB-SIM-0042\0\xff{1011}$/,
  );
});

describe('the search', () => {
  const ALL = Object.entries({ pld, marker, raycus, ds4, welder, imacs, hpi, lamp });

  test.each(ALL)('of a silent %s listens first, and sends only its reads', async (_, device) => {
    const { finding, proposal, sent, steps } = await searched(device, { carry() {} });
    expect([finding.heard.kind, proposal, steps[0].tried]).toEqual([
      'silence',
      undefined,
      expect.stringMatching(/^Listening/),
    ]);
    expect(
      sent.filter(
        ({ bytes, trial }) => trial.isListening || device.protocol.effect(bytes) !== 'read',
      ),
    ).toEqual([]);
  });

  test.each(ALL)('finds %s at 19200 baud with even parity', async (_, device) => {
    const carry = (bytes, deliver, { baudRate, parity }) =>
      baudRate === 19_200 && parity === 'even' && deliver(bytes);
    expect((await searched(device, { carry })).proposal.changes).toEqual(['19200 baud, 8E1']);
  });

  test.each(Object.entries({ welder, imacs, hpi, lamp }))(
    'finds the inverted checksum of %s',
    async (_, device) => {
      const carry = (bytes, deliver) =>
        deliver(bytes.map((byte, i) => (i === bytes.length - 1 ? ~byte : byte)));
      expect((await searched(device, { carry })).proposal.options).toMatchObject({
        checksum: 'inverted',
      });
    },
  );

  test.each([
    ['echo', (bytes) => bytes, /Only an echo/],
    ['garbage', garbage, /wrong baud rate/],
    ['text', () => encodeText('ERROR 12\r\n'), /Readable text.*ERROR 12/],
    ['stranger', () => fromHex('01 83 02 C0 F1'), /Modbus RTU/],
    ['stranger', () => encodeText('t0228D001000000000017E8DD\r'), /another device, "PLD-NS"/],
  ])('tells %s', async (kind, reply, text) => {
    const hear = (bytes, _, answer) => answer(reply(bytes));
    const { finding } = await searched(ds4, {
      hear,
      others: [{ name: 'PLD-NS', protocol: pld.protocol }],
    });
    expect(finding.heard).toMatchObject({ kind, text: expect.stringMatching(text) });
  });

  test('cannot be made to write by a driver', async () => {
    const driver = (queue) => ({ identify: () => queue.ask(fromHex('55 82 01 D8')) });
    expect((await searched({ ...lamp, driver })).sent).toEqual([]);
  });

  test('can be cancelled', async () => {
    const cancelled = new AbortController();
    const show = ({ steps }) => steps.length === 3 && cancelled.abort();
    expect(
      (await searched(pld, { carry() {}, signal: cancelled.signal, show })).steps,
    ).toHaveLength(3);
  });
});

describe('a driver whose reply can be the very bytes of its request', () => {
  test('is not taken to be dark for its echo', async () => {
    const rig = onSimulator(lamp);
    rig.line.hear = (bytes, pass, answer) => (answer(bytes), pass(bytes));
    await connected(rig);
    rig.instrument.arm();
    expect([await rig.write('light', true), await rig.read('brightness')]).toEqual([true, 40]);
    expect((await settled(rig.instrument.stop())).outcome).toBe('stopped');
  });

  test('is never safe on an echo alone', async () => {
    const rig = onSimulator(lamp);
    rig.line.hear = (bytes, _, answer) => answer(bytes);
    await connected(rig);
    await passes(3000);
    expect(rig.session.monitor.condition()).toMatchObject({
      state: 'unknown',
      reason: expect.stringMatching(/echo/),
    });
    expect((await settled(rig.instrument.stop())).outcome).toBe('notConfirmed');
  });
});
