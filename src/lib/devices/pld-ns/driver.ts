import type { Driver, DriverHost } from '$lib/instrument/device';
import { AT_ONCE, type AskOptions, type RequestQueue } from '$lib/instrument/queue';
import { decode, GET, request, type Message } from './frames';
import { fromWire } from './protocol';
import { deviceType, diodeVoltage, dutyCycle, emission, frequency } from './settings';
import { PLD_NS_TYPE, pulseWidth, type Wire } from './settings';

const percentOf = (widthNs: number, hertz: number): number => (widthNs * hertz) / 1e7;

export function driver(
  queue: RequestQueue,
  host: DriverHost<Wire>,
  isAnyType = false,
): Driver<Wire> {
  let [widthNs, hertz] = [NaN, NaN];
  const ask = async (command: number, value = 0, options?: AskOptions): Promise<Message> =>
    decode(await queue.ask(request(command, value), options));

  return {
    async identify() {
      const { id, value } = await ask(deviceType.wire.command | GET);
      if (value !== PLD_NS_TYPE && !isAnyType) {
        throw new Error(`This is no PLD-NS: its device type is ${value}, not ${PLD_NS_TYPE}.`);
      }
      return [['Device id', String(id)]];
    },
    async read(setting, options) {
      if (setting === dutyCycle)
        return percentOf(await host.read(pulseWidth), await host.read(frequency));
      const value = fromWire(setting, (await ask(setting.wire.command | GET, 0, options)).value);
      if (setting !== pulseWidth && setting !== frequency) return value;
      if (setting === pulseWidth) widthNs = Number(value);
      else hertz = Number(value);
      host.share((row) => (row === dutyCycle ? percentOf(widthNs, hertz) : undefined));
      return value;
    },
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
