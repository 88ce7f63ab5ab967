import { concatBytes } from '$lib/bytes/bytes';
import { signedAt } from '$lib/bytes/integers';
import { clockMs, clockParts, clockText, weekdayOf } from '$lib/instrument/clock';
import { Framer } from '$lib/instrument/framer';
import type { Simulator } from '$lib/instrument/simulation';
import { decodePadded, decodeText, encodeText } from '$lib/text/encoding';
import { DYNAMIC, GET_SELECTION, SCALED } from '../model/dialect';
import { FAULTS, type SimulatedMarker } from '../model/machine';
import { messageName, padded } from '../model/names';
import {
  ACK,
  cut,
  decode,
  encode,
  FILE_BLOCK_BYTES,
  LAST_BLOCK,
  long,
  NACK,
  NO_PAGE,
  SERIAL,
  word,
} from './frames';

/** Returns the reply's data, or undefined for silence. */
type Handler = (data: Uint8Array) => number[] | undefined;

const ANSWERED_AS: Record<number, number> = {
  [SERIAL.selectByKey]: SERIAL.select,
  [SERIAL.listUnicodeFonts]: SERIAL.uploadMessage,
  [SERIAL.setSequential]: SERIAL.readObject,
};
const FORGOTTEN: number[] = [SERIAL.stop, SERIAL.session, SERIAL.select, SERIAL.clearCounts];
const NO = [NACK, 0, 0];
const yesIf = (isDone: unknown, ...data: number[]): number[] => (isDone ? [ACK, ...data] : NO);
const longAt = (data: Uint8Array, at: number): number => signedAt(data, at, 4, 'big');

function fileHandlers(marker: SimulatedMarker): Record<number, Handler> {
  let incoming: { name: string; count: number; blocks: Uint8Array[] } | undefined;
  let outgoing: Uint8Array | undefined;

  function list(page: number, extension: string, length: number): number[] {
    const names = marker.list(extension).slice(page * 10, page * 10 + 10);
    return [
      names.length > 0 ? page : NO_PAGE,
      ...names.flatMap((name) => padded([...encodeText(name.replace(/\.\w+$/, ''))], length)),
    ];
  }
  const upload =
    (isVolatile: boolean, extension = ''): Handler =>
    (data) => {
      const number = (data[0] << 8) | data[1];
      if (!incoming) {
        if (data.length < 10) return NO;
        incoming = {
          name: decodePadded(data.subarray(0, -2)) + extension,
          count: signedAt(data, data.length - 2, 2, 'big') & 0xffff,
          blocks: [],
        };
        return [ACK, 0, 0];
      }
      const { name, count, blocks } = incoming;
      if (number !== LAST_BLOCK)
        return [
          number === blocks.length && blocks.push(data.slice(2)) ? ACK : NACK,
          ...word(number),
        ];
      incoming = undefined;
      return yesIf(
        blocks.length === count && marker.store(name, concatBytes(blocks), isVolatile),
        0,
        0,
      );
    };
  const download =
    (files: Map<string, Uint8Array>): Handler =>
    (data) => {
      const number = (data[0] << 8) | data[1];
      if (data.length > 2)
        return yesIf(
          (outgoing = files.get(decodePadded(data))),
          ...word(Math.ceil((outgoing?.length ?? 0) / FILE_BLOCK_BYTES)),
        );
      return yesIf(
        outgoing,
        ...word(number),
        ...(outgoing?.subarray(number * FILE_BLOCK_BYTES, (number + 1) * FILE_BLOCK_BYTES) ?? []),
      );
    };
  const configure: Handler = (data) => (
    marker.context.did?.('erases'),
    yesIf(data.length === 0 || marker.ram.has(decodePadded(data)), 0, 0)
  );
  return {
    [SERIAL.listMessages]: ([page]) => list(page, 'msf', 8),
    [SERIAL.listFiles]: (data) => list(data[0], decodePadded(data.subarray(1)), 12),
    [SERIAL.listFonts]: ([page]) => list(page, 'mfs', 12),
    [SERIAL.listUnicodeFonts]: ([page]) => list(page, 'unx', 12),
    [SERIAL.uploadMessage]: upload(false, '.msf'),
    [SERIAL.upload]: upload(false),
    [SERIAL.uploadToRam]: upload(true),
    [SERIAL.download]: download(marker.disk),
    [SERIAL.downloadFromRam]: download(marker.ram),
    [SERIAL.deleteFile]: (data) => yesIf(marker.remove(decodePadded(data)), 0, 0),
    [SERIAL.preview]: () => (marker.draw(), [ACK]),
    [SERIAL.loadConfiguration]: configure,
    [SERIAL.mergeConfiguration]: configure,
  };
}

