import { toHex } from '$lib/bytes/hex';
import { signedAt, unsignedAt } from '$lib/bytes/integers';
import { clockParts, toBcd, weekdayOf } from '$lib/instrument/clock';
import { Unavailable } from '$lib/instrument/device';
import { NoAnswer, type RequestQueue } from '$lib/instrument/queue';
import { isRepeatable } from '$lib/instrument/request';
import { encodeText } from '$lib/text/encoding';
import { explainCode } from '../model/alarms';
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
} from '../model/dialect';
import { messageName, nameBytes, padded, textBytes } from '../model/names';
import { checkedStatusIn } from '../model/status';
import { filesOver, type Send } from './files';
import { ACK, decode, encode, long, NACK, NO_OBJECT, SERIAL, word } from './frames';
import { clockIn, isAck, NAME_BYTES, objectTextIn, protocolFor, type Variant } from './protocol';

const LONGEST_TEXT = { ascii: 127, utf8: 248 };
const MICROMETRES = 1;
const OBJECT = { counter: 1, text: 2 };
const SHOW_OUTLINE = 0x16;
const TRIES = 3;
const FIFO_FIELDS = 4;
/** Every second, as section 17 asks. */
const PANIC = { tries: 120, timeoutMs: 990 };

/** Noise on the line gets the same answer as a command that the firmware lacks. */
class NotUnderstood extends Refused {}

/** The marker understood the command, and said no. */
export class Declined extends Refused {
  constructor(readonly reason: number) {
    super('The marker refused the command.');
  }
}

export const declinedAs =
  (why: string) =>
  (thrown: unknown): never => {
    throw thrown instanceof Declined
      ? new Refused(START_REFUSALS[thrown.reason] ?? why, { cause: thrown })
      : thrown;
  };

