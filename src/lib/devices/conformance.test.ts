// What every device in the catalogue promises. Its own facts are in its folder's conformance.ts.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex } from '$lib/bytes/hex';
import { devices } from '$lib/catalogue';
import { FindingLog } from '$lib/inspection/finding';
import { compare, readBackup, writeBackup } from '$lib/instrument/backup/file';
import { planRestore, restore } from '$lib/instrument/backup/restore';
import { takeBackup } from '$lib/instrument/backup/snapshot';
import { checkDevice } from '$lib/instrument/contact/check';
import { configured, rowsOf, settingsOf } from '$lib/instrument/device';
import { Framer } from '$lib/instrument/framer';
import { readLog, writeLog } from '$lib/instrument/log/file';
import { pairUp } from '$lib/instrument/log/pair';
import { describeEntry } from '$lib/instrument/traffic';
import { openLine, Session } from '$lib/instrument/worker/session';
import { encodeText, latin1 } from '$lib/text/encoding';
import { variants as lampVariants } from '../../../tests/fixtures/lamp/conformance';
import { device as lamp } from '../../../tests/fixtures/lamp/device';
import { deviceVariants, onSimulator, passes, started } from '../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../tests/rigs/clock';
import { chunked } from '../../../tests/rigs/reading';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

const cases = await deviceVariants();

test('every device states its facts and its assumptions', () => {
  expect([...new Set(cases.map(({ id }) => id))]).toEqual(devices.map(({ id }) => id));
  for (const { device } of cases) expect(device.assumptions).not.toHaveLength(0);
});

// The guide's own example stands for every driver that was written from it.
const fromGuide = { title: 'lamp', id: 'lamp', device: lamp, ...lampVariants[0] };

