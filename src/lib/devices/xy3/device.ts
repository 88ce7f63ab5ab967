import type { Device } from '$lib/instrument/device';
import { initialOf, type Given, type Inputs } from '$lib/instrument/inputs';
import { grouped } from '$lib/text/numbers';
import { driver } from './driver';
import { BACKCHANNEL_BAUDS } from './forward/commands';
import { Synchroniser } from './frames';
import { protocolFor } from './protocol';
import { groups, type Wire } from './settings';
import { simulatorFor } from './simulator';
import type { Dialect } from './values';

const options: Inputs = {
  baud: {
    label: 'Backchannel baud rate',
    initial: 115_200,
    choices: Object.fromEntries(BACKCHANNEL_BAUDS.map((baud) => [baud, grouped(baud)])),
    help: 'The controller can change it. The adapter must support it.',
  },
  order: {
    label: 'Byte order',
    initial: 'little',
    choices: { little: 'Little-endian', big: 'Big-endian' },
  },
  movement: {
    label: 'Movement values',
    initial: 'signed',
    choices: { signed: 'Signed', unsigned: 'Unsigned' },
  },
};

/** Each connection has a synchroniser of its own, which its framer and its driver share. */
function configure(
  given: Given,
): Pick<Device<Wire>, 'serial' | 'protocol' | 'driver' | 'simulator'> {
  const line = new Synchroniser();
  const dialect: Dialect = {
    order: given.order === 'big' ? 'big' : 'little',
    isMovementSigned: given.movement === 'signed',
  };
  return {
    serial: { baudRate: Number(given.baud) },
    protocol: protocolFor(line.cut, dialect),
    driver: (queue, host) => driver(queue, host, line, dialect),
    simulator: simulatorFor(dialect),
  };
}

export const device: Device<Wire> = {
  ...configure(initialOf(options)),
  groups,
  options,
  configure,
  isHarmless: true,
  tabs: ['Backchannel', 'All readings', 'Frame generator'],
  assumptions: [
    'Backchannel numbers are little-endian. The other order is an option.',
    'Movement values are signed, as a second-hand account of the released protocol says. The draft has them unsigned, which is an option.',
    'A packet of an unknown type is skipped by its length. A packet with no head after it is dropped.',
    'Packets have no checksum, so a changed byte in a payload cannot be noticed.',
    'A value stays fresh while any packet keeps coming, because most are sent only when they change.',
    'The second command that the document calls "automatic calibration off" turns temperature compensation off.',
    'Positions are unsigned, with the centre of the field at half scale. A capture can be read as signed.',
    'SYNC is high only briefly between frames. Generated frames raise it for the last quarter of their last bit.',
    'In XY2-100, a word that begins 111 and has even parity is a command, unless its axis is sending 18-bit positions.',
    'No real capture of XY3-100 compatible frames was at hand. Only XY2-100 decoding has met real signals.',
  ],
};
