import { equalBytes } from '$lib/bytes/bytes';
import { hex, toHex } from '$lib/bytes/hex';
import type { ByteOrder } from '$lib/bytes/integers';
import { clockText, fromBcd } from '$lib/instrument/clock';
import { checksumVerdict, inOrder } from '$lib/instrument/fields';
import type { Description, Direction, Effect, Protocol } from '$lib/instrument/protocol';
import { decodePadded, decodeText } from '$lib/text/encoding';
import { DYNAMIC, GET_SELECTION } from '../model/dialect';
import { statusIn, statusText } from '../model/status';
import { ACK, CONTROL_BYTES, cut, decode, encode, NACK, NO_PAGE, seal, SERIAL } from './frames';

/** What the switches choose. */
export interface Variant {
  /** Of the status. */
  order?: ByteOrder;
  isBcd?: boolean;
  /** The byte that acknowledges. The document names it, and gives no value. */
  ack?: number | 'any';
  /** A reply need not carry the address that was asked. */
  isFromAnyAddress?: boolean;
}

export const isAck = (byte: number | undefined, { ack = ACK }: Variant): boolean =>
  ack === 'any' ? byte !== undefined && byte !== NACK : byte === ack;

type Judge = Effect | ((data: Uint8Array) => Effect);

const readIf =
  (...gets: number[]) =>
  ([first]: Uint8Array): Effect =>
    gets.includes(first) ? 'read' : 'write';

const COMMANDS: Record<number, [name: string, judge: Judge]> = {
  [SERIAL.dynamic]: ['Marking mode', readIf(DYNAMIC.getMode, DYNAMIC.get)],
  [SERIAL.selectByKey]: ['Select by key', 'write'],
  [SERIAL.listFonts]: ['Fonts', 'read'],
  [SERIAL.uploadMessage]: ['Upload message', 'erases'],
  [SERIAL.listUnicodeFonts]: ['Unicode fonts', 'read'],
  [SERIAL.listMessages]: ['Messages', 'read'],
  [SERIAL.messageName]: ['Message', 'read'],
  [SERIAL.listFiles]: ['Files', 'read'],
  [SERIAL.alarmHistory]: ['Last alarms', 'read'],
  [SERIAL.start]: ['Start marking', 'emits'],
  [SERIAL.stop]: ['Stop marking', 'safer'],
  [SERIAL.setMessageSettings]: ['Write settings of the message', 'erases'],
  [SERIAL.readClock]: ['Clock', 'read'],
  [SERIAL.setClock]: ['Set clock', 'write'],
  [SERIAL.selection]: ['Source of messages', readIf(GET_SELECTION)],
  [SERIAL.briefStatus]: ['Brief status', 'read'],
  [SERIAL.text]: ['Text field', 'once'],
  [SERIAL.utf8Text]: ['UTF-8 text field', 'once'],
  [SERIAL.mergeConfiguration]: ['Merge configuration', 'erases'],
  [SERIAL.loadConfiguration]: ['Load configuration', 'erases'],
  [SERIAL.trigger]: ['Trigger', 'emits'],
  [SERIAL.select]: ['Select message', 'write'],
  [SERIAL.offset]: ['Offset', ([isRelative]) => (isRelative ? 'once' : 'write')],
  [SERIAL.pointer]: ['Pointer', 'emits'],
  [SERIAL.fifo]: ['FIFO', (data) => (data.length === 2 && data[0] === 1 ? 'read' : 'erases')],
  [SERIAL.transform]: ['Shift and rotate', 'once'],
  [SERIAL.status]: ['Status', 'read'],
  // A marker that takes it starts with no message, and one that is running refuses it.
  [SERIAL.panic]: ['Panic', 'safer'],
  [SERIAL.scaling]: ['Scaling', readIf(1)],
  [SERIAL.moveObject]: ['Position of an object', ([isGet]) => (isGet === 1 ? 'read' : 'once')],
  [SERIAL.store]: ['Store fields', 'erases'],
  [SERIAL.session]: ['Print session', ([order]) => (order === 0 ? 'safer' : 'emits')],
  [SERIAL.preview]: ['Draw preview', (data) => (data.some(Boolean) ? 'erases' : 'readOnce')],
  [SERIAL.setCounter]: ['Set counter', 'once'],
  [SERIAL.messageSettings]: ['Settings of the message', 'read'],
  [SERIAL.addToTable]: ['Add to message table', 'erases'],
  [SERIAL.deleteTable]: ['Delete message table', 'erases'],
  [SERIAL.clearCounts]: ['Zero counts of marks', 'erases'],
  [SERIAL.readObject]: ['Field or object', 'read'],
  [SERIAL.setSequential]: ['Set sequential number', 'once'],
  [SERIAL.upload]: ['Upload file', 'erases'],
  [SERIAL.deleteFile]: ['Delete file', 'erases'],
  [SERIAL.download]: ['Download file', 'read'],
  [SERIAL.uploadToRam]: ['Upload file to RAM', 'erases'],
  [SERIAL.downloadFromRam]: ['Download file from RAM', 'read'],
  [SERIAL.baudRate]: ['Set baud rate', 'once'],
};
const ANSWERED_AS: Record<number, number> = {
  [SERIAL.selectByKey]: SERIAL.select,
  [SERIAL.listUnicodeFonts]: SERIAL.uploadMessage,
  [SERIAL.setSequential]: SERIAL.readObject,
};
/** These answer with a page's number in the place of an acknowledgement, and then names of this length. */
export const NAME_BYTES: Record<number, number | undefined> = {
  [SERIAL.listMessages]: 8,
  [SERIAL.listFiles]: 12,
  [SERIAL.listFonts]: 12,
  [SERIAL.listUnicodeFonts]: 12,
};

