import { equalBytes } from '$lib/bytes/bytes';
import { hex, toHex } from '$lib/bytes/hex';
import { clockText } from '$lib/instrument/clock';
import { inOrder } from '$lib/instrument/fields';
import type { Description, Direction, Effect, Protocol } from '$lib/instrument/protocol';
import { decodePadded, decodeText, latin1 } from '$lib/text/encoding';
import { DYNAMIC, GET_SELECTION } from '../model/dialect';
import { statusIn, statusText } from '../model/status';
import {
  BEAM,
  COPY,
  cut,
  decode,
  dwordsIn,
  encode,
  FIFO,
  isGreeting,
  NO_FIELD,
  TCP,
  TEXT,
} from './frames';

type Judge = Effect | ((data: Uint8Array, first: number) => Effect);

const readIf =
  (...gets: number[]) =>
  (_: Uint8Array, first: number): Effect =>
    gets.includes(first) ? 'read' : 'write';
const ofText: Judge = ([option]) =>
  option === TEXT.get || option === TEXT.getQueued ? 'read' : 'once';
const ofFifo: Judge = (_, first) => (first === FIFO.get ? 'read' : 'erases');
/** Bytes after the first two go straight to the laser source's own controller. */
const ofSource: Judge = (data) => (data.length > 2 ? 'emits' : data[0] === 0x81 ? 'write' : 'read');

const COMMANDS: Record<number, [name: string, judge: Judge]> = {
  [TCP.refusal]: ['Refused', 'emits'],
  [TCP.dynamic]: ['Marking mode', readIf(DYNAMIC.getMode, DYNAMIC.get)],
  [TCP.start]: ['Start marking', 'emits'],
  [TCP.stop]: ['Stop marking', 'safer'],
  [TCP.eventHandler]: [
    'Event handler',
    (_, first) => (first === 2 || first === 3 ? 'write' : 'emits'),
  ],
  [TCP.deleteFile]: ['Delete file', 'erases'],
  [TCP.readClock]: ['Clock', 'read'],
  [TCP.setClock]: ['Set clock', 'write'],
  [TCP.selection]: ['Source of messages', readIf(GET_SELECTION)],
  [TCP.setMarkCounts]: ['Set counts of marks', 'erases'],
  [TCP.trigger]: ['Trigger', 'emits'],
  [TCP.select]: ['Select message', 'write'],
  [TCP.offset]: ['Offset', (_, first) => (first === 0 ? 'write' : 'once')],
  [TCP.beam]: [
    'Pointer or laser',
    (_, first) => (first === BEAM.off || first === BEAM.pointerOff ? 'safer' : 'emits'),
  ],
  [TCP.copyFile]: [
    'Copy file',
    (data, size) =>
      size === 0 && data[4] === 0 && (data[5] === COPY.fromDisk || data[5] === COPY.fromRam)
        ? 'read'
        : 'erases',
  ],
  [TCP.textFifo]: ['FIFO', ofFifo],
  [TCP.bitmapFifo]: ['Bitmap FIFO', ofFifo],
  [TCP.status]: ['Status', 'read'],
  [TCP.inputs]: ['Inputs', 'read'],
  [TCP.licence]: ['Barcode licence', (_, first) => (first === 0 ? 'read' : 'erases')],
  [TCP.scaling]: ['Scaling', readIf(1)],
  [TCP.store]: ['Store fields', 'erases'],
  [TCP.reloadTable]: ['Reload message table', 'write'],
  [TCP.session]: ['Print session', (_, first) => (first === 0 ? 'safer' : 'emits')],
  [TCP.fileBlock]: ['File block', 'readOnce'],
  [TCP.preview]: ['Draw preview', (data) => (data.some(Boolean) ? 'erases' : 'readOnce')],
  [TCP.setCounter]: ['Set counter', 'once'],
  [TCP.readCounter]: ['Counter', 'read'],
  [TCP.repeats]: ['Set repeats', 'once'],
  [TCP.system]: ['System figures', 'read'],
  [TCP.core]: ['Temperatures and voltages', 'read'],
  [TCP.leave]: ['Goodbye', 'readOnce'],
  [TCP.listFiles]: ['Files', 'read'],
  [TCP.text]: ['Text field', ofText],
  [TCP.utf8Text]: ['UTF-8 text field', ofText],
  [TCP.bitmap]: ['Bitmap field', ([order]) => (order === 0 ? 'read' : 'once')],
  [TCP.transform]: ['Shift and rotate', 'once'],
  [TCP.extendedStatus]: ['Extended status', 'read'],
  [TCP.usb]: ['USB drive', ([order]) => (order === 0 ? 'read' : 'erases')],
  [TCP.mopa]: ['MOPA source', ofSource],
  [TCP.uv]: ['UV source', ofSource],
  [TCP.readObject]: ['Object in the message', 'read'],
  [TCP.setSequential]: ['Set sequential number', 'once'],
};
const ANSWERED_AS: Record<number, number> = {
  [TCP.bitmapFifo]: TCP.textFifo,
  [TCP.dynamic]: TCP.eventHandler,
};

