import type { Driver } from '$lib/instrument/device';
import type { AskOptions, RequestQueue } from '$lib/instrument/queue';
import { decode, GET, request, type Message } from './frames';
import { fromWire } from './protocol';
import { deviceType, diodeVoltage, emission, PLD_NS_TYPE, type Wire } from './settings';

export function driver(queue: RequestQueue): Driver<Wire> {
  const ask = async (command: number, value = 0, options?: AskOptions): Promise<Message> =>
    decode(await queue.ask(request(command, value), options));

  return {
    async identify() {
      const { id, value } = await ask(deviceType.wire.command | GET);
      if (value !== PLD_NS_TYPE) {
        throw new Error(`This is no PLD-NS: its device type is ${value}, not ${PLD_NS_TYPE}.`);
      }
      return [['Device id', String(id)]];
    },
    read: async (setting) => fromWire(setting, (await ask(setting.wire.command | GET)).value),
    async write({ wire }, value, options) {
      await ask(wire.command, Math.round(Number(value) * (wire.scale ?? 1)), options);
    },
    async run({ wire }, options) {
      await ask(wire.command, 0, { ...options, timeoutMs: 2000 });
      return undefined;
    },
    async stop() {
      const urgent = { isUrgent: true };
      const switches = [emission, diodeVoltage];
      // Both are queued at once: either ends the light, even if the other gets no answer.
      await Promise.all(switches.map(({ wire }) => ask(wire.command, 0, urgent)));
      for (const { label, wire } of switches) {
        const { value } = await ask(wire.command | GET, 0, urgent);
        if (value !== 0) throw new Error(`${label} still reads as on.`);
      }
    },
  };
}
