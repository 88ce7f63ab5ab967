import {
  between,
  byClock,
  byReads,
  CLOCK_CODING,
  confirmed,
  contradicted,
} from '$lib/instrument/assumptions';
import type { Assumption } from '$lib/instrument/assumptions';
import type { Device } from '$lib/instrument/device';
import { whole, type Given } from '$lib/instrument/inputs';
import { driver } from './driver';
import { SimulatedMarker } from './model/machine';
import { limitsOf, sharedGroups, signs } from './model/settings';
import type { Wire } from './model/wire';
import { serialDialect } from './serial/dialect';
import { USUAL_ADDRESS } from './serial/frames';
import { protocolFor, type Variant } from './serial/protocol';
import { serialGroups } from './serial/rows';
import { serialSimulator } from './serial/simulator';
import { tcpDialect } from './tcp/dialect';
import { TCP_PORT } from './tcp/frames';
import { protocol as tcpProtocol } from './tcp/protocol';
import { tcpGroups } from './tcp/rows';
import { tcpSimulator } from './tcp/simulator';

type Line = Pick<
  Device<Wire>,
  'groups' | 'limits' | 'protocol' | 'driver' | 'simulator' | 'search'
>;

const SERIAL_GROUPS = [...sharedGroups('mm/min'), ...serialGroups];
const TCP_GROUPS = [...sharedGroups(), ...tcpGroups];
const OTHER_ACKS: Record<string, Variant['ack']> = { zero: 0, one: 1, any: 'any' };
/** The error frame with which RS-232 meets a request that was made for TCP. */
const BEHIND_A_CONVERTER = {
  // eslint-disable-next-line no-control-regex -- the frame is made of them
  answer: /^\x02.\x36.{1,3}\x03/s,
  says: "The marker's RS-232 port answers here, as it does behind a converter to Ethernet. Use its own network port, or connect that cable by USB.",
};

function overTcp({ status, counters, clock }: Given): Line {
  const firstWord = counters === 'high' || counters === 'low' ? counters : undefined;
  const variant = {
    isStatusSwapped: status === 'little',
    firstWord,
    isBcd: clock === 'bcd',
  } as const;
  return {
    groups: TCP_GROUPS,
    limits: limitsOf(TCP_GROUPS),
    protocol: tcpProtocol,
    search: { strangers: [BEHIND_A_CONVERTER] },
    driver: (queue, host) => driver(queue, host, tcpDialect(queue, variant), true, TCP_GROUPS),
    simulator: (context) => tcpSimulator(new SimulatedMarker(context), context.send),
  };
}

function overSerial({
  address = USUAL_ADDRESS,
  silence,
  status,
  clock,
  ack,
  addresses,
}: Given): Line {
  const variant = {
    order: status === 'little' ? status : 'big',
    isBcd: clock === 'bcd',
    ack: OTHER_ACKS[ack],
    isFromAnyAddress: addresses === 'any',
  } as const;
  return {
    groups: SERIAL_GROUPS,
    limits: limitsOf(SERIAL_GROUPS),
    protocol: protocolFor(Number(address), variant),
    driver: (queue, host) =>
      driver(
        queue,
        host,
        serialDialect(queue, Number(address), silence === 'stay', variant),
        false,
        SERIAL_GROUPS,
      ),
    simulator: (context) =>
      serialSimulator(new SimulatedMarker(context), context.send, Number(address)),
  };
}

const byASerialRead: Assumption['test'] = (evidence) =>
  evidence.options.transport === 'network' ? undefined : byReads('powerScale')?.(evidence);

export const device: Device<Wire> = {
  serial: { baudRate: 9600 },
  network: { kind: 'marker', port: TCP_PORT },
  signs,
  tabs: ['Overview', 'Fields', 'Batch', 'Files', 'Settings', 'Commands'],
  setUpTabs: ['Files', 'Settings', 'Commands'],
  switches: {
    status: between(
      'Status',
      { big: 'High byte first', little: 'Low byte first' },
      { decidesCondition: true, isSearched: true },
    ),
    ack: between(
      'RS-232 acknowledges with',
      { ascii: '06', zero: '00', one: '01', any: 'Any byte but 15' },
      { isSearched: true, relaxes: { any: 'Every reply but a refusal is taken for a yes.' } },
    ),
    addresses: between(
      'RS-232 replies come from',
      { asked: 'The address that was asked', any: 'Any address' },
      { isSearched: true, decidesCondition: true },
    ),
    counters: between('Counters', {
      zero: 'The zero word is the high one',
      high: 'High word first',
      low: 'Low word first',
    }),
    clock: CLOCK_CODING,
  },
  search: { guesses: [USUAL_ADDRESS, 0, 1, 0xff].map((address) => ({ address })) },
  options: {
    address: { label: 'RS-232 address', initial: USUAL_ADDRESS, range: whole(0, 255) },
    silence: {
      label: 'If RS-232 is silent',
      initial: 'fail',
      choices: { fail: 'Give up', stay: 'Stay, for the panic command' },
    },
  },
  ...overSerial({}),
  configure: (options) => (options.transport === 'network' ? overTcp : overSerial)(options),
  assumptions: [
    {
      text: 'Over RS-232, an acknowledgement is the byte 06.',
      switch: 'ack',
      test: byASerialRead,
    },
    {
      text: 'Over RS-232, a reply carries the address that was asked. Take any only if the marker is alone on its line.',
      switch: 'addresses',
      test: byASerialRead,
    },
    {
      text: 'The status has its high byte first over RS-232, and so has the extended status over TCP.',
      switch: 'status',
      test({ value, outcome, options }) {
        const [total, markMs] = [value('totalMarks'), value('markTime')];
        if (total || markMs)
          return confirmed(`It gives ${total} marks in all, the last in ${markMs} ms.`);
        const remedy = { status: options.status === 'little' ? 'big' : 'little' };
        return outcome('totalMarks') === 'implausible'
          ? contradicted('It makes no sense so.', remedy)
          : undefined;
      },
    },
    {
      text: 'Over TCP, a counter is written with its high word first. When it is read, the word that is zero is taken for the high one.',
      switch: 'counters',
    },
    {
      text: 'The clock is in plain binary, and its years count from 1980.',
      switch: 'clock',
      test: byClock,
    },
    { text: 'Over TCP, the working hours are a whole number of tenths.', test: byReads('hours') },
    'Over TCP, the marker’s hardware address stands for its serial number. No command tells the model, so a backup fits any marker.',
    'A read that the marker never answers, while it answers others, is taken to be missing from its firmware.',
    'Over TCP, the unit of the encoder speed is unclear, so it has none. Supply voltages are in millivolts.',
    'In the FIFO, entry 0 is the newest, and UTF-8 text queues as plain text does. A row in the FIFO may be marked at once, so a batch needs arming.',
    'Each mark takes one entry from every FIFO, and adds one to the count of all marks. Over TCP a batch checks that at each row.',
    'RS-232 cannot look into the FIFO, so after a lost reply a batch always asks you for the last part.',
    'Over RS-232, only Stop turns the pointer off, so "Pointer off" stops marking too. File blocks count from 0.',
    'The last ten alarms are read as one byte each, with zero bytes left out.',
    'In an 8-bit bitmap, 0 is black.',
    'A file that is missing has the size zero. The marker hears no Stop while it takes a file over TCP, so an upload needs marking to be stopped, and Stop waits for it to end.',
    'The marker counts as active while its status shows any activity, or while a pointer, a beam or a print session that was turned on here has not been acknowledged as off. One that another program turned on, and an event handler, go unseen.',
    'The offset and the rotation cannot be read, so no backup holds them.',
  ],
};
