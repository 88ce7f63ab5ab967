import type { Driver } from '$lib/instrument/device';
import { AT_ONCE, type AskOptions, type RequestQueue } from '$lib/instrument/queue';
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
    read: async (setting, options) =>
      fromWire(setting, (await ask(setting.wire.command | GET, 0, options)).value),
    async write({ wire }, value, options) {
      await ask(wire.command, Math.round(Number(value) * (wire.scale ?? 1)), options);
    },
    async run({ wire }, options) {
      await ask(wire.command, 0, { ...options, timeoutMs: 2000 });
      return undefined;
    },
    async stop() {
      const switches = [emission, diodeVoltage];
      await Promise.allSettled(switches.map(({ wire }) => ask(wire.command, 0, AT_ONCE)));
    },
  };
}
