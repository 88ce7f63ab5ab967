import { between, confirmed, contradicted } from '$lib/instrument/assumptions';
import type { Device } from '$lib/instrument/device';
import { whole, type Given } from '$lib/instrument/inputs';
import { driver } from './driver';
import { decode, HOST } from './frames';
import { readMemio } from './memio';
import { protocolFor } from './protocol';
import {
  byteGroup,
  MAP_TAB,
  MEMORY_TAB,
  namedGroups,
  rawGroup,
  versionGroup,
  type Wire,
} from './settings';
import { simulatorAt } from './simulator';

/**
 * The view adds two options: `memio`, the text of a memory map, and `memioFor`, the model that it
 * was loaded for. The driver adds `model`, `foundOrder` and the sizes of the two kinds of parameter.
 */
export function mapInForce({ memio, memioFor, model }: Given): string {
  return !memioFor || !model || memioFor === model ? String(memio ?? '') : '';
}

function withOptions(
  options: Given,
): Pick<Device<Wire>, 'groups' | 'tabs' | 'protocol' | 'driver' | 'simulator'> {
  const address = Number(options.address);
  const chosenOrder =
    options.order === 'big' || options.order === 'little' ? options.order : undefined;
  const named = namedGroups(readMemio(mapInForce(options)).elements, {
    order: chosenOrder ?? (options.foundOrder === 'big' ? 'big' : 'little'),
    signs: String(options.signs ?? 'format'),
  });
  const hasParameters = named.some(({ tab }) => tab);
  const raw = hasParameters
    ? []
    : [
        rawGroup('parameter', Number(options.parameterBytes ?? 0)),
        rawGroup('system', Number(options.systemBytes ?? 0)),
      ];
  const groups = [...named, versionGroup, byteGroup, ...raw];
  return {
    groups,
    tabs: ['Overview', ...(hasParameters ? ['Parameters'] : []), MEMORY_TAB, MAP_TAB],
    protocol: protocolFor(address, groups, options.addresses === 'any'),
    driver: (queue, host) => driver(queue, host, address, chosenOrder),
    simulator: simulatorAt(address),
  };
}

export const device: Device<Wire> = {
  serial: { baudRate: 9600 },
  options: { address: { label: 'Bus address', initial: 1, range: whole(0, 255) } },
  switches: {
    order: between('Memory', {
      found: 'As the first parameter word shows',
      little: 'Low byte first',
      big: 'High byte first',
    }),
    signs: between('Numbers are', {
      format: 'Signed or not, by their format',
      signed: 'All signed',
      unsigned: 'All unsigned',
    }),
    addresses: between(
      'Replies come from',
      { asked: 'The address that was asked, or 0', any: 'Any address' },
      { isSearched: true },
    ),
  },
  search: { guesses: [0, 1, 2, 3].map((address) => ({ address })) },
  ...withOptions({ address: 1 }),
  configure: withOptions,
  signs: [],
  blindSpot: 'The controller does not report whether its machine is running.',
  stopWarning: 'It has no stop command, so it cannot be stopped from here. Stop only disarms.',
  assumptions: [
    {
      text: 'No baud rate is documented. 9600 is a guess, and the search tries the others.',
      test: ({ frames }) =>
        frames.length > 0 ? confirmed('It answers at the rate in use.') : undefined,
    },
    {
      text: 'Memory is little-endian, as the examples are, unless the parameter area begins with its own size the other way round.',
      switch: 'order',
      test({ options: { order, foundOrder } }) {
        if (!foundOrder) return undefined;
        const detail = `The first parameter word has its ${foundOrder === 'big' ? 'high' : 'low'} byte first.`;
        return order === 'found' || order === foundOrder
          ? confirmed(detail)
          : contradicted(detail, { order: 'found' });
      },
    },
    {
      text: 'A reply comes from the address that was asked, or from 0.',
      switch: 'addresses',
      test({ frames }) {
        const { frame } = frames.findLast((each) => each.request && each.frame.length > 1) ?? {};
        const { from = HOST } = frame ? decode(frame) : {};
        return frame && confirmed(`Replies come from ${from}.`);
      },
    },
    'No real memio.dok was at hand. Its columns are documented, but not how they are set apart, so check the preview.',
    {
      text: 'Values of two or four bytes are signed, unless their format has no room for the sign. One byte is unsigned, unless it has a negative choice. Longer values are shown as text or bytes, and only read.',
      switch: 'signs',
    },
    'A bit is written by reading its byte and writing that back. "Bit 9" is bit 1 of the next byte.',
    'Flags and process data may move the machine, so they are never restored. A program may act on a parameter at once, and nothing tells whether it runs, so every write needs arming.',
    'The map gives no limits, so a value is only checked against its size.',
    'A reply with an extended header has one more byte, or two if that byte is not zero.',
    'There is no stop command. Stop only disarms.',
  ],
};
