// What the marker offers only over RS-232.
import { signedAt, unsignedAt } from '$lib/bytes/integers';
import type { Group } from '$lib/instrument/device';
import { setting, type Setting } from '$lib/instrument/settings';
import { decodePadded } from '$lib/text/encoding';
import { fixed } from '$lib/text/numbers';
import { messageName, nameBytes, padded } from '../model/names';
import {
  command,
  COUNTS_WARNING,
  millimetres,
  number,
  OBJECT_KINDS,
  pick,
  STORE_WARNING,
  STORED,
  words,
  zeroCounts,
  type Wire,
} from '../model/wire';
import { declinedAs } from './dialect';
import { listNames } from './files';
import { ACK, long, NACK, NO_OBJECT, SERIAL, word } from './frames';
import { objectTextIn } from './protocol';

const MICROMETRES = 1;
const BRIEF: Record<number, string> = {
  [ACK]: 'No alarm, stopped',
  [NACK]: 'An alarm is active, stopped',
  0x0c: 'No alarm, in printing mode',
  0x0d: 'An alarm is active, in printing mode',
};

/** One of the five words that the marker reads and writes together. */
function ofMessage(
  label: string,
  place: number,
  unit: string | undefined,
  [min, max, scale = 1]: number[],
): Setting<number, Wire> {
  return setting<Wire>({
    label,
    unit,
    range: { min, max, step: 1 / scale },
    confirm: 'The value in the file of the present message is overwritten.',
    wire: {
      read: async ({ send }) =>
        unsignedAt(await send(SERIAL.messageSettings), place * 2, 2, 'big') / scale,
      async write({ send }, value, options) {
        const all = await send(SERIAL.messageSettings);
        all.set(word(Math.round(Number(value) * scale)), place * 2);
        await send(SERIAL.setMessageSettings, all, options).catch(
          declinedAs("The message's file is protected."),
        );
      },
    },
  });
}

const object = {
  id: number('Object id', 0, 0xfffe),
  corner: pick('Point', ['Bottom left', 'Top left', 'Bottom right', 'Top right', 'Centre']),
};
const micrometres = (value: number | string): number[] => long(Math.round(Number(value) * 1000));

const marking = {
  sessionOn: command('Open a print session', { hazard: 'emits' }, ({ send }) =>
    send(SERIAL.session, [1]),
  ),
  sessionOff: command('Close the print session', {}, ({ send }) => send(SERIAL.session, [0])),
  pointAt: command(
    'Point at a spot',
    {
      hazard: 'emits',
      help: 'The field runs from -5000 to 5000.',
      inputs: { x: number('X', -5000, 5000), y: number('Y', -5000, 5000) },
    },
    ({ send }, { x, y }) => send(SERIAL.pointer, [0x20, ...word(Number(x)), ...word(Number(y))]),
  ),
  pointHome: command('Point at the configured spot', { hazard: 'emits' }, ({ send }) =>
    send(SERIAL.pointer, [0x30, 0, 0, 0, 0]),
  ),
  selectByKey: command(
    'Select a message by key',
    { help: 'The keys are in the file msftable.db.', inputs: { key: words('Key') } },
    ({ send }, { key }) =>
      send(SERIAL.selectByKey, nameBytes(String(key), 32)).catch(
        declinedAs('No message has this key.'),
      ),
  ),
  addToTable: command(
    'Put a message in the table',
    {
      confirm: 'Whatever the table has in this place is overwritten.',
      inputs: { place: number('Place', 0, 255), name: words('Message') },
    },
    ({ send }, { place, name }, options) =>
      send(
        SERIAL.addToTable,
        [Number(place), ...padded(nameBytes(messageName(String(name)), 8), 8)],
        options,
      ),
  ),
  deleteTable: command(
    'Delete the message table',
    { confirm: 'Every entry of the message table is lost.' },
    ({ send }, _, options) => send(SERIAL.deleteTable, [], options),
  ),
};

