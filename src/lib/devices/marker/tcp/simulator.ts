import { concatBytes } from '$lib/bytes/bytes';
import { integerBytes } from '$lib/bytes/integers';
import { clockParts, clockText } from '$lib/instrument/clock';
import type { Simulator } from '$lib/instrument/simulation';
import { decodePadded, decodeText, encodeText } from '$lib/text/encoding';
import { DYNAMIC, GET_SELECTION, SCALED } from '../model/dialect';
import { FAULTS, type SimulatedMarker } from '../model/machine';
import { BITMAP } from './bitmap';
import {
  ACK,
  BEAM,
  COPY,
  cut,
  decode,
  dwords,
  dwordsIn,
  encode,
  FIFO,
  FILE_BLOCK_BYTES,
  NACK,
  NO_FIELD,
  TCP,
  TEXT,
} from './frames';

type Answer = Iterable<number> | 'refused' | undefined;
type Handler = (numbers: number[], data: Uint8Array) => Answer;

export const SIMULATED_ID = [0x02, 0x00, 0x00, 0x1a, 0x2b, 0x3c];
const GREETING = Uint8Array.of(0xf0, ...encodeText('0112'), 0x05, 0, 0, 0, 0);
const GIVES_UP_MS = 4000;
const FORGOTTEN: number[] = [TCP.stop, TCP.session, TCP.select, TCP.setMarkCounts];
const LISTED: Record<number, string[]> = {
  1: ['msf', 'db', 'xml', 'evh'],
  2: ['mfs', 'unx'],
  4: ['mft'],
};
const ANSWERED_AS: Record<number, number> = {
  [TCP.bitmapFifo]: TCP.textFifo,
  [TCP.dynamic]: TCP.eventHandler,
};

function fieldHandlers(marker: SimulatedMarker): Record<number, Handler> {
  const { hasFault, did } = marker.context;
  const bitmaps = new Map<number, Uint8Array>();
  let bitmapFifoSize = 0;
  const text: Handler = (_, data) => {
    const [option, field, index] = data;
    if (option === TEXT.get) return [field, ...encodeText(marker.texts.get(field) ?? '')];
    if (option === TEXT.getQueued) {
      const fifo = marker.fifos[field] ?? [];
      return [
        field,
        index,
        0,
        ...integerBytes(fifo.length, 2, 'little'),
        ...encodeText(fifo.at(-1 - index) ?? ''),
      ];
    }
    if (option === TEXT.dump)
      return marker.isPrinting
        ? 'refused'
        : (marker.ram.set('umdump.tmp', encodeText(`${marker.fifos.join('\n')}\n`)), []);
    if (hasFault('lostText')) return undefined;
    const isTaken = Number(marker.writeText(field, decodeText(data.subarray(2))));
    return hasFault('lostReply') ? undefined : [isTaken, isTaken];
  };
  return {
    [TCP.text]: text,
    [TCP.utf8Text]: text,
    [TCP.textFifo]([order, size, field]) {
      if (order === FIFO.resize) marker.resizeFifo(size, field || 36);
      const fill = order === FIFO.resize ? 0 : (marker.fifos[field]?.length ?? 0);
      if (order === FIFO.empty && marker.fifos[field]?.splice(0).length) did?.('erases');
      return dwords(marker.fifoSize, order === FIFO.resize ? marker.fifos.length : field, fill);
    },
    [TCP.bitmapFifo]: ([order, size, field]) =>
      dwords((bitmapFifoSize = order === FIFO.resize ? size : bitmapFifoSize), field, 0),
    [TCP.bitmap](_, data) {
      const [order, field, part] = data;
      const old = bitmaps.get(field) ?? new Uint8Array();
      if (order === BITMAP.get)
        return [
          old.length > (part + 1) * 2000 ? part + 1 : part,
          field,
          ...old.subarray(part * 2000, (part + 1) * 2000),
        ];
      bitmaps.set(field, concatBytes([order & BITMAP.begin ? [] : old, data.subarray(3)]));
      return [field, 1];
    },
    [TCP.setCounter]: ([field, high, low]) =>
      field > 15
        ? dwords(NO_FIELD)
        : (marker.counters.set(field, (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0)),
          dwords(field)),
    [TCP.readCounter]([field]) {
      const value = marker.counters.get(field);
      return value === undefined
        ? dwords(NO_FIELD, 0, 0)
        : dwords(field, Number(value >> 32n), Number(value & 0xffff_ffffn));
    },
    [TCP.repeats]: ([field]) => dwords(field > 15 ? NO_FIELD : field),
    [TCP.readObject](_, [kind, id]) {
      const value =
        kind === 0
          ? id === 0
            ? marker.sequential
            : undefined
          : kind & 5
            ? marker.counters.get(id)
            : marker.texts.get(id);
      return value === undefined ? [0xff, 0xff] : [id, 0, ...encodeText(String(value))];
    },
    [TCP.setSequential]: (_, data) =>
      data[0] | data[1] ? [NACK] : ((marker.sequential = decodePadded(data.subarray(2))), [ACK]),
    [TCP.store]: ([what]) => (did?.('erases'), dwords(what)),
    [TCP.setMarkCounts]([good, all]) {
      const before = Object.values(marker.counts);
      if (good === 0x7fff_ffff) return (marker.clearCounts(), dwords(...before));
      did?.('erases');
      Object.assign(marker.counts, { good, all });
      return dwords(...before.slice(0, 2));
    },
  };
}

