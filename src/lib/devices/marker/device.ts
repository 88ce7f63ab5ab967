import type { Device } from '$lib/instrument/device';
import { whole, type Given } from '$lib/instrument/inputs';
import { driver } from './driver';
import { SimulatedMarker } from './model/machine';
import { limitsOf, sharedGroups, signs } from './model/settings';
import type { Wire } from './model/wire';
import { serialDialect } from './serial/dialect';
import { USUAL_ADDRESS } from './serial/frames';
import { protocolFor } from './serial/protocol';
import { serialGroups } from './serial/rows';
import { serialSimulator } from './serial/simulator';
import { tcpDialect } from './tcp/dialect';
import { TCP_PORT } from './tcp/frames';
import { protocol as tcpProtocol } from './tcp/protocol';
import { tcpGroups } from './tcp/rows';
import { tcpSimulator } from './tcp/simulator';

type Line = Pick<Device<Wire>, 'groups' | 'limits' | 'protocol' | 'driver' | 'simulator'>;

const SERIAL_GROUPS = [...sharedGroups('mm/min'), ...serialGroups];
const TCP_GROUPS = [...sharedGroups(), ...tcpGroups];

const overTcp: Line = {
  groups: TCP_GROUPS,
  limits: limitsOf(TCP_GROUPS),
  protocol: tcpProtocol,
  driver: (queue, host) => driver(queue, host, tcpDialect(queue), true),
  simulator: (context) => tcpSimulator(new SimulatedMarker(context), context.send),
};

function overSerial({ address = USUAL_ADDRESS, silence }: Given): Line {
  return {
    groups: SERIAL_GROUPS,
    limits: limitsOf(SERIAL_GROUPS),
    protocol: protocolFor(Number(address)),
    driver: (queue, host) =>
      driver(queue, host, serialDialect(queue, Number(address), silence === 'stay'), false),
    simulator: (context) =>
      serialSimulator(new SimulatedMarker(context), context.send, Number(address)),
  };
}

export const device: Device<Wire> = {
  serial: { baudRate: 9600 },
  network: { kind: 'marker', port: TCP_PORT },
  signs,
  tabs: ['Overview', 'Fields', 'Batch', 'Files', 'Settings', 'Commands'],
  options: {
    address: { label: 'RS-232 address', initial: USUAL_ADDRESS, range: whole(0, 255) },
    silence: {
      label: 'If RS-232 is silent',
      initial: 'fail',
      choices: { fail: 'Give up', stay: 'Stay, for the panic command' },
    },
  },
  ...overSerial({}),
  configure: (options) => (options.transport === 'network' ? overTcp : overSerial(options)),
  assumptions: [
    'An acknowledgement is the byte 06. Over RS-232, numbers are big-endian.',
    'Over TCP, a counter is written with its high word first and read with its low word first, as in the two examples. The read-back shows whether that holds.',
    'Over TCP, the marker’s hardware address stands for its serial number. No command tells the model, so a backup fits any marker.',
    'A read that the marker never answers, while it answers others, is taken to be missing from its firmware.',
    'Over TCP, the unit of the encoder speed is unclear, so it has none. Supply voltages are in millivolts.',
    'In the FIFO, entry 0 is the newest, and UTF-8 text queues as plain text does. A row in the FIFO may be marked at once, so a batch needs arming.',
    'RS-232 cannot look into the FIFO, so after a lost reply a batch always asks you.',
    'Over RS-232, only Stop turns the pointer off, so "Pointer off" stops marking too. File blocks count from 0.',
    'The last ten alarms are read as one byte each, with zero bytes left out.',
    'In an 8-bit bitmap, 0 is black.',
    'A file that is missing has the size zero. The marker hears no Stop while it takes a file over TCP, so an upload needs marking to be stopped, and Stop waits for it to end.',
    'The marker counts as active while its status shows any activity, or while a pointer, a beam or a print session that was turned on here has not been acknowledged as off. One that another program turned on, and an event handler, go unseen.',
    'The offset and the rotation cannot be read, so no backup holds them.',
  ],
};
