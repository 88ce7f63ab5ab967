// What the marker offers only over TCP.
import { viewOf } from '$lib/bytes/bytes';
import { integerBytes, unsignedAt } from '$lib/bytes/integers';
import type { Group } from '$lib/instrument/device';
import type { Given } from '$lib/instrument/inputs';
import { reading, type Setting } from '$lib/instrument/settings';
import { decodePadded } from '$lib/text/encoding';
import { Refused, type Dialect } from '../model/dialect';
import { nameBytes } from '../model/names';
import {
  command,
  COUNTS_WARNING,
  number,
  OBJECT_KINDS,
  pick,
  STORE_WARNING,
  STORED,
  words,
  zeroCounts,
  type Wire,
} from '../model/wire';
import { BITMAP_FIELDS } from './bitmap';
import { checkStarted } from './dialect';
import { BEAM, dwords, dwordsIn, FIFO, inDwords, NACK, NO_FIELD, TCP, TEXT } from './frames';
import { service } from './service';

const NOT_MEASURED = -(2 ** 31);
const ALL_COUNTS = 0x7fff_ffff;

const numbers = (given: Given, ...names: string[]): number[] =>
  dwords(...names.map((name) => Number(given[name])));
const place = (label: string, initial = 0): ReturnType<typeof number> =>
  number(label, -50_000, 50_000, initial);

function figure(
  label: string,
  unit: string,
  from: number,
  at: number,
  scale = 1,
): Setting<number, Wire> {
  const read = async ({ send }: Dialect): Promise<number | undefined> => {
    const value = dwordsIn(await send(from))[at];
    return value === undefined || value === NOT_MEASURED || (unit === 'V' && value < 0)
      ? undefined
      : value / scale;
  };
  return reading({
    label,
    unit,
    step: scale > 1 ? (unit === 'V' ? 0.01 : 0.1) : 1,
    isState: true,
    wire: { read },
  });
}

/** A whole number of tenths, though the document says a float. As whole numbers, floats are over 10⁹. */
function hoursIn(data: Uint8Array): number | undefined {
  if (data.length < 36) return undefined;
  const whole = unsignedAt(data, 32, 4, 'little');
  return (whole < 1e9 ? whole : viewOf(data).getFloat32(32, true)) / 10;
}

async function beam({ send }: Dialect, data: number[]): Promise<void> {
  if ((await send(TCP.beam, data))[0] === NACK)
    throw new Refused('The marker is busy, and has not done it. Stop always works.');
}

const fifoText = (data: Uint8Array): string =>
  `Size ${dwordsIn(data)[0]}, waiting ${dwordsIn(data)[2] ?? 'not told'}`;
const FIFOS = pick('FIFO', { [TCP.textFifo]: 'Text', [TCP.bitmapFifo]: 'Bitmap' });

const marking = {
  sessionOn: command('Open a print session', { hazard: 'emits' }, ({ send }) =>
    send(TCP.session, dwords(1, 0, 0, 0, 0)),
  ),
  sessionOff: command('Close the print session', {}, ({ send }) =>
    send(TCP.session, dwords(0, 0, 0, 0, 0)),
  ),
  startTable: command(
    'Start the job table',
    { hazard: 'emits', inputs: { entry: number('From entry', 0, 255) } },
    async ({ send }, { entry }) =>
      checkStarted(await send(TCP.start, dwords(Number(entry), 0, 0xffff, 0, 0))),
  ),
  pointerBox: command(
    'Show a box with the pointer',
    {
      hazard: 'emits',
      help: 'The field runs from -50000 to 50000.',
      inputs: {
        left: place('Left', -5000),
        top: place('Top', 5000),
        right: place('Right', 5000),
        bottom: place('Bottom', -5000),
      },
    },
    (marker, given) =>
      beam(marker, [
        ...dwords(BEAM.pointerBox),
        ...numbers(given, 'left', 'top', 'right', 'bottom'),
      ]),
  ),
  laserOn: command(
    'Turn the laser on',
    {
      hazard: 'emits',
      confirm: 'The laser burns on one spot until it is turned off.',
      inputs: {
        power: { ...number('Power', 0, 100), unit: '%' },
        frequency: { ...number('Frequency', 4, 1000, 20), unit: 'kHz' },
        x: place('X'),
        y: place('Y'),
      },
    },
    (marker, given) =>
      beam(marker, [...dwords(BEAM.on), ...numbers(given, 'power', 'frequency', 'x', 'y')]),
  ),
  laserOff: command('Turn the laser off', {}, (marker) => beam(marker, dwords(BEAM.off))),
  handlerOn: command(
    'Start an event handler',
    {
      hazard: 'emits',
      inputs: {
        file: words('File'),
        order: pick('Lasts', ['After a restart too', 'Until a restart']),
      },
    },
    ({ send }, given) =>
      send(TCP.eventHandler, [
        ...numbers(given, 'order'),
        ...inDwords(nameBytes(String(given.file), 48)),
      ]),
  ),
  handlerOff: command(
    'End the event handler',
    { inputs: { order: pick('Lasts', { 2: 'After a restart too', 3: 'Until a restart' }) } },
    ({ send }, given) => send(TCP.eventHandler, [...numbers(given, 'order'), ...dwords(0)]),
  ),
  reloadTable: command(
    'Reload the message table',
    { help: 'It is the file table.cnf.' },
    ({ send }) => send(TCP.reloadTable),
  ),
};

