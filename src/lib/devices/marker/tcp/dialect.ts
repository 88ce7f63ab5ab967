import { hex, toHex } from '$lib/bytes/hex';
import { unsignedAt } from '$lib/bytes/integers';
import { clockParts, clockText, fromBcd, toBcd, weekdayOf } from '$lib/instrument/clock';
import { Unavailable } from '$lib/instrument/device';
import { pause } from '$lib/instrument/pause';
import { NoAnswer, type AskOptions, type RequestQueue } from '$lib/instrument/queue';
import { decodeText, encodeText, latin1 } from '$lib/text/encoding';
import {
  allOf,
  DYNAMIC,
  GET_SELECTION,
  NO_TRIGGER,
  Refused,
  RELOAD_PENDING,
  SCALED,
  START_REFUSALS,
  type Dialect,
  type Light,
  type Tunable,
} from '../model/dialect';
import { MESSAGE_EXTENSIONS, messageName, nameBytes, textBytes } from '../model/names';
import { ACTIVITY, checkedStatusIn, MODE, type Status } from '../model/status';
import { filesOver } from './files';
import {
  BEAM,
  decode,
  dwords,
  dwordsIn,
  encode,
  FIFO,
  inDwords,
  isGreeting,
  NACK,
  NO_FIELD,
  TCP,
  TEXT,
} from './frames';
import { protocol } from './protocol';

const STARTED = 0xfff1;
const LONGEST_TEXT = { ascii: 2039, utf8: 2039 };
const MICROMETRES = 1;
/** A command that the firmware seems to lack is tried again after this long. */
const LACKING_MS = 60_000;
/** Firmware that does not say how many fields it buffers has this many. */
const FEWEST_FIFOS = 4;
const COUNTER_OBJECT = 1;

/** What the switches choose. */
export interface Variant {
  isStatusSwapped?: boolean;
  /** Which word of a counter comes first. Without it, the one that is zero is the high one. */
  firstWord?: 'high' | 'low';
  isBcd?: boolean;
}

const messageBytes = (name: string): number[] => inDwords(nameBytes(messageName(name), 48), 8);
const textIn = (bytes: Uint8Array): string => decodeText(bytes).replace(/(?<!\0)\0+$/, '');