export function namesIn(page: Uint8Array, length: number): string[] {
  return Array.from({ length: Math.ceil((page.length - 1) / length) }, (_, i) =>
    decodePadded(page.subarray(1 + i * length, 1 + (i + 1) * length)),
  ).filter(Boolean);
}

/** After the id comes a length, or FF, the coding and the length. */
export function objectTextIn(data: Uint8Array): string {
  const at = data[2] === 0xff ? 5 : 3;
  return decodeText(data.subarray(at, at + data[at - 1]));
}

/** The year counts from 1980, so one of its bytes is zero and either order reads right. Else it is in full. */
export function clockIn(data: Uint8Array, isBcd = false): string {
  const [day, month, high, low, , ...time] = [...data].map((byte) =>
    isBcd ? fromBcd(byte) : byte,
  );
  const base = isBcd ? 100 : 256;
  const full = [high * base + low, low * base + high].find((year) => year >= 1980 && year < 2100);
  return clockText([
    full ?? (high && low ? high * base + low : 1980 + high + low),
    month,
    day,
    ...time.slice(0, 3),
  ]);
}

function effect(request: Uint8Array): Effect {
  const { command, data } = decode(request);
  const [, judge = 'emits'] = COMMANDS[command] ?? [];
  return typeof judge === 'function' ? judge(data) : judge;
}

function answers(variant: Variant, reply: Uint8Array, request: Uint8Array): boolean {
  const [got, asked] = [decode(reply), decode(request)];
  const isOwn = got.address === asked.address || variant.isFromAnyAddress;
  if (!isOwn || equalBytes(reply, request)) return false;
  if (got.command === SERIAL.error) return true;
  if (got.command !== asked.command && got.command !== ANSWERED_AS[asked.command]) return false;
  if (NAME_BYTES[asked.command]) return got.data[0] === asked.data[0] || got.data[0] === NO_PAGE;
  if (!isAck(got.data[0], variant)) return true;
  if (asked.command === SERIAL.scaling) return got.data[2] === asked.data[1];
  const isByField =
    asked.command === SERIAL.readObject && (asked.data[0] === 1 || asked.data[0] === 2);
  return (
    !isByField ||
    got.data[1] + got.data[2] === asked.data[1] ||
    (got.data[1] & got.data[2]) === 0xff
  );
}

function sentText(command: number, data: Uint8Array): string {
  if (command === SERIAL.text || command === SERIAL.utf8Text)
    return `${data[0]} = "${decodeText(data.subarray(command === SERIAL.text ? 2 : 4, -1))}"`;
  if (command === SERIAL.setCounter) return `${data[0]} = ${decodeText(data.subarray(2))}`;
  if (command === SERIAL.start)
    return `"${decodePadded(data.subarray(0, -2))}", ${toHex(data.subarray(-2), '')}`;
  const withText: number[] = [
    SERIAL.select,
    SERIAL.selectByKey,
    SERIAL.transform,
    SERIAL.deleteFile,
    SERIAL.loadConfiguration,
    SERIAL.mergeConfiguration,
  ];
  return withText.includes(command) ? `"${decodePadded(data)}"` : toHex(data.subarray(0, 24));
}

function receivedText(command: number, data: Uint8Array, variant: Variant): string {
  const { order, isBcd } = variant;
  const [nameBytes, rest] = [NAME_BYTES[command], data.subarray(1)];
  if (nameBytes) return namesIn(data, nameBytes).join(', ') || 'no more';
  if (!isAck(data[0], variant))
    return `${data[0] === NACK ? 'refused ' : ''}${toHex(data[0] === NACK ? rest : data)}`.trim();
  if (command === SERIAL.status) return statusText(statusIn(rest, order ?? 'big'));
  if (command === SERIAL.readClock) return clockIn(rest, isBcd);
  if (command === SERIAL.readObject) return `"${objectTextIn(rest)}"`;
  if (command === SERIAL.messageName) return `"${decodePadded(rest)}"`;
  return toHex(rest.subarray(0, 24)) || 'acknowledged';
}

function describe(
  variant: Variant,
  frame: Uint8Array,
  direction: Direction,
  request?: Uint8Array,
): Description {
  const { address, command, data, stated, due } = decode(frame);
  const about = request ? decode(request).command : command;
  const name = COMMANDS[about]?.[0] ?? `Command ${hex(about)}`;
  const said =
    direction === 'sent'
      ? sentText(command, data)
      : command === SERIAL.error
        ? ''
        : receivedText(about, data, variant);
  const error = data[0] === NACK ? 'Refused: the buffer overran' : 'Refused: not understood';
  const sumBytes = CONTROL_BYTES.includes(stated) ? 2 : 1;
  return {
    summary:
      command === SERIAL.error
        ? error
        : `${name}${said && `: ${said}`}${direction === 'sent' && effect(frame) === 'read' ? '?' : ''}`,
    fields: inOrder([
      ['Start', 1],
      ['Address', 1, address],
      ['Command', 1, name],
      ['Data', frame.length - 4 - sumBytes, said],
      ['Checksum', sumBytes, checksumVerdict(stated, due)],
      ['End', 1],
    ]),
  };
}

export const protocolFor = (address: number, variant: Variant = {}): Protocol => ({
  gapMs: 10,
  // The marker's input buffer holds 16 bytes.
  burst: { bytes: 16, gapMs: 50 },
  timeoutMs: 2000,
  cut,
  effect,
  seals: [seal],
  answers: (...parts) => answers(variant, ...parts),
  describe: (...parts) => describe(variant, ...parts),
  raw: {
    hint: 'The command, then its data',
    example: '40',
    frame: ([command, ...data]) => encode(address, command, data),
  },
});