function effect(request: Uint8Array): Effect {
  const { command, data } = decode(request);
  const [, judge = 'emits'] = COMMANDS[command] ?? [];
  return typeof judge === 'function' ? judge(data, dwordsIn(data)[0]) : judge;
}

function answers(reply: Uint8Array, request: Uint8Array): boolean {
  const [got, asked] = [decode(reply), decode(request)];
  if (got.command === TCP.refusal) return true;
  if (got.command !== asked.command) return got.command === ANSWERED_AS[asked.command];
  const echoes = (from: number): boolean =>
    equalBytes(got.data.subarray(from, from + 4), asked.data.subarray(from, from + 4));
  if (asked.command === TCP.readCounter) return echoes(0) || dwordsIn(got.data)[0] === NO_FIELD;
  if (asked.command === TCP.scaling) return echoes(4);
  const isText = asked.command === TCP.text || asked.command === TCP.utf8Text;
  return !isText || effect(request) !== 'read' || got.data[0] === asked.data[1];
}

function sentText(command: number, data: Uint8Array): string | undefined {
  if (command === TCP.text || command === TCP.utf8Text)
    return data[0] === TEXT.set
      ? `${data[1]} = "${decodeText(data.subarray(2))}"`
      : String(data[1] ?? 'dump');
  if (command === TCP.transform) return decodeText(data);
  if (command === TCP.bitmap) return `${data[1]}, ${data.length - 3} bytes`;
  const nameAt = {
    [TCP.start]: 12,
    [TCP.select]: 0,
    [TCP.deleteFile]: 0,
    [TCP.copyFile]: 8,
    [TCP.eventHandler]: 4,
  }[command];
  return nameAt === undefined
    ? undefined
    : [...dwordsIn(data.subarray(0, nameAt)), `"${decodePadded(data.subarray(nameAt))}"`].join(
        ', ',
      );
}

function receivedText(command: number, data: Uint8Array, request?: Uint8Array): string | undefined {
  if (command === TCP.status || command === TCP.extendedStatus)
    return statusText(statusIn(data, command === TCP.status ? 'little' : 'big'));
  if (command === TCP.listFiles || command === TCP.mopa || command === TCP.uv)
    return decodeText(data).trim().replaceAll('\n', ', ');
  if (command === TCP.readObject) return `"${decodePadded(data.subarray(2))}"`;
  if (command === TCP.readClock) {
    const [day, month, year, , ...time] = dwordsIn(data);
    return clockText([1980 + year, month, day, ...time]);
  }
  if ((command !== TCP.text && command !== TCP.utf8Text) || !request) return undefined;
  const [option] = decode(request).data;
  if (option === TEXT.set) return data[0] && data[1] !== 0 ? 'taken' : 'not taken';
  return `${data[0] ?? ''} = "${decodePadded(data.subarray(option === TEXT.getQueued ? 5 : 1))}"`;
}

function describe(frame: Uint8Array, direction: Direction, request?: Uint8Array): Description {
  if (isGreeting(frame)) {
    const build = latin1(frame.subarray(1, 5));
    return {
      summary: `Greeting from build ${build}`,
      fields: inOrder([
        ['Kind', 1],
        ['Build', 4, build],
        ['Hardware', frame.length - 5],
      ]),
    };
  }
  const { command, data } = decode(frame);
  const asked = request && decode(request).command;
  const name =
    COMMANDS[asked !== undefined && ANSWERED_AS[asked] === command ? asked : command]?.[0] ??
    `Command ${hex(command, 4)}`;
  const known =
    direction === 'sent' ? sentText(command, data) : receivedText(command, data, request);
  const said =
    known ??
    (command > 0xff || data.length % 4 ? toHex(data.subarray(0, 24)) : dwordsIn(data).join(', '));
  const isQuestion = direction === 'sent' && effect(frame) === 'read';
  const isBareReply =
    direction === 'received' && data.length === 0 && command !== TCP.refusal && known === undefined;
  return {
    summary: `${name}${said && `: ${said}`}${isQuestion ? '?' : isBareReply ? ' acknowledged' : ''}`,
    fields: inOrder([
      ['Start', 1],
      ['Count', 1, frame[1]],
      ['Command', 2, name],
      ['Length', command > 0xff ? 2 : 0, data.length],
      ['Data', data.length, said],
      ['End', 1],
    ]),
  };
}

export const protocol: Protocol = {
  gapMs: 0,
  timeoutMs: 2000,
  cut,
  seals: [],
  cannotEcho: true,
  effect,
  answers,
  describe,
  raw: {
    hint: 'The command, low byte first, then its data',
    example: '70 00',
    frame: ([low, high = 0, ...data]) => encode(low | (high << 8), data),
  },
};