function machineHandlers(marker: SimulatedMarker): Record<number, Handler> {
  const { tuned, context } = marker;
  let settings = [5, 1500, 800, 200, 0].flatMap(word);
  let objectUm = [10_000, 20_000];
  const erases = (...data: number[]): number[] => (context.did?.('erases'), [ACK, ...data]);
  const text =
    (from: number): Handler =>
    (data) => {
      if (context.hasFault('lostText')) return undefined;
      const isTaken = marker.writeText(
        data[0],
        decodeText(data.subarray(from, from + data[from - 1])),
      );
      return context.hasFault('lostReply') ? undefined : yesIf(isTaken);
    };
  return {
    [SERIAL.status]: ({ length }) => [ACK, ...marker.status('big', length > 0 ? 72 : 44)],
    [SERIAL.briefStatus]: () => [
      [ACK, NACK, 0x0c, 0x0d][Number(marker.isPrinting) * 2 + Math.sign(marker.alarms.length)],
    ],
    [SERIAL.messageName]: () => [
      ACK,
      ...padded([...encodeText(messageName(marker.message))], 8),
      0,
      0,
    ],
    [SERIAL.alarmHistory]: ([all]) => [
      ACK,
      ...(all
        ? padded([...marker.alarms, 0x0e, 0x24, 0x0f, 0x01], 10)
        : word(marker.alarms[0] ?? 0x0e)),
    ],
    [SERIAL.start](data) {
      const refusal = marker.start(
        decodePadded(data.subarray(0, -2)),
        signedAt(data, data.length - 2, 2, 'big'),
      );
      return refusal ? [NACK, ...word(refusal)] : [ACK];
    },
    [SERIAL.stop]: () => (marker.stop(), (marker.isPointing = false), [ACK]),
    [SERIAL.trigger]: () => yesIf(marker.trigger()),
    [SERIAL.pointer]: () => (context.did?.('emits'), (marker.isPointing = true), [ACK]),
    [SERIAL.session]([isOn]) {
      marker.isInSession = isOn !== 0;
      marker.isPointing &&= marker.isInSession;
      if (isOn) context.did?.('emits');
      else marker.stop();
      return [ACK];
    },
    [SERIAL.select]: (data) => yesIf(marker.select(decodePadded(data))),
    [SERIAL.selectByKey]: (data) => yesIf(marker.select(decodePadded(data).toLowerCase())),
    [SERIAL.text]: text(2),
    [SERIAL.utf8Text]: text(4),
    [SERIAL.setCounter](data) {
      const digits = decodeText(data.subarray(2));
      return yesIf(
        data[0] < 16 && /^\d+$/.test(digits) && marker.counters.set(data[0], BigInt(digits)),
      );
    },
    [SERIAL.readObject]([kind, id]) {
      const value =
        kind === 0
          ? id === 0
            ? marker.sequential
            : undefined
          : kind & 5
            ? marker.counters.get(id)
            : marker.texts.get(id);
      const bytes = encodeText(String(value ?? ''));
      const coding = bytes.some((byte) => byte > 0x7f) ? [0xff, 1] : [];
      return [
        ACK,
        ...(value === undefined ? [0xff, 0xff] : word(id)),
        ...coding,
        bytes.length,
        ...bytes,
      ];
    },
    [SERIAL.setSequential]: (data) =>
      yesIf(!(data[0] | data[1]) && (marker.sequential = decodeText(data.subarray(3)) || '1')),
    [SERIAL.fifo]: (data) => (
      (data.length === 1 || data[0] === 0) && marker.resizeFifo(data[data.length - 1], 4),
      [ACK, marker.fifoSize]
    ),
    [SERIAL.readClock]() {
      const [year, month, day, ...time] = clockParts(marker.clock.read());
      return [ACK, day, month, ...word(year - 1980), weekdayOf(marker.clock.read()), ...time, 0];
    },
    [SERIAL.setClock]([day, month, high, low, , ...time]) {
      const wanted = clockText([1980 + ((high << 8) | low), month, day, ...time.slice(0, 3)]);
      return Number.isNaN(clockMs(wanted))
        ? [NACK, 0x1f, 0x0f]
        : (marker.clock.set(wanted), [ACK, 0, 0]);
    },
    [SERIAL.scaling]([isGet, member, high, low]) {
      if (!isGet && SCALED[member]) tuned[SCALED[member]] = (high << 8) | low;
      return yesIf(SCALED[member], isGet, member, ...word(tuned[SCALED[member]]));
    },
    [SERIAL.selection]: ([mode]) => [
      ACK,
      mode === GET_SELECTION ? tuned.selection : (tuned.selection = mode),
    ],
    [SERIAL.dynamic](data) {
      const [order, what] = [data[0], data[1] ? ('velocity' as const) : ('distance' as const)];
      if (order === DYNAMIC.set) tuned[what] = longAt(data, 2);
      if (order <= 3) tuned.motion = order;
      return [ACK, ...(order >= DYNAMIC.set ? long(tuned[what]) : word(tuned.motion))];
    },
    [SERIAL.offset]: (data) => [
      ACK,
      ...marker.shift(data[0], longAt(data, 3), longAt(data, 7)).flatMap(long),
    ],
    [SERIAL.transform]: (data) => (marker.transform(decodeText(data)), [ACK]),
    [SERIAL.moveObject](data) {
      if (data[0] === 1) return [ACK, ...objectUm.flatMap(long)];
      objectUm = objectUm.map((old, axis) => longAt(data, 6 + axis * 4) + (data[5] ? old : 0));
      return [ACK];
    },
    [SERIAL.messageSettings]: () => [ACK, ...settings],
    [SERIAL.setMessageSettings]: (data) => ((settings = [...data]), erases()),
    [SERIAL.clearCounts]: () => (marker.clearCounts(), [ACK]),
    [SERIAL.store]: ([what]) => erases(what),
    [SERIAL.addToTable]: () => erases(),
    [SERIAL.deleteTable]: () => erases(),
    [SERIAL.baudRate]: () => [ACK],
    [SERIAL.panic]: () => NO,
  };
}