const fields = {
  readObject: command(
    'Read an object',
    { inputs: { kind: pick('Kind', OBJECT_KINDS), index: number('Number', 0, 255) } },
    async ({ send }, { kind, index }) => {
      const data = await send(TCP.readObject, [Number(kind), Number(index)]);
      const id = unsignedAt(data, 0, 2, 'little');
      return id === NO_FIELD
        ? 'The message has no such object.'
        : `Id ${id}: "${decodePadded(data.subarray(2))}"`;
    },
  ),
  setSequential: command(
    'Set a sequential number',
    { inputs: { id: number('Id', 0, 0xfffe), value: words('Value', '1') } },
    async ({ send }, { id, value }) => {
      const [answer] = await send(TCP.setSequential, [
        ...integerBytes(Number(id), 2, 'little'),
        ...nameBytes(String(value), 32),
      ]);
      if (answer === NACK) throw new Refused('The message has no such sequential number.');
    },
  ),
  repeats: command(
    'Set the repeats of a counter',
    {
      inputs: {
        field: number('Counter', 0, 15),
        repeats: number('Marks for each value', 1, 2 ** 31 - 1),
        done: number('Already made', 0, 2 ** 31 - 1),
      },
    },
    async ({ send }, given) => {
      if (
        dwordsIn(await send(TCP.repeats, numbers(given, 'field', 'repeats', 'done')))[0] ===
        NO_FIELD
      )
        throw new Refused('The marker has no such counter.');
    },
  ),
  store: command(
    'Store on the hard disk',
    { confirm: STORE_WARNING, inputs: { what: pick('What', STORED) } },
    ({ send }, given, options) => send(TCP.store, numbers(given, 'what'), options),
  ),
  setCounts: command(
    'Set the counts since start',
    {
      confirm: 'The counts of marks since start are overwritten.',
      inputs: {
        good: number('Good marks', 0, ALL_COUNTS - 1),
        all: number('All marks', 0, ALL_COUNTS - 1),
      },
    },
    async ({ send }, given, options) =>
      `They were ${dwordsIn(await send(TCP.setMarkCounts, numbers(given, 'good', 'all'), options)).join(' and ')}.`,
  ),
  clearCounts: command(
    'Zero all counts of marks',
    { confirm: COUNTS_WARNING },
    (marker, _, options) =>
      zeroCounts(marker, () => marker.send(TCP.setMarkCounts, dwords(ALL_COUNTS, 0), options)),
  ),
  fifoFill: command(
    'Look at a FIFO',
    { inputs: { fifo: FIFOS, field: number('Field', 0, 35) } },
    async ({ send }, { fifo, field }) =>
      fifoText(await send(Number(fifo), dwords(FIFO.get, 0, Number(field)))),
  ),
  fifoEntry: command(
    'Read an entry of the FIFO',
    { inputs: { field: number('Field', 0, 35), index: number('From the newest', 0, 999) } },
    async ({ send }, { field, index }) => {
      const data = await send(TCP.text, [
        TEXT.getQueued,
        Number(field),
        ...integerBytes(Number(index), 2, 'little'),
      ]);
      return `"${decodePadded(data.subarray(5))}", of ${unsignedAt(data, 3, 2, 'little')} waiting`;
    },
  ),
  fifoEmpty: command(
    'Empty a FIFO',
    {
      confirm: 'What waits in it is lost without being marked.',
      inputs: { fifo: FIFOS, field: number('Field', 0, 35) },
    },
    async ({ send }, { fifo, field }, options) =>
      `Before: ${fifoText(await send(Number(fifo), dwords(FIFO.empty, 0, Number(field)), options))}`,
  ),
  fifoDump: command(
    'Dump the FIFO to a file',
    { help: 'It becomes umdump.tmp on the RAM disk. Not while marking.' },
    ({ send }) => send(TCP.text, [TEXT.dump, 0]),
  ),
  bitmapFifo: command(
    'Set the size of the bitmap FIFO',
    {
      confirm: `What waits in the ${BITMAP_FIELDS} bitmap fields is lost.`,
      inputs: { size: number('Size, or zero for off', 0, 255) },
    },
    async ({ send }, { size }, options) =>
      fifoText(await send(TCP.bitmapFifo, dwords(FIFO.resize, Number(size), 0), options)),
  ),
};

export const tcpGroups: Group<Wire>[] = [
  {
    title: 'Health',
    tab: 'Settings',
    rows: {
      cpuTemperature: figure('Processor temperature', '°C', TCP.core, 0, 1000),
      boardTemperature: figure('Board temperature', '°C', TCP.core, 1, 1000),
      humidity: figure('Humidity', '%', TCP.core, 2, 1000),
      supply5: figure('5 V supply', 'V', TCP.core, 3, 1000),
      supply3: figure('3.3 V supply', 'V', TCP.core, 4, 1000),
      hours: reading<Wire>({
        label: 'Working hours',
        unit: 'h',
        step: 0.1,
        isState: true,
        wire: {
          read: async ({ send }) => hoursIn(await send(TCP.system)),
        },
      }),
    },
  },
  {
    title: 'Space',
    tab: 'Settings',
    rows: Object.fromEntries(
      [
        'Hard disk',
        'Free on the hard disk',
        'RAM disk',
        'Free on the RAM disk',
        'For fonts',
        'Free for fonts',
        'For logs',
      ].map((label, i) => [`space${i}`, figure(label, 'kB', TCP.system, i + 1)]),
    ),
  },
  { title: 'Marking and beam', tab: 'Commands', style: 'form', rows: marking },
  { title: 'Fields, counts and FIFO', tab: 'Commands', style: 'form', rows: fields },
  { title: 'Service', tab: 'Commands', style: 'form', rows: service },
];