export function serialDialect(
  queue: RequestQueue,
  address: number,
  mayBeHung: boolean,
  variant: Variant = {},
): Dialect {
  const { order = 'big', isBcd } = variant;
  const protocol = protocolFor(address);
  /** Firmware 5.0.8 brought the extended status, long names, and a way to ask for the FIFO's size. */
  let isModern = false;

  const lit = new Set<Light>();
  let hasSessions = false;

  /** An order to turn something on may have been obeyed even if no answer comes. */
  function noteLights(command: number, [first]: number[], isAcknowledged: boolean): void {
    const isOn = command === SERIAL.pointer || (command === SERIAL.session && first !== 0);
    if (isOn && queue.isArmed)
      lit.add(command === SERIAL.pointer ? 'The pointer' : 'A print session');
    if (!isAcknowledged) return;
    hasSessions ||= command === SERIAL.session;
    if (command === SERIAL.stop) lit.delete('The pointer');
    if (command === SERIAL.session && !isOn) lit.clear();
  }

  const send: Send = async (
    command,
    data = [],
    options = {},
    ask = (...parts) => queue.ask(...parts),
  ) => {
    const request = encode(address, command, data);
    const effect = protocol.effect(request);
    const isRead = effect === 'read';
    // It says that it has ignored the command, so Stop's frames too go again at once.
    const mayRepeat = isRepeatable(effect) && (!options.isOnce || options.isUrgent);
    noteLights(command, [...data], false);
    for (let [tries, hasOverrun] = [1, false]; ; tries++) {
      const reply = decode(await ask(request, options));
      const [answer, high = 0, low = 0] = reply.data;
      if (reply.command !== SERIAL.error) {
        if (NAME_BYTES[command]) return reply.data;
        if (command === SERIAL.briefStatus)
          return answer === variant.ack ? Uint8Array.of(ACK) : reply.data;
        if (isAck(answer, variant)) {
          noteLights(command, [...data], true);
          return reply.data.subarray(1);
        }
        if (answer !== NACK)
          throw new NoAnswer(
            `The reply "${toHex(reply.data.subarray(0, 1))}" is neither a yes nor a no, so the outcome is unknown.`,
          );
        throw isRead
          ? new Unavailable('The marker refused the command.')
          : new Declined((high << 8) | low);
      }
      hasOverrun ||= answer === NACK;
      if (mayRepeat && tries < TRIES) continue;
      if (hasOverrun) throw new Refused("The marker's buffer overran, so it ignored the command.");
      // Every firmware has these two.
      const isNoise =
        command === SERIAL.stop || (command === SERIAL.status && [...data].length === 0);
      if (isNoise) throw new Refused('The marker got a damaged command. Check the cable.');
      throw new (isRead ? Unavailable : NotUnderstood)(
        'The marker did not understand the command. The line may be noisy, or its firmware may lack it.',
      );
    }
  };
  const done = async (...parts: Parameters<Send>): Promise<void> => void (await send(...parts));
  const status: Dialect['status'] = async (options) =>
    checkedStatusIn(await send(SERIAL.status, isModern ? [0] : [], options), order);

  async function readObject(kind: number, field: number): Promise<string> {
    const data = await send(SERIAL.readObject, [kind, field]);
    return unsignedAt(data, 0, 2, 'big') === NO_OBJECT ? '' : objectTextIn(data);
  }

  return {
    send,
    status,
    longestText: LONGEST_TEXT,
    files: filesOver(queue, send, () => isModern),
    async identify() {
      try {
        await status();
      } catch (thrown) {
        if (mayBeHung && thrown instanceof NoAnswer) return [['Firmware', 'not answering']];
        throw thrown;
      }
      isModern = await send(SERIAL.status, [0]).then(
        ({ length }) => length >= 72,
        () => false,
      );
      return [['Firmware', isModern ? '5.0.8 or later' : 'before 5.0.8']];
    },
    select(message) {
      const name = nameBytes(messageName(message), isModern ? 16 : 8);
      return done(SERIAL.select, isModern ? name : padded(name, 8)).catch(
        declinedAs('The marker has no such message.'),
      );
    },
    // A name of zeros starts the message that the marker has.
    start: (copies) =>
      done(SERIAL.start, [...padded([], 8), ...word(copies)]).catch(
        declinedAs('Marking did not start.'),
      ),
    stop: (options) => done(SERIAL.stop, [], options),
    lit,
    standDown: (options) =>
      allOf([
        done(SERIAL.stop, [], options),
        // Firmware before 5.4.2 has no print sessions, and says that it does not understand.
        done(SERIAL.session, [0], options).catch((thrown: unknown) => {
          if (!(thrown instanceof NotUnderstood) || hasSessions) throw thrown;
          lit.delete('A print session');
        }),
      ]),
    panic: () =>
      queue.alone(async (ask) => {
        const options = { isOnce: true, timeoutMs: PANIC.timeoutMs };
        for (let tries = 1; ; tries++) {
          try {
            return void (await send(SERIAL.panic, [], options, ask));
          } catch (thrown) {
            const isLost = thrown instanceof NoAnswer || thrown instanceof NotUnderstood;
            if (isLost && tries < PANIC.tries) continue;
            return declinedAs('Too late: the marker has already started.')(thrown);
          }
        }
      }),
    trigger: () => done(SERIAL.trigger).catch(declinedAs(NO_TRIGGER)),
    point: (isOn) => (isOn ? done(SERIAL.pointer, [SHOW_OUTLINE]) : done(SERIAL.stop)),
    readText: (field) => readObject(OBJECT.text, field),
    async writeText(field, text) {
      const { bytes, isAscii } = textBytes(text, LONGEST_TEXT);
      try {
        await send(isAscii ? SERIAL.text : SERIAL.utf8Text, [
          field,
          ...(isAscii ? [] : [0xff, 1]),
          bytes.length,
          ...bytes,
          0,
        ]);
        return true;
      } catch (thrown) {
        if (thrown instanceof Declined) return false;
        throw thrown;
      }
    },
    readCounter: (field) => readObject(OBJECT.counter, field),
    writeCounter: (field, value) =>
      done(SERIAL.setCounter, [field, String(value).length, ...encodeText(String(value))]),
    async readClock() {
      const data = await send(SERIAL.readClock);
      if (data.length < 8) throw new Error('The reply is too short.');
      return clockIn(data, isBcd);
    },
    writeClock(text) {
      const [year, month, day, ...time] = clockParts(text);
      const parts = [day, month, ...word(year - 1980), weekdayOf(text), ...time, 0];
      return done(SERIAL.setClock, isBcd ? parts.map(toBcd) : parts).catch(
        declinedAs('The marker refused the time.'),
      );
    },
    async get(what) {
      if (SCALED.includes(what))
        return unsignedAt(await send(SERIAL.scaling, [1, SCALED.indexOf(what), 0, 0]), 2, 2, 'big');
      if (what === 'selection')
        return unsignedAt(await send(SERIAL.selection, [GET_SELECTION]), 0, 1, 'big');
      if (what === 'motion')
        return unsignedAt(await send(SERIAL.dynamic, [DYNAMIC.getMode]), 0, 2, 'big');
      return unsignedAt(
        await send(SERIAL.dynamic, [DYNAMIC.get, Number(what === 'velocity')]),
        0,
        4,
        'big',
      );
    },
    set(what, value) {
      if (SCALED.includes(what))
        return done(SERIAL.scaling, [0, SCALED.indexOf(what), ...word(value)]);
      if (what === 'selection') return done(SERIAL.selection, [value]);
      return done(
        SERIAL.dynamic,
        what === 'motion' ? [value] : [DYNAMIC.set, Number(what === 'velocity'), ...long(value)],
      );
    },
    async shift({ xUm, yUm, isRelative, isOnce }) {
      const total = await send(SERIAL.offset, [
        Number(isRelative),
        MICROMETRES,
        Number(isOnce),
        ...long(xUm),
        ...long(yUm),
      ]);
      return [0, 4].map((at) => signedAt(total, at, 4, 'big'));
    },
    transform: (orders) =>
      done(SERIAL.transform, encodeText(orders)).catch(declinedAs(RELOAD_PENDING)),
    draw: () => done(SERIAL.preview, padded([], 16), { timeoutMs: 10_000 }),
    // The document says ten alarms in ten bytes, but gives one alarm two.
    history: async () => [...(await send(SERIAL.alarmHistory, [1]))].flatMap(explainCode),
    fifo: {
      fields: FIFO_FIELDS,
      async size() {
        // Older firmware could take the question for an order to resize it.
        if (!isModern)
          throw new Unavailable('Firmware before 5.0.8 cannot tell the size of its FIFO.');
        return unsignedAt(await send(SERIAL.fifo, [1, 0]), 0, 1, 'big');
      },
      async resize(size, _, options) {
        const [granted = size] = await send(SERIAL.fifo, isModern ? [0, size] : [size], options);
        return { size: granted, fields: FIFO_FIELDS };
      },
    },
  };
}