const fields = {
  readObject: command(
    'Read an object',
    {
      inputs: {
        kind: pick('Kind', { ...OBJECT_KINDS, 0x10: 'Comment of a text, by its place' }),
        index: number('Number', 0, 255),
      },
    },
    async ({ send }, { kind, index }) => {
      const data = await send(SERIAL.readObject, [Number(kind), Number(index)]);
      const id = unsignedAt(data, 0, 2, 'big');
      return id === NO_OBJECT
        ? 'The message has no such object.'
        : `Id ${id}: "${objectTextIn(data)}"`;
    },
  ),
  setSequential: command(
    'Set a sequential number',
    {
      help: 'No value sets it back to its start.',
      inputs: { id: object.id, value: words('Value', '1') },
    },
    ({ send }, { id, value }) => {
      const digits = nameBytes(String(value), 32);
      return send(SERIAL.setSequential, [...word(Number(id)), digits.length, ...digits]).catch(
        declinedAs('The message has no such sequential number.'),
      );
    },
  ),
  findObject: command(
    'Read where an object is',
    { inputs: object },
    async ({ send }, { id, corner }) => {
      const data = await send(SERIAL.moveObject, [
        1,
        MICROMETRES,
        Number(corner),
        ...word(Number(id)),
      ]);
      return [0, 4].map((at) => `${fixed(signedAt(data, at, 4, 'big') / 1000, 3)} mm`).join(', ');
    },
  ),
  moveObject: command(
    'Move an object',
    {
      help: 'It lasts until the message is loaded again.',
      inputs: {
        ...object,
        how: pick('Move', ['To', 'By']),
        x: millimetres('X'),
        y: millimetres('Y'),
      },
    },
    ({ send }, { id, corner, how, x, y }) =>
      send(SERIAL.moveObject, [
        0,
        MICROMETRES,
        Number(corner),
        ...word(Number(id)),
        Number(how),
        ...micrometres(x),
        ...micrometres(y),
      ]).catch(declinedAs('The message has no such object.')),
  ),
  store: command(
    'Store on the hard disk',
    { confirm: STORE_WARNING, inputs: { what: pick('What', STORED) } },
    ({ send }, { what }, options) => send(SERIAL.store, [Number(what)], options),
  ),
  clearCounts: command(
    'Zero all counts of marks',
    { confirm: COUNTS_WARNING },
    (marker, _, options) => zeroCounts(marker, () => marker.send(SERIAL.clearCounts, [], options)),
  ),
};

const service = {
  alarmHistory: command(
    'Read the last alarms',
    {},
    async ({ history }) => (await history?.())?.join('\n') || 'None',
  ),
  briefStatus: command(
    'Read the brief status',
    {},
    async ({ send }) =>
      BRIEF[(await send(SERIAL.briefStatus))[0]] ?? 'An answer that no document explains',
  ),
  messageName: command(
    'Read the name of the message',
    {},
    async ({ send }) => `"${decodePadded((await send(SERIAL.messageName)).subarray(0, 8))}"`,
  ),
  listNames: command(
    'List names',
    {
      inputs: {
        what: pick('Of', {
          [SERIAL.listFonts]: 'Simple fonts',
          [SERIAL.listUnicodeFonts]: 'Unicode fonts',
          [SERIAL.listMessages]: 'Messages',
        }),
      },
    },
    async ({ send }, { what }) => (await listNames(send, Number(what))).join(', ') || 'None',
  ),
  configuration: command(
    'Load a configuration file',
    {
      confirm: "The marker's present configuration is overwritten by the file's.",
      inputs: {
        file: words('File on the marker'),
        how: pick('It holds', {
          [SERIAL.mergeConfiguration]: 'Some settings',
          [SERIAL.loadConfiguration]: 'All settings',
        }),
      },
    },
    ({ send }, { file, how }, options) =>
      send(Number(how), nameBytes(String(file), 32), options).catch(
        declinedAs('The marker has no such file.'),
      ),
  ),
  baudRate: command(
    'Change the baud rate',
    {
      confirm:
        'The marker stops answering at the present rate, also to whatever else uses this port.',
      inputs: { rate: pick('Baud', ['9600', '19200', '38400', '57600', '115200']) },
    },
    async ({ send }, { rate }) => {
      await send(SERIAL.baudRate, word(Number(rate)));
      return 'Now disconnect, choose the same rate in the line settings, and connect again.';
    },
  ),
  panic: command(
    'Send the panic command',
    {
      help: 'For a marker that hangs as it starts: send this, then switch it on. It is sent every second for two minutes, or until Stop.',
      confirm: 'The marker starts once without its configuration and its files.',
    },
    async ({ panic }) => {
      await panic?.();
      return 'The marker starts without its files.';
    },
  ),
};

export const serialGroups: Group<Wire>[] = [
  {
    title: 'In the present message',
    tab: 'Settings',
    rows: {
      messagePower: ofMessage('Laser power', 2, '%', [0.1, 100, 10]),
      messageSpeed: ofMessage('Marking speed', 1, 'mm/s', [1, 40_000]),
      messageFrequency: ofMessage('Frequency', 3, 'kHz', [1, 100, 10]),
      resolution: ofMessage('Resolution', 0, undefined, [1, 40]),
      delay: {
        ...ofMessage('Delay', 4, undefined, [0, 6553.5, 10]),
        help: 'In mm for dynamic marking, and in ms for static.',
      },
    },
  },
  { title: 'Marking and beam', tab: 'Commands', style: 'form', rows: marking },
  { title: 'Fields and counts', tab: 'Commands', style: 'form', rows: fields },
  { title: 'Service', tab: 'Commands', style: 'form', rows: service },
];