export function tcpDialect(
  queue: RequestQueue,
  { isStatusSwapped, firstWord, isBcd }: Variant = {},
): Dialect {
  let greeting: Uint8Array | undefined;
  /** Firmware with the extended status has UTF-8 fields too. */
  let isModern = false;
  let selected = '';
  const answered = new Set<number>();
  const lackedAtMs = new Map<number, number>();
  queue.onUnprompted = (frame) => void (greeting ??= isGreeting(frame) ? frame : undefined);

  const lit = new Set<Light>();

  /** An order to turn something on may have been obeyed even if no answer comes. */
  function noteLights(command: number, request: Uint8Array, reply?: Uint8Array): void {
    const [order] = dwordsIn(decode(request).data);
    const light = order === BEAM.on || order === BEAM.off ? 'The laser' : 'The pointer';
    const isOn = protocol.effect(request) === 'emits';
    if (command === TCP.beam && isOn && queue.isArmed) lit.add(light);
    if (!reply || reply[0] === NACK || isOn) return;
    if (command === TCP.beam) lit.delete(light);
    // Stop turns the laser off by an interrupt.
    if (command === TCP.stop) lit.delete('The laser');
  }

  /** The marker meets a command that it does not know with silence, which would hold up every poll. */
  async function send(
    command: number,
    data: Iterable<number> = [],
    options?: AskOptions,
  ): Promise<Uint8Array> {
    const request = encode(command, data);
    const isRead = protocol.effect(request) === 'read';
    const lacks = (): Error =>
      new Unavailable(`This firmware does not answer command ${hex(command, 4)}.`, {
        cause: new NoAnswer(),
      });
    if (isRead && performance.now() - (lackedAtMs.get(command) ?? -Infinity) < LACKING_MS)
      throw lacks();
    noteLights(command, request);
    const reply = await queue.ask(request, options).catch(async (thrown: unknown) => {
      if (
        !(thrown instanceof NoAnswer) ||
        !isRead ||
        answered.has(command) ||
        command === TCP.status ||
        options?.isOnce
      )
        throw thrown;
      await queue.ask(encode(TCP.status), { isOnce: true });
      lackedAtMs.set(command, performance.now());
      throw lacks();
    });
    answered.add(command);
    if (decode(reply).command === TCP.refusal) {
      throw new (isRead ? Unavailable : Refused)('The marker refused the command.');
    }
    noteLights(command, request, decode(reply).data);
    return decode(reply).data;
  }

  async function numbers(
    command: number,
    given: number[],
    least = 1,
    options?: AskOptions,
  ): Promise<number[]> {
    const got = dwordsIn(await send(command, dwords(...given), options));
    if (got.length < least) throw new Error('The reply is too short.');
    return got;
  }

  async function unlessBusy(
    command: number,
    data: Iterable<number>,
    refusal: string,
    options?: AskOptions,
  ): Promise<void> {
    if ((await send(command, data, options))[0] === NACK) throw new Refused(refusal);
  }

  const status: Dialect['status'] = async (options) =>
    isModern
      ? checkedStatusIn(
          await send(TCP.extendedStatus, [], options),
          isStatusSwapped ? 'little' : 'big',
        )
      : checkedStatusIn(await send(TCP.status, [], options), 'little');
  const files = filesOver(queue, send);

  /** One lost reply must not make new firmware pass for old. */
  async function findExtendedStatus(): Promise<void> {
    for (let tries = 0; tries < 2 && !isModern; tries++) {
      isModern = await send(TCP.extendedStatus, [], { isOnce: true }).then(
        () => true,
        () => false,
      );
    }
  }

  /** A name that was cut short would start another message, or none. */
  async function wholeName({ message, mayBeCut }: Status): Promise<string> {
    if (!mayBeCut || /\.(msf|xml)$/i.test(message)) return message;
    const names: string[] = [];
    for (const extension of MESSAGE_EXTENSIONS) names.push(...(await files.list(extension)));
    const fitting = names.filter((name) => name.startsWith(message));
    if (fitting.length <= 1) return fitting[0] ?? message;
    const meant = fitting.find((name) => messageName(name) === messageName(selected));
    if (meant) return meant;
    throw new Error(
      `The marker gives only the start of its message's name, which fits ${fitting.join(' and ')}. Choose the message, then start.`,
    );
  }

  async function tune(what: Tunable, value?: number): Promise<number> {
    const isGet = value === undefined;
    if (SCALED.includes(what)) {
      const [error, , factor] = await numbers(
        TCP.scaling,
        [Number(isGet), SCALED.indexOf(what), value ?? 0],
        3,
      );
      if (error) throw new (isGet ? Unavailable : Refused)('The marker refused the scaling.');
      return factor;
    }
    if (what === 'selection') return (await numbers(TCP.selection, [value ?? GET_SELECTION]))[0];
    const variable = Number(what === 'velocity');
    const orders =
      what === 'motion'
        ? isGet
          ? [DYNAMIC.getMode, 0]
          : [value]
        : isGet
          ? [DYNAMIC.get, variable]
          : [DYNAMIC.set, variable, value];
    return (await numbers(TCP.dynamic, orders, Number(isGet)))[0];
  }

  return {
    send,
    status,
    longestText: LONGEST_TEXT,
    files,
    async identify() {
      for (
        let waitedMs = 0;
        !greeting && queue.isOpen && waitedMs < protocol.timeoutMs;
        waitedMs += 20
      )
        await pause(20);
      const build = greeting ? latin1(greeting.subarray(1, 5)) : 'not told';
      if (build === '0000')
        throw new Error("The marker's firmware has stopped. Restart the marker.");
      await status();
      await findExtendedStatus();
      const licence = await numbers(TCP.licence, [0], 7, { isOnce: true }).catch(() => undefined);
      return [
        ['Firmware build', build],
        ...(licence
          ? ([['Serial number', toHex(licence.slice(1, 7), ':')]] as [string, string][])
          : []),
      ];
    },
    async select(name) {
      await send(TCP.select, messageBytes(name));
      selected = name;
    },
    // With no name, the marker would start "0.msf" and not the message that it has.
    async start(copies) {
      const now = await status();
      const { mode, message } = now;
      if (mode === MODE.batchJob)
        throw new Error(
          'The job table is in use. Start it with "Start the job table" under Commands.',
        );
      if (mode !== MODE.external && message === '') throw new Error('Choose a message first.');
      const orders =
        mode === MODE.external
          ? [...dwords(0xffff, copies, 0), ...messageBytes('')]
          : [...dwords(0, copies, 0), ...messageBytes(await wholeName(now))];
      checkStarted(await send(TCP.start, orders));
    },
    stop: async (options) => void (await send(TCP.stop, [], options)),
    lit,
    standDown(options) {
      const busy = 'The marker is too busy to turn its pointer off.';
      // Old firmware is silent to what it lacks, so these go only where they are of use.
      const endSession = async (): Promise<void> => {
        if (!((await status(options)).activity & ACTIVITY.session)) return;
        await send(TCP.session, dwords(0, 0, 0, 0, 0), options);
      };
      const hasPointer = isModern || lit.has('The pointer');
      return allOf([
        send(TCP.stop, [], options),
        ...(hasPointer ? [unlessBusy(TCP.beam, dwords(BEAM.pointerOff), busy, options)] : []),
        endSession(),
      ]);
    },
    trigger: () => unlessBusy(TCP.trigger, [], NO_TRIGGER),
    point: (isOn) =>
      unlessBusy(TCP.beam, dwords(isOn ? BEAM.pointer : BEAM.pointerOff), 'The marker is busy.'),
    readText: async (field) =>
      textIn((await send(isModern ? TCP.utf8Text : TCP.text, [TEXT.get, field])).subarray(1)),
    async writeText(field, text) {
      const { bytes, isAscii } = textBytes(text, LONGEST_TEXT);
      const [count, isTaken] = await send(isAscii ? TCP.text : TCP.utf8Text, [
        TEXT.set,
        field,
        ...bytes,
      ]);
      if (count === undefined)
        throw new NoAnswer('The reply does not say whether the text was taken.');
      return count > 0 && isTaken !== 0;
    },
    // The sources disagree on the order of the words. Real counts are under 2³², so the zero tells.
    async readCounter(field) {
      const data = await send(TCP.readCounter, dwords(field));
      const [which, first, second] = [0, 4, 8].map((at) =>
        BigInt(unsignedAt(data, at, 4, 'little')),
      );
      if (which === BigInt(NO_FIELD)) return '';
      const isLowFirst = firstWord ? firstWord === 'low' : second === 0n;
      return String(isLowFirst ? (second << 32n) | first : (first << 32n) | second);
    },
    async writeCounter(field, value) {
      const words = [Number(value >> 32n), Number(value & 0xffff_ffffn)];
      const [taken] = await numbers(TCP.setCounter, [
        field,
        ...(firstWord === 'low' ? words.reverse() : words),
      ]);
      if (taken === NO_FIELD) throw new Refused('The marker has no such counter.');
      // Words in the wrong order read back as they were written. The counter's text shows the truth.
      const shown = isModern
        ? await send(TCP.readObject, [COUNTER_OBJECT, field], { isOnce: true }).then(
            (data) => textIn(data.subarray(2)),
            () => '',
          )
        : '';
      if (
        !/^\d+$/.test(shown) ||
        value === 0n ||
        BigInt(shown) !== BigInt.asUintN(64, value << 32n)
      )
        return;
      throw new Error(
        `The marker took it as ${shown}. Change the switch "Counters" under Assumptions, and write it again.`,
      );
    },
    async readClock() {
      const parts = await numbers(TCP.readClock, [], 7);
      const [day, month, year, , ...time] = isBcd ? parts.map(fromBcd) : parts;
      return clockText([year < 1980 ? 1980 + year : year, month, day, ...time.slice(0, 3)]);
    },
    async writeClock(text) {
      const [year, month, day, ...time] = clockParts(text);
      const parts = [day, month, year, weekdayOf(text), ...time];
      const [error] = await numbers(TCP.setClock, isBcd ? parts.map(toBcd) : parts);
      if (error) throw new Refused('The marker refused the time. It takes the years 1980 to 2038.');
    },
    get: (what) => tune(what),
    set: async (what, value) => void (await tune(what, value)),
    shift: ({ xUm, yUm, isRelative, isOnce }) =>
      numbers(TCP.offset, [Number(isRelative), xUm, yUm, MICROMETRES, Number(isOnce)], 2),
    transform: (orders) => unlessBusy(TCP.transform, encodeText(orders), RELOAD_PENDING),
    draw: async () => void (await send(TCP.preview, [], { timeoutMs: 10_000 })),
    fifo: {
      fields: 36,
      size: async () => (await numbers(TCP.textFifo, [FIFO.get, 0, 0]))[0],
      async resize(size, fields, options) {
        const order = [FIFO.resize, size, fields];
        const [granted, buffered = FEWEST_FIFOS] = await numbers(TCP.textFifo, order, 1, options);
        for (let field = 0; field < buffered && size > 0; field++)
          await numbers(TCP.textFifo, [FIFO.empty, size, field], 1, options);
        return { size: granted, fields: buffered };
      },
      async look(field) {
        const [, , fill] = await numbers(TCP.textFifo, [FIFO.get, 0, field], 3);
        if (fill === 0) return { fill };
        const data = await send(TCP.text, [TEXT.getQueued, field, 0, 0]).catch(
          (thrown: unknown) => {
            if (!(thrown instanceof Unavailable)) throw thrown;
          },
        );
        if (!data) return { fill };
        const waiting = unsignedAt(data, 3, 2, 'little');
        return { fill: waiting, newest: waiting > 0 ? textIn(data.subarray(5)) : undefined };
      },
    },
    leave: async () => void (await send(TCP.leave, [], { timeoutMs: 500 })),
  };
}

export function checkStarted(reply: Uint8Array): void {
  const [code] = dwordsIn(reply);
  if (code !== STARTED)
    throw new Refused(
      START_REFUSALS[code] ?? `The marker answered ${toHex(reply)}, which no document explains.`,
    );
}
