import { toHex } from '$lib/bytes/hex';
import { signedAt, unsignedAt, type ByteOrder } from '$lib/bytes/integers';
import type { Group } from '$lib/instrument/device';
import { whole, type Inputs } from '$lib/instrument/inputs';
import {
  action,
  reading,
  text,
  type Action,
  type Setting,
  type Value,
} from '$lib/instrument/settings';
import { decodePadded } from '$lib/text/encoding';
import { AREA_IDS, AREAS, BLOCK_BYTES, COMMAND, type Area } from './frames';
import type { Element } from './memio';

/** Without an area, it lies in the reply about versions. */
export interface Wire extends Partial<Pick<Element, 'area' | 'bit' | 'decimals'>> {
  offset: number;
  length: number;
  isRaw?: boolean;
  isSigned?: boolean;
  order?: ByteOrder;
  /** A negative value that needs more characters than this is a large positive one. */
  digits?: number;
}

/** What the map does not say about numbers. */
export interface Numbers {
  order: ByteOrder;
  signs: string;
}

/** The map gives no types. A format as wide as the largest unsigned value has no room for a sign. */
function isSignedIn({ length, choices, digits, decimals }: Element, { signs }: Numbers): boolean {
  if (choices) return Object.keys(choices).some((code) => Number(code) < 0);
  if (signs !== 'format') return signs === 'signed';
  return length > 1 && !(decimals === 0 && digits === String(2 ** (8 * length) - 1).length);
}

export const MEMORY_TAB = 'Memory';
export const MAP_TAB = 'Memory map';
export const VERSIONS = [
  'Software id',
  'Software version',
  'Calibration data version',
  'System data version',
  'Parameter data version',
  'Process data version',
];

const ROWS_A_PANEL = 16;
const RAW_BYTES = 16;
const FLAG_WARNING =
  "The flag's present value is overwritten. The maker warns that this can badly upset the controller's program.";

const isLiveArea = (area: Area): boolean => AREAS[area].block === COMMAND.status;

/** `bytes` are the row's own. */
export function fromWire({ kind, wire }: Setting<Value, Wire>, bytes: Uint8Array): Value {
  if (wire.bit !== undefined) return ((bytes[0] >> wire.bit) & 1) === 1;
  if (kind === 'text') {
    const words = decodePadded(bytes);
    return wire.isRaw || /\p{Cc}/u.test(words) ? toHex(bytes) : words;
  }
  const { length, order = 'little', decimals = 0, digits = Infinity, isSigned } = wire;
  const [signed, unsigned] = [signedAt, unsignedAt].map(
    (at) => at(bytes, 0, length, order) / 10 ** decimals,
  );
  const fits = (value: number): boolean => value.toFixed(decimals).length <= digits;
  return isSigned && (fits(signed) || !fits(unsigned)) ? signed : unsigned;
}

function rowOf(element: Element, numbers: Numbers): Setting<Value, Wire> {
  const isSigned = isSignedIn(element, numbers);
  const digits = numbers.signs === 'format' && !element.choices ? element.digits : undefined;
  const { area, name, description, offset, length, bit, unit, choices, decimals } = element;
  const isNumber = [1, 2, 4].includes(length);
  const isReadOnly = area === 'io' || !isNumber;
  const row = {
    label: description || name,
    wire: {
      area,
      offset,
      length,
      bit,
      decimals: choices ? 0 : decimals,
      isSigned,
      digits,
      order: numbers.order,
    },
    isLive: isLiveArea(area),
    isReadOnly,
    hazard: isLiveArea(area) && !isReadOnly ? ('moves' as const) : undefined,
    confirm: area === 'flag' ? FLAG_WARNING : undefined,
  };
  if (bit !== undefined) return { ...row, kind: 'toggle' };
  if (!isNumber) return { ...row, kind: 'text' };
  if (choices) return { ...row, kind: 'choice', choices };
  const [span, scale] = [2 ** (8 * length), 10 ** decimals];
  const [min, max] = isSigned ? [-span / 2, span / 2 - 1] : [0, span - 1];
  const aside = (value: Value): string | undefined => {
    const negative = Number(value) - span;
    return !isSigned && length > 1 && digits && String(negative).length <= digits
      ? `or ${negative}, if it is signed`
      : undefined;
  };
  return {
    ...row,
    aside,
    kind: 'number',
    unit,
    range: { min: min / scale, max: max / scale, step: 1 / scale },
  };
}