describe.each([...cases, fromGuide])(
  '$title',
  ({ id, device, options, steady, changes = {}, ...rest }) => {
    const { hazards = [], hazardousTasks = [], lacksChecksum } = rest;
    const { protocol } = configured(device, options);
    const start = () => started(device, options, id);
    const readingsOf = ({ monitor }) => Object.keys(steady).map((row) => monitor.readings()[row]);
    const isRight = (session) =>
      readingsOf(session).every(
        ({ value, isStale }, i) => !isStale && value === Object.values(steady)[i],
      );

    async function untilRight(session) {
      for (let seconds = 0; seconds < 300 && !isRight(session); seconds++) await passes(1000);
      expect(readingsOf(session)).toMatchObject(
        Object.values(steady).map((value) => ({ value, isStale: false })),
      );
    }

    /** Collects every value that is ever reported for a steady row and is not its own. */
    function wrongValues({ session, instrument }) {
      const [wrong, { onValue }] = [[], instrument];
      const due = new Map(
        Object.entries(steady).map(([row, value]) => [session.setting(row), value]),
      );
      session.monitor.watched = Object.keys(steady);
      instrument.onValue = (setting, value) => {
        if (due.has(setting) && due.get(setting) !== value) wrong.push([setting.label, value]);
        onValue(setting, value);
      };
      return wrong;
    }

    /** Polls over a bad line, and then over a good one. */
    async function survives(carry, timeouts = 40) {
      const rig = await start();
      const [wrong, good] = [wrongValues(rig), rig.line.carry];
      rig.line.carry = carry;
      await passes(timeouts * protocol.timeoutMs);
      // A bad line does not mend so cleanly that new replies overtake the old.
      rig.line.carry = (bytes, deliver) => (carry.isPending?.() ? undefined : good(bytes, deliver));
      await untilRight(rig.session);
      await passes(5 * protocol.timeoutMs);
      expect(wrong).toEqual([]);
      expect([...rig.hazards]).toEqual([]);
      return rig;
    }

    test('connecting and polling read every row, and only read', async () => {
      const rig = await start();
      const unread = () =>
        Object.entries(rig.session.monitor.readings()).filter(
          ([, each]) => each.isStale && !each.isMissing,
        );
      for (let seconds = 0; seconds < 60 && unread().length > 0; seconds++) await passes(1000);
      expect(unread()).toEqual([]);
      expect(isRight(rig.session)).toBe(true);
      expect(rig.sent().filter(({ bytes }) => protocol.effect(bytes) !== 'read')).toEqual([]);
      await settled(rig.instrument.close());
      expect([...rig.hazards]).toEqual([]);
    });

    test('replies split at every byte', async () => {
      const rig = onSimulator(device, options, id);
      rig.line.carry = (bytes, deliver) => bytes.forEach((byte) => deliver(Uint8Array.of(byte)));
      await settled(rig.session.start());
      await untilRight(rig.session);
    });

    const asText = (change) => (line) =>
      (line.carry = (bytes, deliver) => deliver(encodeText(change(latin1(bytes)))));
    const echo = (line) => (line.hear = (bytes, pass, answer) => (answer(bytes), pass(bytes)));
    const HARMLESS = [
      ['an echo of each request', echo, !protocol.cannotEcho],
      [
        'an echo, with every byte apart',
        (line) => {
          line.carry = (bytes, deliver) => bytes.forEach((byte) => deliver(Uint8Array.of(byte)));
          line.hear = (bytes, pass, answer) => (line.carry(bytes, answer), pass(bytes));
        },
        !protocol.cannotEcho,
      ],
      [
        'stray bytes round each reply',
        (line) =>
          (line.carry = (bytes, deliver) => deliver(concatBytes([[0, 0xff], bytes, [0x0d, 0x0a]]))),
        !lacksChecksum,
      ],
      [
        'a stray first byte before each reply',
        (line) => (line.carry = (bytes, deliver) => deliver(concatBytes([[bytes[0]], bytes]))),
        !lacksChecksum,
      ],
      ['LF for CR', asText((text) => text.replace('\r', '\n')), protocol.isText],
      ['CR and LF', asText((text) => `${text}\n`), protocol.isText],
      [
        'lower case, with LF and CR',
        asText((text) => text.toLowerCase().replace('\r', '\n\r')),
        protocol.isText,
      ],
      ['upper case', asText((text) => text.toUpperCase()), protocol.isText],
    ];

    test.each(HARMLESS.filter(([, , applies]) => applies))(
      'needs no help with %s',
      async (_, alter) => {
        const rig = onSimulator(device, options, id);
        alter(rig.line);
        await settled(rig.session.start());
        const wrong = wrongValues(rig);
        await untilRight(rig.session);
        if (rig.session.device.blindSpot) rig.instrument.arm();
        for (const [row, value] of Object.entries(changes).slice(0, 1)) {
          expect(wrong).toEqual([]);
          await rig.write(row, value);
        }
        expect(rig.instrument.caveat).toBeUndefined();
      },
    );

    test.skipIf(protocol.cannotEcho || !protocol.raw)(
      'an echo alone never looks like a safe device',
      async () => {
        const rig = onSimulator(device, options, id);
        rig.line.carry = () => {};
        echo(rig.line);
        const failure = await settled(rig.session.start().catch(({ message }) => message));
        await passes(3000);
        if (failure) expect(failure).toMatch(/Only an echo|did not report/);
        else
          expect([rig.session.monitor.condition().state, rig.instrument.caveat]).toEqual([
            'unknown',
            expect.stringMatching(/echo/),
          ]);
      },
    );

    test('the check only reads, and finds nothing wrong with the simulator', async () => {
      const rig = await start();
      await untilRight(rig.session);
      const { reads, assumptions } = await settled(checkDevice(rig.session), 600_000);
      expect(reads.filter(({ outcome }) => outcome === 'implausible')).toEqual([]);
      expect(reads.filter((read) => read.id in steady && read.outcome !== 'answered')).toEqual([]);
      expect(assumptions.filter(({ verdict }) => verdict === 'contradicted')).toEqual([]);
      expect(rig.sent().filter(({ bytes }) => protocol.effect(bytes) !== 'read')).toEqual([]);
    });

    test('noise between replies', async () => {
      const noise = fc.sample(fc.uint8Array({ minLength: 1, maxLength: 12 }), 97);
      let count = 0;
      await survives((bytes, deliver) =>
        deliver(concatBytes([noise[count++ % noise.length], bytes])),
      );
    });

    test.skipIf(lacksChecksum)('a wrong checksum, with each byte changed in turn', async () => {
      const counts = new Map();
      const rig = await survives((bytes, deliver) => {
        const count = counts.get(bytes.length) ?? 0;
        counts.set(bytes.length, count + 1);
        deliver(
          count % 2
            ? bytes
            : bytes.map((byte, at) => (at === (count / 2) % bytes.length ? byte ^ 1 : byte)),
        );
      }, 200);
      expect(rig.instrument.queue.traffic.entries().some(({ kind }) => kind === 'damaged')).toBe(
        true,
      );
    });

    test('replies that are cut short', async () => {
      let count = 0;
      await survives((bytes, deliver) =>
        deliver(++count % 3 ? bytes : bytes.slice(0, 1 + (count % (bytes.length - 1 || 1)))),
      );
    });

    test.each([1.2, 1.6, 2.5, 4.5])('replies that come %s timeouts late', async (timeouts) => {
      let pending = 0;
      const carry = (bytes, deliver) => {
        pending++;
        setTimeout(() => (pending--, deliver(bytes)), timeouts * protocol.timeoutMs);
      };
      await survives(Object.assign(carry, { isPending: () => pending > 0 }));
    });

    test('silence makes every reading stale, says why, and passes', async () => {
      const rig = await start();
      await untilRight(rig.session);
      rig.setFault('silent', true);
      await passes(6000 + 8 * protocol.timeoutMs);
      const readings = Object.values(rig.session.monitor.readings());
      expect(readings.filter(({ isStale }) => !isStale)).toEqual([]);
      if (rig.sent().length > 0)
        expect(readings.some(({ problem, isMissing }) => problem && !isMissing)).toBe(true);
      rig.setFault('silent', false);
      await untilRight(rig.session);
    });

    test('a silent port ends in a clear error, or in no value', async () => {
      const rig = onSimulator(device, options, id);
      rig.setFault('silent', true);
      const failure = await settled(rig.session.start().catch(({ message }) => message));
      if (failure || rig.sent().length > 0) expect(failure).toMatch(/Check/);
      expect(readingsOf(rig.session).map((reading) => reading?.value)).toEqual(
        Object.keys(steady).map(() => undefined),
      );
    });

    test('unplugging in mid-request fails it, disarms, and leaves nothing fresh', async () => {
      const rig = await start();
      await untilRight(rig.session);
      rig.instrument.arm();
      rig.line.carry = () => rig.line.unplug();
      const [row, value] = Object.entries(steady)[0];
      const outcome = await rig.read(row).catch(({ message }) => message);
      // A device that only reports may still have the last value at hand.
      if (outcome !== value) expect(outcome).toMatch(/Unplugged|not connected/);
      expect((await settled(rig.instrument.queue.ended)).message).toBe('Unplugged.');
      expect(rig.instrument.queue.isArmed).toBe(false);
      expect(readingsOf(rig.session).every(({ isStale }) => isStale)).toBe(true);
    });

    test('nothing that emits, moves or erases leaves while disarmed and unconfirmed', async () => {
      const rig = await start();
      const tolerated = (promise) =>
        promise.catch(({ message }) => expect(message).not.toMatch(/hangs/));
      for (const [name, row] of rowsOf(rig.session.device)) {
        if (row.kind === 'action') await tolerated(rig.run(name));
        else if (row.kind === 'toggle') await tolerated(rig.write(name, true));
        else if (!row.isReadOnly)
          await tolerated(
            rig.write(name, row.range ? Math.min(row.range.max, Math.max(row.range.min, 1)) : 1),
          );
      }
      for (const [name, ...args] of hazardousTasks)
        await expect(rig.task(name, ...args)).rejects.toThrow(/Arm|confirm/);
      for (const typed of hazards) {
        const frame = protocol.raw.frame(fromHex(typed));
        await expect(rig.instrument.queue.ask(frame)).rejects.toThrow(/Arm|confirmed/);
        await expect(rig.instrument.sendRaw(frame, true)).rejects.toThrow(/Arm/);
      }
      await settled(rig.instrument.stop());
      expect([...rig.hazards]).toEqual([]);
    });

    test.skipIf(hazards.length === 0)(
      'armed and confirmed, the simulator does notice a hazard',
      async () => {
        const rig = await start();
        rig.instrument.arm();
        await settled(rig.instrument.sendRaw(protocol.raw.frame(fromHex(hazards[0])), true));
        expect(rig.hazards.size).toBe(1);
      },
    );

    test('a backup restores what was changed, with no hazard even while armed', async () => {
      const rig = await start();
      const backUp = async () => readBackup(writeBackup(await settled(takeBackup(rig.session))));
      const before = await backUp();
      if (rig.session.device.blindSpot) rig.instrument.arm();
      for (const [row, value] of Object.entries(changes)) await rig.write(row, value);
      const changed = await backUp();
      const differences = (a, b) =>
        compare(a, b).flatMap(({ id: row, isSame }) =>
          isSame || rig.session.setting(row).settles ? [] : [row],
        );
      expect(differences(before, changed).sort()).toEqual(Object.keys(changes).sort());

      rig.instrument.arm();
      for (const backup of [before, changed]) {
        // As if someone had added them to the file by hand.
        const forged = structuredClone(backup);
        for (const [row, { label, hazard, kind, unit }] of settingsOf(rig.session.device)) {
          if (hazard) forged.settings[row] = { label, unit, value: kind === 'toggle' || 1 };
        }
        const { steps } = await settled(planRestore(forged, rig.session));
        const { undone } = await settled(
          restore(
            forged,
            rig.session,
            steps.map((step) => step.id),
          ),
        );
        expect([undone, differences(backup, await backUp())]).toEqual([[], []]);
      }
      expect([...rig.hazards]).toEqual([]);
      await expect(restore({ ...before, model: 'Other' }, rig.session, [])).rejects.toThrow(
        /another model/,
      );
    });

    test('its saved log decodes, and replays the same readings', async () => {
      const rig = await start();
      await untilRight(rig.session);
      await settled(rig.instrument.queue.close());
      const { options: inForce, device: table } = rig.session;
      const text = [
        ...writeLog(id, inForce, rig.instrument.queue.traffic.entries(), table.protocol),
      ].join('');
      const findings = new FindingLog();
      const log = readLog(text, findings);
      pairUp(log, table.protocol, findings);
      expect(findings.list()).toEqual([]);
      const summaries = log.entries.map((entry) => describeEntry(entry, table.protocol).summary);
      expect(
        summaries.filter((summary) => /cannot be decoded|undefined|NaN/.test(summary)),
      ).toEqual([]);

      const replayed = new Session(
        id,
        device,
        await openLine(id, device, { kind: 'replay', text }, {}),
      );
      await settled(replayed.start());
      await untilRight(replayed);
    });

    test('its framer gives every byte back, however the stream is cut', async () => {
      const rig = await start();
      await passes(1500);
      const frames = rig.instrument.queue.traffic
        .entries()
        .filter(({ direction }) => direction === 'received');
      const piece = fc.oneof(
        fc.uint8Array(),
        fc.constantFrom(...frames.slice(0, 20).map(({ bytes }) => bytes)),
      );
      const streams = fc.array(piece).chain((pieces) => chunked(concatBytes(pieces)));
      fc.assert(
        fc.property(streams, (chunks) => {
          const framer = new Framer(protocol.cut);
          const pieces = [...chunks.flatMap((chunk) => framer.push(chunk)), ...framer.flush()];
          expect(concatBytes(pieces.map(({ bytes }) => bytes))).toEqual(concatBytes(chunks));
        }),
        { numRuns: 30 },
      );
    });
  },
);
