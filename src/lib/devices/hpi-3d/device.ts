import type { Device } from '$lib/instrument/device';
import { withAxisTest } from './axis-driver';
import { driver } from './driver';
import { BAUD } from './dynamic/rates';
import { protocol } from './protocol';
import { groups, type Wire } from './settings';
import { simulator } from './simulator';

const at = (baudRate: number): Pick<Device<Wire>, 'serial' | 'driver'> => ({
  serial: { baudRate },
  driver: (queue, host) => withAxisTest(queue, host, (heard) => driver(queue, heard, baudRate)),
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
  configure: ({ link }) => at(link === 'bluetooth' ? BAUD.bluetooth : BAUD.usb),
  assumptions: [
    'A fast frame is packed with the most significant bit first, and each step is signed and counts from the sample before it. If that is wrong, frames do not join up, and the page says so.',
    'The 38-bit position of a fast frame is signed, so it wraps at 13.7 m from zero. That shows as a gap.',
    'The sample rate is a big-endian word in the first two data bytes of its command.',
    'The steps of a slow dynamic frame also count from the sample before, and its sum is big-endian.',
    'Frames carry no counter. The length of a gap is an estimate, and whole frames that are lost while the target stands still, or below 1 kHz, cannot be noticed.',
    'The flags follow the document: weak signal is FLAG 08 when set, and overflow is FLAG2 04. One other program reads both differently, so the raw bytes are shown.',
    'The laser reports one of distance, velocity, samples, XY and XYZ at a time. While it reports distance, velocity is worked out from reports 40 ms apart.',
    'The XY and XYZ replies are undocumented. They are shown raw, and the simulator makes them up.',
    'Beam strength, battery and link state have no documented scale, and are shown as sent.',
    'Humidity and air pressure are taken from the air sensor. Whether the head corrects for them is not documented. The readout is not corrected here, and an axis test is only if you ask.',
    'The document also names a command 36 for starting reports, but never describes it. It is not sent.',
  ],
};