export function serialSimulator(
  marker: SimulatedMarker,
  send: (bytes: Uint8Array) => void,
  address: number,
): Simulator {
  const framer = new Framer(cut);
  const handlers: Record<number, Handler | undefined> = {
    ...fileHandlers(marker),
    ...machineHandlers(marker),
  };

  function replyTo(frame: Uint8Array): Uint8Array | undefined {
    const { command, data, stated, due } = decode(frame);
    const handler = stated === due ? handlers[command] : undefined;
    marker.advance();
    const { hasFault } = marker.context;
    const isStop = command === SERIAL.stop || command === SERIAL.session;
    if (isStop ? hasFault('deaf') : command === SERIAL.status && hasFault('mute')) return undefined;
    if (hasFault('forgetful') && FORGOTTEN.includes(command))
      return encode(address, command, [ACK]);
    try {
      const answer = handler?.(data);
      if (handler) return answer && encode(address, ANSWERED_AS[command] ?? command, answer);
    } catch {
      // Too few bytes for the command, which the marker answers as it does an unknown one.
    }
    return encode(address, SERIAL.error);
  }

  return {
    faults: FAULTS,
    truth: () => marker.truth(handlers[SERIAL.messageSettings]?.(new Uint8Array())),
    receive(bytes) {
      for (const { kind, bytes: frame } of framer.push(bytes)) {
        const reply = kind !== 'noise' && frame[1] === address ? replyTo(frame) : undefined;
        if (reply) send(reply);
      }
    },
  };
}
