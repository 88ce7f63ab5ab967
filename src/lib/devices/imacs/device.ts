import type { Device } from '$lib/instrument/device';
import { whole, type Given } from '$lib/instrument/inputs';
import { driver } from './driver';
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
 * was loaded for. The driver adds `model` and the sizes of the two kinds of parameter.
 */
export function mapInForce({ memio, memioFor, model }: Given): string {
  return !memioFor || !model || memioFor === model ? String(memio ?? '') : '';
}

function withOptions(
  options: Given,
): Pick<Device<Wire>, 'groups' | 'tabs' | 'protocol' | 'driver' | 'simulator'> {
  const address = Number(options.address);
  const named = namedGroups(readMemio(mapInForce(options)).elements);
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
    protocol: protocolFor(address, groups),
    driver: (queue, host) => driver(queue, host, address),
    simulator: simulatorAt(address),
  };
}

export const device: Device<Wire> = {
  serial: { baudRate: 9600 },
  options: { address: { label: 'Bus address', initial: 1, range: whole(1, 255) } },
  ...withOptions({ address: 1 }),
  configure: withOptions,
  signs: [],
  blindSpot: 'The controller does not report whether its machine is running.',
  stopWarning: 'It has no stop command, so it cannot be stopped from here. Stop only disarms.',
  assumptions: [
    'No baud rate is documented. 9600 is a guess: try others in the line settings.',
    'Numbers are little-endian, as the examples are, though the text says big-endian.',
    'No real memio.dok was at hand. Its columns are documented, but not how they are set apart, so check the preview.',
    'Values of two or four bytes are signed, and those of one byte are not. Longer ones are shown as text or bytes, and only read.',
    'A bit is written by reading its byte and writing that back. "Bit 9" is bit 1 of the next byte.',
    'Flags and process data may move the machine, so they are never restored. A program may act on a parameter at once, and nothing tells whether it runs, so every write needs arming.',
    'The map gives no limits, so a value is only checked against its size.',
    'A reply with an extended header has one more byte, or two if that byte is not zero.',
    'There is no stop command. Stop only disarms.',
  ],
};
