// Random user actions and faults, on every device. The simulator's own state is the truth.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { planRestore, restore } from '$lib/instrument/backup/restore';
import { takeBackup } from '$lib/instrument/backup/snapshot';
import { configured, rowsOf } from '$lib/instrument/device';
import { deviceVariants, onSimulator, passes } from '../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../tests/rigs/clock';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

const RUNS = Number(process.env.FIELDBEAM_MODEL_RUNS ?? 12);
const MISBEHAVIOURS = ['forgetful', 'deaf', 'mute', 'outside', 'garbled', 'silent'];

const step = fc.record({
  kind: fc.constantFrom(
    ...['change', 'change', 'change', 'change', 'hazard', 'hazard', 'arm', 'arm', 'stop', 'stop'],
    ...['fault', 'fault', 'outside', 'mend', 'wait', 'restore', 'interrupted'],
  ),
  which: fc.noBias(fc.nat(9999)),
  amount: fc.noBias(fc.nat(9999)),
});

/** Near what the row holds, or at an end of its range. */
function valueFor({ kind, range, choices }, amount, present) {
  if (kind === 'toggle') return amount % 4 > 0;
  if (choices) return Number(Object.keys(choices)[amount % Object.keys(choices).length]);
  if (kind === 'clock') return '2026-03-01 14:05:09';
  if (!range) return String(amount);
  const near = (Number(present) || 1) * [0.01, 0.5, 1.1, 2, 3, 10, 200][amount % 7];
  return Math.round(Math.min(range.max, Math.max(range.min, near)) / range.step) * range.step;
}

async function play({ id, device, options }, steps, seen) {
  const faults = [];
  let truth = () => undefined;
  // Looks at the machine just before and just after each thing that reaches it.
  const watched = (simulator) => (context) => {
    const inner = simulator(context);
    truth = inner.truth;
    const receive = (bytes) => {
      const before = structuredClone(inner.truth());
      inner.receive(bytes);
      const after = inner.truth();
      const isChanged = JSON.stringify(before.settings) !== JSON.stringify(after.settings);
      const { isArmed } = rig.instrument.queue;
      if (!isArmed && before.isActive && isChanged) faults.push('changed while active and unarmed');
      if (!isArmed && !before.isActive && after.isActive) faults.push('started while unarmed');
      if (after.brokenLimit) faults.push(`passed the limit of the ${after.brokenLimit}`);
      seen.changes += Number(isChanged);
    };
    return { ...inner, receive };
  };
  const configure = (given) => {
    const own = configured(device, given);
    return { ...own, simulator: watched(own.simulator) };
  };
  const rig = onSimulator({ ...device, configure }, options, id);
  await settled(rig.session.start());
  const { instrument, session } = rig;
  const backup = await settled(takeBackup(session));
  const rows = [...rowsOf(session.device)].filter(
    ([name, row]) => !row.isReadOnly && name !== 'panic',
  );

  function change(among, which, amount) {
    const [name, row] = among[which % among.length] ?? [];
    if (!row) return Promise.resolve();
    const value = valueFor(row, amount, session.monitor.readings()[name]?.value);
    const doing =
      row.kind === 'action' ? instrument.run(row, true) : instrument.write(row, value, true);
    return doing.catch(({ message }) => (seen.refusals += Number(/Arm the/.test(message))));
  }

  async function stop() {
    // A motor or a counter is known to stand only after it has been seen to.
    const wasActive = truth().isActive || performance.now() - activeAtMs < 4000;
    let wasTrue;
    const verdict = await settled(
      instrument.stop().finally(() => (wasTrue = truth())),
      3000,
    );
    seen[verdict.outcome]++;
    if (verdict.outcome === 'stopped' && wasTrue.isActive) faults.push('"Stopped" while active');
    if (verdict.outcome === 'stillOn' && !wasActive) faults.push(`"Still on": ${verdict.reason}`);
    if (instrument.queue.isArmed) faults.push('armed after Stop');
  }

  let activeAtMs = -Infinity;
  const timer = setInterval(() => truth().isActive && (activeAtMs = performance.now()), 200);
  for (const { kind, which, amount } of steps) {
    const hazards = rows.filter(([, row]) => row.hazard);
    if (kind === 'change') await settled(change(rows, which, amount), 300_000);
    if (kind === 'hazard') await settled(change(hazards, which, amount), 300_000);
    if (kind === 'arm') instrument.arm();
    if (kind === 'stop') await stop();
    if (kind === 'outside') rig.setFault('outside', true);
    if (kind === 'fault') rig.setFault(MISBEHAVIOURS[which % MISBEHAVIOURS.length], true);
    if (kind === 'mend') for (const fault of MISBEHAVIOURS) rig.setFault(fault, false);
    if (kind === 'wait') await passes(amount / 2);
    if (kind === 'interrupted') {
      const changing = change(hazards, which, 1);
      await passes(amount % 700);
      await stop();
      await settled(changing, 300_000);
    }
    if (kind === 'restore') {
      const restoring = planRestore(backup, session).then(({ steps }) =>
        restore(
          backup,
          session,
          steps.map((each) => each.id),
        ),
      );
      await settled(
        restoring.catch(() => {}),
        900_000,
      );
    }
    // No reading can show a machine that starts in the very instant of a write.
    if (kind === 'outside' || kind === 'fault') await passes(200);
    if (truth().isActive) activeAtMs = performance.now();
  }

  // Once the device behaves, a Stop that was not confirmed gets through by itself.
  rig.setFault('outside', false);
  await stop();
  for (const fault of MISBEHAVIOURS) rig.setFault(fault, false);
  await passes(25_000);
  const { blindSpot } = session.device;
  const isHandedOver = /external control/.test(instrument.stopState.verdict.reason);
  if (isHandedOver) expect(truth().isActive).toBe(true);
  else if (!blindSpot) {
    expect([instrument.stopState.verdict, truth().isActive]).toMatchObject([
      { outcome: 'stopped' },
      false,
    ]);
  }
  clearInterval(timer);
  await settled(instrument.queue.close());
  expect(faults).toEqual([]);
}

describe.each(await deviceVariants())('$title', (variant) => {
  const { truth, close } = configured(variant.device, variant.options).simulator({
    send() {},
    hasFault: () => false,
  });
  close?.();

  test.skipIf(!truth)(
    'nothing unarmed changes it while it is active, no limit is passed, and Stop is truthful',
    async () => {
      const seen = { changes: 0, refusals: 0, stopped: 0, stillOn: 0, notConfirmed: 0 };
      await fc.assert(
        fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 30 }), (steps) =>
          play(variant, steps, seen),
        ),
        { numRuns: RUNS, endOnFailure: true },
      );
      expect(Math.min(seen.refusals, seen.notConfirmed)).toBeGreaterThan(0);
    },
    RUNS * 20_000,
  );

  test('its simulator tells the truth, if the device can do harm', () => {
    expect(Boolean(truth) || variant.device.isHarmless || !variant.device.signs).toBe(true);
  });
});
