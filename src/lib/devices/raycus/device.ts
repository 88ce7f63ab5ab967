import type { Device } from '$lib/instrument/device';
import { whole } from '$lib/instrument/inputs';
import { driver } from './driver';
import { ANY_ADDRESS } from './frames';
import { KINDS } from './parameters';
import { protocolFor } from './protocol';
import { groups, signs, type Wire } from './settings';
import { simulatorAt } from './simulator';

const at = (
  address: number,
  kind?: number,
): Pick<Device<Wire>, 'protocol' | 'driver' | 'simulator'> => ({
  protocol: protocolFor(address),
  driver: (queue, host) => driver(queue, host, address, kind),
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
  configure: ({ address, kind }) => at(Number(address), kind === 'auto' ? undefined : Number(kind)),
  assumptions: [
    'No document gives the command that writes a parameter, so parameters can be read, backed up and compared, but not changed or restored.',
    'The address FFFF, which the example uses, is taken to reach any laser.',
    'System information is command 34 and the lock time 3D, as in the Chinese text. The English numbers look wrong and are not sent.',
    'The replies to the shutter and fault history commands use the ordinary frame. One that does not is shown as it came.',
    'Asking for parameter 009E clears the hour counters. It is sent only when you confirm that.',
    'Parameter names are those of the continuous laser, whatever kind the laser says it is. Types are taken from each reply.',
    'Modulation is in hertz and per cent. No limits are documented. It needs arming, and cannot be read back.',
    'No document says which level of the AD/RS-232 line means external control. A laser under it shows as active only once it emits.',
    'The laser counts as active while its state has "Output" or "LASER ON" set, or the shutter was opened here. Stop closes the shutter, which the laser acknowledges but cannot report.',
    'A laser that does not tell its device type is asked for its state as each type in turn.',
    'Rated power is in watts. The hour counters and the GPRS interval have no documented unit, and are shown as they come.',
    'Fault records count from 0, their years from 2000. Module fault bits count from the lowest, and are named from their identifiers.',
  ],
};
