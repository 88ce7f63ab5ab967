import { concatBytes } from '$lib/bytes/bytes';
import { hex } from '$lib/bytes/hex';
import { integerBytes, unsignedAt } from '$lib/bytes/integers';
import { clockParts, fromBcd, toBcd } from '$lib/instrument/clock';
import { Unavailable, type Driver, type DriverHost, type Group } from '$lib/instrument/device';
import type { Given } from '$lib/instrument/inputs';
import { AT_ONCE, NoAnswer, type AskOptions, type RequestQueue } from '$lib/instrument/queue';
import { agrees, problemWith, showValue, type Setting, type Value } from '$lib/instrument/settings';
import { decodePadded } from '$lib/text/encoding';
import { messageOf } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import { ACK, COMMAND, decode, encode, ERRORS, type Initiator } from './frames';
import { MACHINES } from './machines';
import { BOTH_HALVES, halvesOf } from './sc500';
import {
  follow,
  SEQUENCES,
  STARTED,
  startFlags,
  type SequenceKind,
  type SequenceState,
} from './sequence';
import {
  clockIn,
  dayNumber,
  EEPROM_BYTES,
  fromWire,
  VARIABLE,
  versionIn,
  type Wire,
} from './variables';

export interface Ds4Tasks {
  eeprom(): Promise<Uint8Array>;
  /** Resolves once the board has started it. The driver's state follows it to its end. */
  start(kind: SequenceKind): Promise<void>;
}

/** What the switches choose. */
export interface Variant {
  initiator?: Initiator;
  isBcd?: boolean;
  isSundayFirst?: boolean;
}

const EEPROM_AT_ONCE = 32;
const SERIAL_BYTES = 16;
const LACKS = [3, 5];
const word = (value: number): number[] => integerBytes(value, 2, 'little');

type Row = Setting<Value, Wire>;

function put(data: Uint8Array, { wire }: Row, value: Value): void {
  const { length, offset = 0, scale = 1 } = wire;
  if (typeof value === 'boolean') data[offset] = (data[offset] & ~1) | Number(value);
  else data.set(integerBytes(Math.round(Number(value) * scale), length, 'little'), offset);
}

const isInRange = (rows: readonly Row[], data: Uint8Array): boolean =>
  rows.every((row) => !problemWith(row, fromWire(row, data)));

/** Values that are in range only the other way round show that the halves are not where they are taken to be. */
function refuseSwapped(halves: readonly Row[], data: Uint8Array): void {
  const swapped = Uint8Array.of(...data.subarray(2), ...data.subarray(0, 2));
  if (isInRange(halves, data) || !isInRange(halves, swapped)) return;
  throw new Error(
    'Nothing was written: the two values in this variable are out of range, and would fit the other way round. Look at the switch "Halves" under Assumptions.',
  );
}

