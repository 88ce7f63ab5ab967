import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, toHex } from '$lib/bytes/hex';
import { Framer } from '$lib/instrument/framer';
import { RequestQueue } from '$lib/instrument/queue';
import { createLink } from '$lib/links/link';
import { scripted } from '$lib/links/scripted';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { corpusText, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, chunked, damaged, readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/cavway-packets';
import {
  calibrationFacts,
  coefficientLines,
  readCalibration,
  writeBackup,
  writeCoe,
} from './calibration';
import { downloadShots } from './download';
import { Driver } from './driver';
import { cut } from './frames';
import { decodeShot, localTimeText } from './packet';
import { packetOf, practiceTrip } from './practice';
import { acknowledgementOf, protocol } from './protocol';

useFakeClock();

const shot = (flags = 0xff, distanceM = 5) =>
  packetOf({ distanceM, azimuthDeg: 40, inclinationDeg: -10, localTimeS: 1e9, flags });
const realPackets = () =>
  corpusText('cavway/x1-0312-ble-notifications.hex').trim().split('\n').map(fromHex);
const framesOf = (chunks) => {
  const framer = new Framer(cut);
  return [...chunks.flatMap((chunk) => framer.push(chunk)), ...framer.flush()]
    .filter(({ kind }) => kind === 'frame')
    .map(({ bytes }) => toHex(bytes));
};

describe.skipIf(noCorpus)('real packets', () => {
  test('give the expected values', () => {
    const packets = realPackets();
    const rows = corpusText('cavway/expected.tsv').trim().split('\n').slice(1);
    expect(rows).toHaveLength(packets.length);
    for (const [line, , metres, azimuth, inclination, roll, time] of rows.map((row) =>
      row.split('\t'),
    )) {
      const found = decodeShot(packets[line - 1]);
      expect([found.distanceM, localTimeText(found.localTimeS)]).toEqual([Number(metres), time]);
      expect(found.azimuthDeg).toBeCloseTo(Number(azimuth), 1.95);
      expect(found.inclinationDeg).toBeCloseTo(Number(inclination), 1.95);
      expect(found.rollDeg).toBeCloseTo(Number(roll), 1.95);
    }
    const far = decodeShot(fromHex(corpusText('cavway/x1-0312-scan-shot-65m.hex')));
    expect(far).toMatchObject({ distanceM: 65.823, kind: 'scan' });
  });

  test('have sensors that the simulator would give for their angles', () => {
    for (const real of realPackets().map(decodeShot)) {
      const [sensed] = decodeShot(packetOf(real)).sensors;
      const unit = (vector) => vector.map((each) => each / Math.hypot(...vector));
      unit(real.sensors[0].gravity).forEach((each, i) =>
        expect(unit(sensed.gravity)[i]).toBeCloseTo(each, 2),
      );
      for (const { gravityG } of real.sensors) expect(gravityG).toBeCloseTo(1, 0.7);
    }
  });

  test('tell all four errors, also the two that have no figures', () => {
    // The block is 0F 7827 7F27 9326 6E26.
    expect(decodeShot(realPackets()[4]).errors).toEqual([
      'Gravity is off, at 101.0 % and 101.1 % of normal.',
      'The magnetic field is off, at 98.8 % and 98.4 % of normal.',
      'The dip is off.',
      'The two sensors disagree.',
    ]);
  });

  test('are found again after one that was cut short anywhere', () => {
    const packets = realPackets();
    for (const [i, next] of packets.slice(1).entries()) {
      for (let length = 1; length < 60; length++) {
        expect(framesOf([packets[i].subarray(0, length), next]), `${i} ${length}`).toEqual([
          toHex(next),
        ]);
      }
    }
  });

  test('read alike raw and in hex, and make the legs that the X1 flagged', () => {
    const inHex = readAs(format, corpusText('cavway/x1-0312-ble-notifications.hex'));
    expect(inHex.summary).toMatchObject({ shots: 67, legs: 3 });
    expect(inHex.rules).toEqual(['cavway-packets/accuracy']);
    expect(readAs(format, concatBytes(realPackets())).summary).toEqual(inHex.summary);
  });
});

test.each([
  [0xff, 'FF', 'splay', undefined],
  [0x7f, '7F', 'leg', undefined],
  [0xbf, 'FF', 'scan', undefined],
  [0x9f, 'DF', 'scan', undefined],
  [0xf3, 'F7', 'splay', 'ridge'],
  [0xf5, 'F5', 'splay', 'backsight'],
  [0xfd, 'FD', 'splay', undefined],
  [0xfe, 'FF', 'calibration', undefined],
])('flag byte %i is acknowledged with %s and is a %s', (flags, ack, kind, mark) => {
  expect(toHex(acknowledgementOf(shot(flags)))).toBe(`64 61 74 61 3A 01 ${ack} 0D 0A`);
  expect(decodeShot(shot(flags))).toMatchObject({ kind, mark });
});

test('frames shots and replies in any pieces, among noise that looks like their first bytes', () => {
  const frames = [shot(), fromHex('3D 08 80 04 38 01 00 00'), shot(0x7f), shot(0xfe)];
  const noise = fc.array(fc.constantFrom(1, 2, 0x3d, 13, 10, 0xff, 0x77), { maxLength: 6 });
  const streams = fc
    .array(noise, { minLength: 4, maxLength: 4 })
    .chain((gaps) => chunked(concatBytes(frames.flatMap((frame, i) => [gaps[i], frame]))));
  fc.assert(
    fc.property(
      streams,
      (chunks) => void expect(framesOf(chunks)).toEqual(frames.map((each) => toHex(each))),
    ),
  );
});

test('a damaged file of packets never throws, and a cut one says where', () => {
  const raw = concatBytes(practiceTrip());
  for (const valid of [raw, bytesOf(format.sample().content)]) {
    fc.assert(
      fc.property(
        damaged(valid),
        (bytes) => void expect(readAs(format, bytes).summary.shots).toBeLessThanOrEqual(57),
      ),
      { numRuns: 30 },
    );
  }
  expect(readAs(format, raw.subarray(0, 150)).findings).toMatchObject([
    { severity: 'error', offset: 128 },
  ]);
});

describe('acknowledging', () => {
  function rig(store) {
    const [acks, onProblem] = [[], vi.fn()];
    const { link, receive } = createLink({ send: (bytes) => void acks.push(bytes), close() {} });
    downloadShots(link, { store, onProblem });
    return { acks, onProblem, receive };
  }
  const wait = (ms) => vi.advanceTimersByTimeAsync(ms);

  test('comes only after storing, once for repeats that piled up, and a blocked store is said', async () => {
    let finish;
    const stored = new Promise((resolve) => (finish = resolve));
    const { acks, receive, onProblem } = rig(() => stored);
    receive(shot());
    receive(shot());
    await wait(5000);
    expect(acks).toHaveLength(0);
    expect(onProblem).toHaveBeenCalledWith(expect.stringMatching(/Storage does not answer/));
    finish();
    await wait(5000);
    expect(acks).toHaveLength(1);
  });

  test('is left out for a shot that could not be stored', async () => {
    const { acks, onProblem, receive } = rig(() => Promise.reject(new Error('Storage is full.')));
    receive(shot());
    await wait(5000);
    expect(acks).toHaveLength(0);
    expect(onProblem).toHaveBeenCalledWith(expect.stringMatching(/stays on the X1.*full/));
  });

  test('is repeated for a repeat, unless the next shot shows that the two only crossed', async () => {
    const { acks, receive } = rig(async (packet) => {
      if (decodeShot(packet).distanceM === 9) throw new Error('Storage is full.');
    });
    for (const count of [1, 2]) {
      receive(shot());
      await wait(2500);
      expect(acks).toHaveLength(count);
    }
    receive(shot());
    await wait(50);
    receive(shot(0xff, 9));
    await wait(2500);
    expect(acks).toHaveLength(2);
  });
});

describe('the driver', () => {
  const sent = (payload) =>
    concatBytes([fromHex('64 61 74 61 3A'), [fromHex(payload).length], fromHex(payload), [13, 10]]);
  const driverOn = (script, isUsb = false) => {
    const link = scripted(
      script.map(([request, ...replies]) => [sent(request), ...replies.map(fromHex)]),
    );
    return Object.assign(new Driver(new RequestQueue(link, protocol), isUsb), { link });
  };

  test('reads the identity and the clock of a real unit, past a shot that comes first', async () => {
    const driver = driverOn([
      ['3D 08 80 04', toHex(shot()), '0D 0A 3D 08 80 04 38 01 00 00'],
      ['3D 00 E0 04', '3D 00 E0 04 01 01 07 00'],
      ['3D 04 E0 04', '3D 04 E0 04 0A 00 00 00'],
      ['3D 00 80 04', '3D 00 80 04 72 45 FC 6A'],
    ]);
    expect(await settled(driver.identify())).toEqual({
      serial: '0312',
      firmware: '1.1.7',
      hardware: '1.0',
    });
    expect(localTimeText(await settled(driver.readClock()))).toBe('2026-11-17T12:15:46');
  });

  test('compares the clock that it set with the read-back', async () => {
    const request = '3E 00 80 04 72 45 FC 6A';
    const driver = driverOn([
      [request, '3D 00 80 04 72 45 FC 6A'],
      [request, '3D 00 80 04 00 00 00 00'],
    ]);
    await settled(driver.setClock(0x6afc4572));
    await expect(settled(driver.setClock(0x6afc4572))).rejects.toThrow('did not take');
  });

  test('measures with the laser on, never turns it on meanwhile, and never tries twice', async () => {
    const driver = driverOn([['31'], ['30'], ['37'], ['36'], ['38'], ['34']]);
    for (const name of ['enterCalibration', 'leaveCalibration', 'laserOff'])
      await settled(driver.command(name));
    const measuring = driver.command('measure');
    await expect(driver.command('laserOn')).rejects.toThrow('is measuring');
    await expect(settled(measuring)).rejects.toThrow('outcome is unknown');
    await settled(driver.command('powerOff'));
    expect(driver.link.sent).toHaveLength(6);
  });

  test.each([
    [true, ['80 90 80']],
    [false, ['80 90 40', 'C0 90 40']],
  ])('moves coefficients whole on USB and in halves on Bluetooth', async (isUsb, places) => {
    const data = '11'.repeat(128 / places.length);
    const driver = driverOn(
      [
        ...places.map((place) => [`3E ${place} ${data}`, `3D ${place} ${data}`]),
        ...places.map((place) => [`3D ${place}`, `3D ${place} ${data}`]),
        ['3D 40 90 10', `3D 40 90 10 ${'FF'.repeat(16)}`],
      ],
      isUsb,
    );
    const coefficients = new Uint8Array(128).fill(0x11);
    expect(await settled(driver.writeCalibration({ coefficients }))).toMatchObject({
      coefficients,
    });
  });
});

describe('calibration files', () => {
  const pair = [
    '0.5,0,-0.5',
    '0.001,0,0',
    '1,0.25,0',
    '0,1,0',
    '0,0,1',
    '-1,0,0',
    '0,1,0',
    '0,0,1',
  ];
  const coe = [...pair, ...pair, '2026-11-17 12:15:46', '0.25', '0.28', '1.28', '-64.2'].join(
    '\r\n',
  );

  test('a .coe file gives the bytes that the X1 holds', () => {
    const { coefficients, info } = readCalibration(coe);
    expect(toHex(coefficients.subarray(0, 8))).toBe('E0 2E 00 40 00 10 00 00');
    expect(toHex(coefficients.subarray(64 + 24, 64 + 28))).toBe('18 00 00 C0');
    expect(toHex(coefficients.subarray(48, 64), '')).toBe('FF'.repeat(16));
    expect(toHex(info.subarray(0, 14))).toBe('55 01 72 45 FC 6A 19 00 1C 00 80 00 EC E6');
    expect(calibrationFacts({ coefficients, info }).at(-1)).toEqual(['Dip', '-64.20°']);
  });

  test('any coefficients come back from either file', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 128, maxLength: 128 }), (coefficients) => {
        expect(readCalibration(writeBackup({ coefficients })).coefficients).toEqual(coefficients);
        expect(coefficientLines(readCalibration(writeCoe({ coefficients })))).toEqual(
          coefficientLines({ coefficients }),
        );
      }),
    );
  });

  test.each([
    [coe.replace('0.25,0', '7,0'), 'Line 3'],
    [coe.replace('0.5,0,-0.5', '0,5,0,-0,5'), 'Line 1'],
    [pair.join('\n'), 'this has 8'],
    ['{"format":"fieldbeam-cavway-calibration","version":2}', 'newer'],
    ['{"format":', 'damaged'],
  ])('a wrong file is refused with the cause', (text, cause) => {
    expect(() => readCalibration(text)).toThrow(cause);
  });
});
