// The service commands of TCP: inputs, licence, USB drives and the laser source.
import { fromHex, hex, toHex } from '$lib/bytes/hex';
import { pause } from '$lib/instrument/pause';
import { decodePadded, encodeText } from '$lib/text/encoding';
import { Refused, type Dialect } from '../model/dialect';
import { command, number, pick, words } from '../model/wire';
import { dwords, dwordsIn, TCP } from './frames';

const SOURCE_REPLY_MS = 250;
const USB_ORDERS = ['configuration', 'messages', 'fonts', 'TrueType fonts', 'everything'];
const UV_VALUES = [
  ...[
    'Diode current (0.1 A)',
    'Set current (0.1 A)',
    'Most current (0.1 A)',
    'Power (0.1 %)',
    'Set power (0.1 %)',
  ],
  ...['Control state', 'Status', 'Phase', 'Mode', 'Set mode', 'PTR mode', 'Set PTR mode'],
  ...['Surroundings (0.1 °C)', 'Head (0.1 °C)', 'Diode (0.1 °C)'],
];
const drive = number('Drive', 0, 2);

function usbText([mounted, , isBusy, error]: Uint8Array): string {
  return `Drives mounted: ${mounted}. ${isBusy ? 'Busy: leave the drive in.' : 'Not busy.'}${error ? ' The last read or write failed.' : ''}`;
}

export const service = {
  inputs: command(
    'Read inputs and encoder',
    { help: 'It holds the marker up for 100 ms, so not while marking.' },
    async ({ send }) => {
      const [, , inputs, , pulses, direction, photocell, speed] = dwordsIn(
        await send(TCP.inputs, dwords(0)),
      );
      return `Inputs ${hex(inputs >>> 0, 8)}, photocell ${photocell ? 'on' : 'off'}\nEncoder ${pulses}, direction ${direction}, ${speed} mm/s`;
    },
  ),
  licence: command('Read the barcode licence', {}, async ({ send }) => {
    const [isValid, ...address] = dwordsIn(await send(TCP.licence, dwords(0)));
    return `${isValid ? 'Licensed' : 'Not licensed'}. A key is issued for the address ${toHex(address.slice(0, 6), ':')}.`;
  }),
  setLicence: command(
    'Enter a barcode key',
    { confirm: 'The present key is overwritten.', inputs: { key: words('Key, 16 hex digits') } },
    async ({ send }, { key }, options) => {
      const bytes = fromHex(String(key));
      if (bytes.length !== 8) throw new Error('A key has 16 hex digits.');
      if (!dwordsIn(await send(TCP.licence, dwords(1, ...bytes), options))[0])
        throw new Refused('The marker says that the key is not valid.');
    },
  ),
  usbStatus: command('Look at the USB drives', {}, async ({ send }) =>
    usbText(await send(TCP.usb, [0, 0])),
  ),
  usbStore: command(
    'Copy to a USB drive',
    {
      confirm: 'Files of the same names on the USB drive are overwritten.',
      inputs: { what: pick('What', USB_ORDERS), drive },
    },
    async ({ send }, given, options) =>
      usbText(await send(TCP.usb, [1 + Number(given.what), Number(given.drive)], options)),
  ),
  usbLoad: command(
    'Copy from a USB drive',
    {
      confirm: "Files of the same names on the marker's hard disk are overwritten.",
      inputs: { what: pick('What', USB_ORDERS), drive },
    },
    async ({ send }, given, options) =>
      usbText(
        await send(
          TCP.usb,
          [1 + USB_ORDERS.length + Number(given.what), Number(given.drive)],
          options,
        ),
      ),
  ),
  mopa: command(
    'Ask the MOPA source',
    {
      inputs: {
        what: pick('What', {
          0: 'Port and frames',
          0x05: 'Temperature (°C)',
          0x12: 'Pulse rate (kHz)',
          0x30: 'Pulse width (ns)',
        }),
      },
    },
    (marker, { what }) => askSource(marker, TCP.mopa, Number(what)),
  ),
  uv: command(
    'Ask the UV source',
    {
      inputs: {
        what: pick('What', {
          0: 'Port and frames',
          0x16: 'All, with fresh surroundings',
          0x17: 'All, with a fresh head',
          0x18: 'All, with a fresh diode',
        }),
      },
    },
    async (marker, { what }) => {
      const answer = await askSource(marker, TCP.uv, Number(what));
      return what
        ? answer
            .split(',')
            .map((value, i) => `${UV_VALUES[i] ?? 'More'}: ${value}`)
            .join('\n')
        : answer;
    },
  ),
  uvReset: command('Reset the link to the UV source', {}, ({ send }) => send(TCP.uv, [0x81, 0])),
  toSource: command(
    'Pass text to the source',
    {
      hazard: 'emits',
      inputs: {
        source: pick('Source', { [TCP.mopa]: 'MOPA', [TCP.uv]: 'UV' }),
        order: number('Command byte', 1, 255),
        text: words('Text'),
      },
    },
    async ({ send }, { source, order, text }) =>
      decodePadded(await send(Number(source), [Number(order), 1, ...encodeText(String(text))])),
  ),
};

/** The marker passes the question on, and has the answer a little later. */
async function askSource({ send }: Dialect, source: number, what: number): Promise<string> {
  if (what !== 0) await send(source, [what, 1]).then(() => pause(SOURCE_REPLY_MS));
  return decodePadded(await send(source, [what, 0]));
}
