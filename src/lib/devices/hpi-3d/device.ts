import type { Device } from '$lib/instrument/device';
import type { Given } from '$lib/instrument/inputs';
import { assumptions, switches } from './assumptions';
import { withAxisTest } from './axis-driver';
import { driver } from './driver';
import { BAUD } from './dynamic/rates';
import { protocol } from './protocol';
import { groups, type Wire } from './settings';
import { simulator } from './simulator';

const at = (baudRate: number, options?: Given): Pick<Device<Wire>, 'serial' | 'driver'> => ({
  serial: { baudRate },
  driver: (queue, host) =>
    withAxisTest(queue, host, (heard) => driver(queue, heard, baudRate, options)),
});

export const device: Device<Wire> = {
  ...at(BAUD.usb),
  protocol,
  groups,
  simulator,
  isHarmless: true,
  tabs: ['Readout', 'Axis test', 'Dynamic', 'Dynamic recordings', 'Weather', 'Laser'],
  options: {
    link: {
      label: 'Link',
      initial: 'usb',
      choices: { usb: 'USB, 3 000 000 baud', bluetooth: 'Bluetooth serial port, 230 400 baud' },
      help: 'For Bluetooth, pair the laser with the computer first. Its port is then in the same list.',
    },
  },
  configure: (options) => at(options.link === 'bluetooth' ? BAUD.bluetooth : BAUD.usb, options),
  search: { baudRates: [BAUD.usb, BAUD.bluetooth] },
  switches,
  assumptions,
};