function machineHandlers(marker: SimulatedMarker): Record<number, Handler> {
  const { context, tuned } = marker;
  const emitsIf = (isOn: boolean): number[] => (isOn && context.did?.('emits'), []);
  return {
    [TCP.status]: () => marker.status('little', 48),
    [TCP.extendedStatus]: () => marker.status('big', 80),
    [TCP.start]: ([mode, copies, table], data) =>
      dwords(
        marker.start(
          mode === 0xffff || table ? '' : decodePadded(data.subarray(12)) || `${mode}.msf`,
          copies,
        ) || 0xfff1,
      ),
    [TCP.stop]: () => (marker.stop(), []),
    [TCP.trigger]: () => (marker.trigger() ? [] : dwords(NACK)),
    [TCP.select]: (_, data) => (marker.select(decodePadded(data)), []),
    [TCP.session]: ([isOn]) => emitsIf((marker.isInSession = isOn === 1)),
    [TCP.beam]([order]) {
      if (marker.isPrinting) return dwords(NACK);
      const isOn = order !== BEAM.off && order !== BEAM.pointerOff;
      marker[order === BEAM.on || order === BEAM.off ? 'isBurning' : 'isPointing'] = isOn;
      return emitsIf(isOn);
    },
    [TCP.eventHandler]: ([order], data) =>
      order > 3
        ? 'refused'
        : ((marker.eventHandler = order < 2 ? decodePadded(data.subarray(4)) : ''),
          emitsIf(order < 2)),
    [TCP.readClock]() {
      const [year, month, day, ...time] = clockParts(marker.clock.read());
      return dwords(day, month, year - 1980, 0, ...time);
    },
    [TCP.setClock]: ([day, month, year, , ...time]) =>
      year < 1980 || year > 2038
        ? dwords(-1)
        : (marker.clock.set(clockText([year, month, day, ...time])), dwords(0)),
    [TCP.scaling]([isGet, member, value]) {
      if (!SCALED[member]) return dwords(2, member, 0);
      if (!isGet) tuned[SCALED[member]] = value;
      return dwords(0, member, tuned[SCALED[member]]);
    },
    [TCP.selection]: ([mode]) =>
      dwords(mode === GET_SELECTION ? tuned.selection : (tuned.selection = mode)),
    [TCP.dynamic]([order, variable, value]) {
      const what = variable ? 'velocity' : 'distance';
      if (order === DYNAMIC.set) return ((tuned[what] = value), []);
      if (order <= 3) tuned.motion = order;
      return order === DYNAMIC.get
        ? dwords(tuned[what])
        : order <= DYNAMIC.getMode
          ? dwords(tuned.motion)
          : 'refused';
    },
    [TCP.offset]: ([isRelative, x, y]) => dwords(...marker.shift(isRelative, x, y)),
    [TCP.transform]: (_, data) => (marker.transform(decodeText(data)), [ACK]),
    [TCP.preview]: () => (marker.draw(), []),
    [TCP.listFiles]: (_, data) =>
      encodeText(
        marker
          .list(...(LISTED[data[0]] ?? [decodePadded(data.subarray(2))]))
          .slice(data[1] * 25, data[1] * 25 + 25)
          .join('\n'),
      ),
    [TCP.deleteFile]: (_, data) => dwords(Number(!marker.remove(decodePadded(data)))),
    [TCP.reloadTable]: () => [],
    [TCP.leave]: () => [],
    [TCP.inputs]: () =>
      dwords(
        0,
        0,
        context.hasFault('interlock') ? 0 : 0x10,
        0,
        18_204,
        1,
        0,
        Math.round(tuned.velocity / 60),
      ),
    [TCP.licence]: ([isSet]) => (isSet && context.did?.('erases'), dwords(1, ...SIMULATED_ID, 0)),
    [TCP.core]: () =>
      dwords(context.hasFault('hot') ? 91_000 : 48_500, 36_200, -(2 ** 31), 5020, 3310),
    [TCP.system]: () => [
      ...dwords(
        48_500,
        512_000,
        context.hasFault('diskFull') ? 0 : 498_112,
        32_000,
        30_480,
        16_000,
        12_210,
        64_000,
      ),
      ...dwords(51_235, 0, marker.counts.total),
    ],
    [TCP.usb]: (_, [order, drive]) => (order && context.did?.('erases'), [1, drive, 0, 0, 1, 0, 0]),
    [TCP.mopa]: (_, [what]) => encodeText({ 0x05: '27', 0x12: '30', 0x30: '200' }[what] ?? '2,118'),
    [TCP.uv]: (_, [what]) =>
      encodeText(what ? '52,52,80,650,650,1,0,3,1,1,0,0,231,250,248' : '2,118'),
  };
}