/** An id holds the place too, so that a backup made with another map cannot land on the wrong bytes. */
export function idOf({ name, area, offset, bit, length }: Element): string {
  return `${name}@${area}+${offset}${bit === undefined ? `:${length}` : `.${bit}`}`;
}

export function namedGroups(elements: readonly Element[], numbers: Numbers): Group<Wire>[] {
  return AREA_IDS.flatMap((area) => {
    const rows = elements
      .filter((each) => each.area === area)
      .map((each) => [idOf(each), rowOf(each, numbers)] as const);
    const panels = Math.ceil(rows.length / ROWS_A_PANEL);
    return Array.from({ length: panels }, (_, i) => ({
      title: AREAS[area].label + (panels > 1 ? `, ${i + 1} of ${panels}` : ''),
      tab: isLiveArea(area) ? undefined : 'Parameters',
      rows: Object.fromEntries(rows.slice(i * ROWS_A_PANEL, (i + 1) * ROWS_A_PANEL)),
    }));
  });
}

/** Without a map, a backup holds the bytes. Where one value ends is unknown, so they are not restored. */
export function rawGroup(area: Area, size: number): Group<Wire> {
  const rows = Array.from({ length: Math.ceil(Math.min(size, 0xffff) / RAW_BYTES) }, (_, i) => {
    const [offset, length] = [i * RAW_BYTES, Math.min(RAW_BYTES, size - i * RAW_BYTES)];
    const label = `${AREAS[area].label}, bytes ${offset} to ${offset + length - 1}`;
    return [
      `${area}+${offset}`,
      text({ label, isReadOnly: true, wire: { area, offset, length, isRaw: true } }),
    ];
  });
  return {
    title: `${AREAS[area].label} as bytes`,
    style: 'hidden',
    rows: Object.fromEntries(rows),
  };
}

export const versionGroup: Group<Wire> = {
  title: 'Versions',
  rows: Object.fromEntries(
    VERSIONS.map((label, i) => [
      `version${i}`,
      reading({ label, isLive: true, wire: { offset: i * 2, length: 2 } }),
    ]),
  ),
};

const offset = { label: 'Offset', initial: 2, range: whole(0, 0xffff) };
const WRITTEN: Inputs = {
  offset,
  length: { label: 'Size', initial: 2, choices: { 1: 'Byte', 2: 'Short', 4: 'Long' } },
  value: { label: 'Value', initial: 0, range: whole(-(2 ** 31), 2 ** 32 - 1) },
};

function writeAction(area: Area, label: string): Action<Wire> {
  const confirm =
    area === 'flag'
      ? FLAG_WARNING
      : 'The bytes at this offset are overwritten, whatever they mean.';
  return action({
    label,
    confirm,
    inputs: WRITTEN,
    hazard: isLiveArea(area) ? 'moves' : undefined,
    wire: { area, offset: 0, length: 0 },
  });
}

export const byteGroup: Group<Wire> = {
  title: 'By offset',
  tab: MEMORY_TAB,
  style: 'form',
  rows: {
    readPart: action({
      label: 'Read bytes',
      wire: { offset: 0, length: 0 },
      inputs: {
        area: {
          label: 'Area',
          initial: 'io',
          choices: Object.fromEntries(AREA_IDS.map((id) => [id, AREAS[id].label])),
        },
        offset,
        length: { label: 'Bytes', initial: 2, range: whole(1, BLOCK_BYTES - 1) },
      },
    }),
    writeParameter: writeAction('parameter', 'Write a parameter'),
    writeSystem: writeAction('system', 'Write a system parameter'),
    writeProcess: writeAction('process', 'Write process data'),
    writeFlag: writeAction('flag', 'Write a flag'),
  },
};
