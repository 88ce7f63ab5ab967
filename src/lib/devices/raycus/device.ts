import type { Device } from '$lib/instrument/device';
import { whole } from '$lib/instrument/inputs';
import { assumptions, switches } from './assumptions';
import { driver, type Variant } from './driver';
import { ANY_ADDRESS } from './frames';
import { KINDS } from './parameters';
import { protocolFor } from './protocol';
import { groups, signs, underExternalControl, type Wire } from './settings';
import { simulatorAt } from './simulator';

const at = (
  address: number,
  kind?: number,
  variant?: Variant,
): Pick<Device<Wire>, 'protocol' | 'driver' | 'simulator'> => ({
  protocol: protocolFor(address, variant?.order),
  driver: (queue, host) => driver(queue, host, address, kind, variant),
  simulator: simulatorAt(address),
});

export const device: Device<Wire> = {
  serial: { baudRate: 9600 },
  groups,
  signs,
  tabs: ['Overview', 'Parameters', 'Fault history'],
  options: {
    address: {
      label: 'Address',
      initial: ANY_ADDRESS,
      range: whole(0, 0xffff),
      help: '65535 reaches any laser.',
    },
    kind: {
      label: 'Device type',
      initial: 'auto',
      choices: {
        auto: 'Ask the laser',
        ...Object.fromEntries(KINDS.map((name, kind) => [kind, `${kind}: ${name}`])),
      },
      help: 'Every request for a parameter names it.',
    },
  },
  ...at(ANY_ADDRESS),
  configure: ({ address, kind, order, external, records }) => ({
    ...at(Number(address), kind === 'auto' ? undefined : Number(kind), {
      order: order === 'little' ? order : 'big',
      firstRecord: Number(String(records).endsWith('FromOne')),
      asksForLast: String(records).startsWith('last'),
    }),
    signs: external === 'unknown' ? signs : [...signs, underExternalControl(external === 'high')],
  }),
  switches,
  assumptions,
  search: {
    guesses: [ANY_ADDRESS, 0, 1].map((address) => ({ address })),
    strangers: [
      {
        answer: /command\s*err|\bSTA:\s*\d/i,
        says: "This laser speaks Raycus's text protocol, which Fieldbeam does not.",
      },
    ],
  },
};