/** One connection to the marker. */
export function tcpSimulator(
  marker: SimulatedMarker,
  send: (bytes: Uint8Array) => void,
  hangUp?: () => void,
): Simulator {
  let held: Uint8Array = new Uint8Array();
  let incoming:
    | { name: string; size: number; isVolatile: boolean; blocks: Uint8Array[]; heardAtMs: number }
    | undefined;
  let outgoing: Uint8Array | undefined;
  let copyError = 0;

  const handlers: Record<number, Handler | undefined> = {
    ...fieldHandlers(marker),
    ...machineHandlers(marker),
    [TCP.copyFile]([size], data) {
      const [name, way] = [decodePadded(data.subarray(8)), data[5]];
      if (way === COPY.fromDisk || way === COPY.fromRam)
        return dwords(
          (outgoing = (way === COPY.fromRam ? marker.ram : marker.disk).get(name))?.length ?? 0,
        );
      incoming = {
        name,
        size,
        isVolatile: way === COPY.toRam,
        blocks: [],
        heardAtMs: performance.now(),
      };
      return [];
    },
    [TCP.fileBlock]([number]) {
      if (!outgoing) return dwords(copyError);
      const block = outgoing.slice(number * FILE_BLOCK_BYTES, (number + 1) * FILE_BLOCK_BYTES);
      if (block.length > 0) send(block);
      else outgoing = undefined;
      return undefined;
    },
  };

  /** Returns how many of the held bytes it has used. */
  function takeBlock(file: NonNullable<typeof incoming>): number {
    const left = file.size - file.blocks.length * FILE_BLOCK_BYTES;
    const length = Math.min(FILE_BLOCK_BYTES, left);
    file.heardAtMs = performance.now();
    if (held.length < length) return 0;
    send(encode(TCP.fileBlock, dwords(file.blocks.push(held.slice(0, length)))));
    if (length >= left)
      [copyError, incoming] = [
        marker.store(file.name, concatBytes(file.blocks), file.isVolatile) ? 0 : 16,
        undefined,
      ];
    return length;
  }

  function takeFrame(): number {
    const piece = cut(held, GREETING);
    if (piece?.kind !== 'frame') return piece?.length ?? 0;
    const { command, data } = decode(held.subarray(0, piece.length));
    marker.advance();
    const { hasFault } = marker.context;
    const isStatus = command === TCP.status || command === TCP.extendedStatus;
    if (isStatus ? hasFault('mute') : command === TCP.stop && hasFault('deaf')) return piece.length;
    const isForgotten = hasFault('forgetful') && FORGOTTEN.includes(command);
    const answer = isForgotten ? [] : handlers[command]?.(dwordsIn(data), data);
    if (answer)
      send(
        answer === 'refused'
          ? encode(TCP.refusal)
          : encode(ANSWERED_AS[command] ?? command, answer),
      );
    if (command === TCP.leave) hangUp?.();
    return piece.length;
  }

  // It greets as soon as the caller has set the line up.
  queueMicrotask(() => send(GREETING));
  return {
    faults: FAULTS,
    lacksChecksum: true,
    truth: () => marker.truth(),
    receive(bytes) {
      if (incoming && performance.now() - incoming.heardAtMs > GIVES_UP_MS)
        [incoming, copyError, held] = [undefined, 2, new Uint8Array()];
      held = concatBytes([held, bytes]);
      for (let used = 1; used > 0 && held.length > 0; held = held.subarray(used))
        used = incoming ? takeBlock(incoming) : takeFrame();
    },
  };
}
