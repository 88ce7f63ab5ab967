import { vi } from 'vitest';
import { devices } from '$lib/catalogue';
import { configured } from '$lib/instrument/device';
import { initialOf } from '$lib/instrument/inputs';
import { simulate } from '$lib/instrument/simulation';
import { Session } from '$lib/instrument/worker/session';
import { settled } from './clock';

export const passes = (durationMs: number) => vi.advanceTimersByTimeAsync(durationMs);

/**
 * A device's driver on its simulator, on the fake clock, not yet started. `line.carry` stands
 * between the two: it gets each thing that the device sends, and the means to deliver it.
 * `line.hear` gets what is sent to the device, the means to pass that on, and the means to answer.
 */
export function onSimulator(device, given = {}, id = 'device') {
  const options = { ...initialOf(device.options), ...given };
  const line = {
    carry: (bytes, deliver) => deliver(bytes),
    hear: (bytes, pass) => pass(bytes),
    unplug: () => {},
  };
  const simulation = simulate((context) => {
    const simulator = configured(device, options).simulator({
      ...context,
      send: (bytes) => line.carry(bytes, context.send),
    });
    const pass = (bytes) => simulator.receive(bytes);
    return { ...simulator, receive: (bytes) => line.hear(bytes, pass, context.send) };
  });
  const cable = new TransformStream({
    start: (controller) => void (line.unplug = () => controller.error(new Error('Unplugged.'))),
  });
  const link = { ...simulation.link, readable: simulation.link.readable.pipeThrough(cable) };
  const session = new Session(id, device, { link, options, simulation });
  const { instrument } = session;
  return {
    ...simulation,
    line,
    session,
    instrument,
    read: (row) => settled(instrument.read(session.setting(row))),
    write: (row, value, isConfirmed?) =>
      settled(instrument.write(session.setting(row), value, isConfirmed)),
    run: (row, inputs?, isConfirmed?) =>
      settled(instrument.run(session.action(row), isConfirmed, inputs)),
    task: async (name, ...args) => settled(Promise.resolve(session.task(name, args)), 600_000),
    sent: () => instrument.queue.traffic.entries().filter(({ direction }) => direction === 'sent'),
  };
}

/** Every device in the catalogue, once for each of the variants that its `conformance.ts` lists. */
export async function deviceVariants() {
  const facts = import.meta.glob('../../src/lib/devices/*/conformance.ts', { import: 'variants' });
  const all = [];
  for (const { id, load } of devices) {
    const { device } = await load();
    for (const variant of (await facts[`../../src/lib/devices/${id}/conformance.ts`]?.()) ?? []) {
      all.push({ title: `${id} ${variant.name ?? ''}`.trim(), id, device, ...variant });
    }
  }
  return all;
}

/** The same, identified and polling. */
export async function started(device, given?, id?) {
  const rig = onSimulator(device, given, id);
  await settled(rig.session.start());
  return rig;
}
