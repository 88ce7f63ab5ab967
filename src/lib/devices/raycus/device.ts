import type { Device } from '$lib/instrument/device';
import { whole } from '$lib/instrument/inputs';
import { driver } from './driver';
import { ANY_ADDRESS } from './frames';
import { protocolFor } from './protocol';
import { groups, type Wire } from './settings';
import { simulatorAt } from './simulator';

const at = (address: number): Pick<Device<Wire>, 'protocol' | 'driver' | 'simulator'> => ({
  protocol: protocolFor(address),
  driver: (queue, host) => driver(queue, host, address),
  simulator: simulatorAt(address),
});

export const device: Device<Wire> = {
  serial: { baudRate: 9600 },
  groups,
  tabs: ['Overview', 'Parameters', 'Fault history'],
  options: {
    address: {
      label: 'Address',
      initial: ANY_ADDRESS,
      range: whole(0, 0xffff),
      help: '65535 reaches any laser.',
    },
  },
  ...at(ANY_ADDRESS),
  configure: ({ address }) => at(Number(address)),
  assumptions: [
    'No document gives the command that writes a parameter, so parameters can be read, backed up and compared, but not changed or restored.',
    'The address FFFF, which the example uses, is taken to reach any laser.',
    'System information is command 34 and the lock time 3D, as in the Chinese text. The English numbers look wrong and are not sent.',
    'The replies to the shutter and fault history commands use the ordinary frame. One that does not is shown as it came.',
    'Asking for parameter 009E clears the hour counters. It is sent only when you confirm that.',
    'Parameter names are those of the continuous laser, whatever kind the laser says it is. Types are taken from each reply.',
    'Modulation is in hertz and per cent. No limits are documented. It needs arming, and cannot be read back.',
    'Stop closes the shutter. The laser acknowledges that, but cannot report where the shutter is.',
    'Rated power is in watts. The hour counters and the GPRS interval have no documented unit, and are shown as they come.',
    'Fault records count from 0, their years from 2000. Module fault bits count from the lowest, and are named from their identifiers.',
  ],
};