export function driver(
  queue: RequestQueue,
  host: DriverHost<Wire>,
  chosen: string,
  groups: readonly Group<Wire>[],
  { initiator, isBcd, isSundayFirst }: Variant = {},
): Driver<Wire> {
  let [machine, firmware] = [chosen, ''];
  let sequence: SequenceState | undefined;
  /** By a write from here, or by the board's own word. */
  let isForced = false;
  /** For a board that has no variable to say that it is forced. */
  let mayBeUp = false;

  async function ask(message: number[], options?: AskOptions): Promise<Uint8Array> {
    const reply = decode(await queue.ask(encode(message, initiator), options));
    if (reply[0] === ACK) return reply.subarray(2);
    const words = `${ERRORS[reply[1]] ?? `The board reports error ${reply[1]}`}.`;
    throw LACKS.includes(reply[1]) ? new Unavailable(words) : new Error(words);
  }
  const get = async (variable: number, options?: AskOptions): Promise<Uint8Array> =>
    (await ask([COMMAND.read, ...word(variable)], options)).subarray(2);
  const set = (
    variable: number,
    bytes: Iterable<number>,
    options?: AskOptions,
  ): Promise<Uint8Array> => ask([COMMAND.write, ...word(variable), ...bytes], options);
  const eeprom = async (address: number, count: number): Promise<Uint8Array> =>
    (await ask([COMMAND.eeprom, ...word(address), count])).subarray(2);
  const ifThere = (reading: Promise<Uint8Array>): Promise<Uint8Array | undefined> =>
    reading.catch((thrown: unknown) => {
      if (thrown instanceof Unavailable) return undefined;
      throw thrown;
    });

  const getClock = async (variable: number): Promise<Uint8Array> =>
    (await get(variable)).map((byte) => (isBcd ? fromBcd(byte) || (byte && 0xff) : byte));

  /** The other half of a variable stays as it is, or takes its planned value if it is out of range. */
  function fillOtherHalf(setting: Row, data: Uint8Array, { planned }: AskOptions): void {
    const halves = halvesOf(groups, setting.wire.variable).map(([, row]) => row);
    const other = halves.find(({ label }) => label !== setting.label);
    const problem = other && !other.isReadOnly && problemWith(other, fromWire(other, data));
    if (!other || !problem) return;
    refuseSwapped(halves, data);
    const [, value] =
      [...(planned ?? [])].find(([row]) => (row as Row).label === other.label) ?? [];
    if (typeof value === 'number') return put(data, other, value);
    throw new Error(
      `Nothing was written: the value that shares this variable is out of range. ${problem} Write both under "${BOTH_HALVES}".`,
    );
  }

  async function writeBoth(variable: number, given: Given, options: AskOptions): Promise<string> {
    const [halves, data] = [halvesOf(groups, variable), (await get(variable)).slice()];
    refuseSwapped(
      halves.map(([, row]) => row),
      data,
    );
    for (const [id, row] of halves) put(data, row, given[id]);
    await set(variable, data, options);
    const kept = await get(variable);
    host.share((row) => (row.wire.variable === variable ? fromWire(row, kept) : undefined));
    const shown = halves.map(([, row]) => showValue(row, fromWire(row, kept))).join(' and ');
    if (halves.every(([id, row]) => agrees(row, given[id], fromWire(row, kept))))
      return `Read back ${shown}`;
    throw new Error(`They were written, but the board reads back ${shown}.`);
  }

  const tasks: Ds4Tasks = {
    async eeprom() {
      const parts: Uint8Array[] = [];
      for (let at = 0; at < EEPROM_BYTES; at += EEPROM_AT_ONCE)
        parts.push(await eeprom(at, EEPROM_AT_ONCE));
      return concatBytes(parts);
    },
    async start(kind) {
      if (sequence?.isRunning) throw new Error('A sequence is still running.');
      const { label, command } = SEQUENCES[kind];
      const [flags] = await ask([command]);
      if (!(flags & STARTED))
        throw new Error(
          `The board did not start it. ${startFlags(flags).join('. ') || 'It gave no reason'}.`,
        );
      host.note(`${label}: started`);
      void follow(
        kind,
        host.read,
        () => queue.isOpen,
        (state) => (sequence = state),
      ).then(({ text }) => host.note(`${label}: ${text}`));
    },
  };

  return {
    tasks,
    files: async () => [{ name: 'eeprom.bin', read: tasks.eeprom }],
    otherReads: {
      EEPROM: async () => counted((await tasks.eeprom()).length, 'byte'),
      'Protocol version': async () => versionIn(await get(VARIABLE.protocol)),
    },
    state: () => sequence,
    detected: () => ({ machine, firmware }),
    async identify() {
      const version = await get(VARIABLE.firmware).catch((cause: unknown) => {
        if (!(cause instanceof NoAnswer) || chosen !== 'auto') throw cause;
        throw new Error(
          `${messageOf(cause)} Three of the machines use 38,400 baud: pick yours and connect again.`,
          { cause },
        );
      });
      firmware = versionIn(version);
      const codeBytes = await ifThere(get(VARIABLE.machine));
      const code = codeBytes && unsignedAt(codeBytes, 0, 2, 'little');
      const [reported] =
        Object.entries(MACHINES).find(([, each]) => code && each.code === code) ?? [];
      if (reported && chosen !== 'auto' && reported !== chosen) {
        throw new Error(
          `The board says that it is in a ${MACHINES[reported].name.toLowerCase()}. Pick that machine.`,
        );
      }
      machine = reported ?? chosen;
      const serial = await ifThere(eeprom(0, SERIAL_BYTES));
      const protocol = await ifThere(get(VARIABLE.protocol));
      return [
        ['Model', MACHINES[machine]?.name ?? `Machine ${hex(code ?? 0, 4)}`],
        ['Serial number', serial ? decodePadded(serial) : 'not reported'],
        ['Firmware', firmware],
        ['Protocol', protocol ? versionIn(protocol) : 'not reported'],
      ];
    },
    unseen: () => (mayBeUp ? 'The analogue output was set here.' : undefined),
    async read(setting, options) {
      const { variable } = setting.wire;
      if (setting.kind === 'clock')
        return clockIn(await getClock(VARIABLE.date), await getClock(VARIABLE.time));
      const data = await get(variable, options);
      if (variable === VARIABLE.forcing) isForced = (data[0] & 1) === 1;
      if (variable === VARIABLE.analogueOut) mayBeUp &&= data.some(Boolean);
      host.share((row) =>
        row !== setting && row.wire.variable === variable ? fromWire(row, data) : undefined,
      );
      return fromWire(setting, data);
    },
    async write(setting, value, options) {
      const { variable } = setting.wire;
      if (typeof value === 'string') {
        const [year, month, day, ...time] = clockParts(value);
        const coded = (parts: number[]): number[] => (isBcd ? parts.map(toBcd) : parts);
        const weekday = dayNumber(value, isSundayFirst);
        await set(VARIABLE.date, coded([day, month, weekday, year - 2000]), options);
        await set(VARIABLE.time, coded(time), options);
        return;
      }
      const data = (await get(variable)).slice();
      fillOtherHalf(setting, data, options);
      put(data, setting, value);
      // A write that got no answer may have been taken; one that was refused has not.
      const forced = (): void => {
        if (variable === VARIABLE.analogueOut) [isForced, mayBeUp] = [true, data.some(Boolean)];
      };
      await set(variable, data, options).then(forced, (thrown: unknown) => {
        if (thrown instanceof NoAnswer) forced();
        throw thrown;
      });
    },
    async run({ wire, inputs }, options, given) {
      if (inputs) return writeBoth(wire.variable, given, options);
      const count = async (): Promise<number> =>
        unsignedAt(await get(wire.variable), 0, wire.length, 'little');
      const before = await count();
      await set(wire.variable, new Uint8Array(wire.length), options);
      // It may have counted on since.
      const after = await count();
      if (after > 0 && after >= before) throw new Error(`It was not zeroed: it reads ${after}.`);
      return `Read back ${after}`;
    },
    // A write takes the output from the machine for good, so it is made only if that has happened.
    async stop() {
      if (!isForced && !mayBeUp) {
        isForced = ((await ifThere(get(VARIABLE.forcing, AT_ONCE)))?.[0] ?? 0) % 2 === 1;
        if (!isForced) return;
      }
      await set(VARIABLE.analogueOut, [0, 0], AT_ONCE).catch(() => {});
      mayBeUp &&= (await get(VARIABLE.analogueOut, AT_ONCE)).some(Boolean);
    },
  };
}
