import { viewOf } from '$lib/bytes/bytes';
import { integerBytes, type ByteOrder } from '$lib/bytes/integers';
import { isNoDate } from '$lib/instrument/clock';
import { Unavailable, type Driver, type DriverHost } from '$lib/instrument/device';
import { AT_ONCE, NoAnswer, type AskOptions, type RequestQueue } from '$lib/instrument/queue';
import { showBytes } from '$lib/instrument/traffic';
import { decodePadded } from '$lib/text/encoding';
import { messageOf } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import { faultRecordsIn, type FaultRecord } from './faults';
import { COMMAND, decode, encode } from './frames';
import { CLEAR_HOURS, kindOfLaser, checkedParametersIn, type Parameter } from './parameters';
import { inWords, lockDateIn } from './protocol';
import * as table from './settings';

export interface RaycusTasks {
  /** All that the laser reports by itself, whether the documents name it or not. */
  state(): Promise<Parameter[]>;
  faultHistory(): Promise<FaultRecord[]>;
}

/** What the switches choose. */
export interface Variant {
  order?: ByteOrder;
  /** The number of the first fault record. */
  firstRecord?: number;
  /** The second number of a request for fault records is the last one's, and no count. */
  asksForLast?: boolean;
}

export const FAULT_HISTORY = 'Fault history';
export const SYSTEM_INFORMATION = 'System information';

const CONTINUOUS = 2;
/** The likeliest first. */
const KINDS_TO_TRY = [CONTINUOUS, 3, 1, 4, 0];
const RECORDS_AT_ONCE = 10;
const MOST_RECORDS = 2000;
const IDS_AT_ONCE = 8;

export function driver(
  queue: RequestQueue,
  host: DriverHost<table.Wire>,
  address: number,
  chosenKind?: number,
  { order, firstRecord = 0, asksForLast }: Variant = {},
): Driver<table.Wire> {
  let kind = chosenKind ?? CONTINUOUS;
  let mayBeOpen = false;

  async function ask(
    command: number,
    data: Iterable<number> = [],
    options?: AskOptions,
  ): Promise<Uint8Array> {
    const { damagedFrames } = queue;
    try {
      return decode(await queue.ask(encode(address, command, data), options)).data;
    } catch (cause) {
      // It may be in a layout that no document draws.
      if (!(cause instanceof NoAnswer) || queue.damagedFrames === damagedFrames) throw cause;
      const odd = queue.traffic.entries().findLast((entry) => entry.kind === 'damaged');
      const bytes = showBytes(odd?.bytes.subarray(0, 80) ?? new Uint8Array(), true);
      throw new NoAnswer(`${messageOf(cause)} What came was ${bytes}`, { cause });
    }
  }

  async function readIds(ids: number[], unit = 0, options?: AskOptions): Promise<Parameter[]> {
    const data = ids.flatMap((id) => [0, (kind << 4) | unit, ...integerBytes(id, 2, 'big')]);
    return checkedParametersIn(await ask(COMMAND.parameters, data, options), order);
  }

  async function findKind(): Promise<number | undefined> {
    for (kind of KINDS_TO_TRY) {
      const found = await readIds([table.state.wire.id ?? 0], 0, { isOnce: true }).catch(() => []);
      if (found[0]?.value !== undefined) return kind;
    }
    return undefined;
  }

  async function moveShutter(command: number, options: AskOptions): Promise<void> {
    mayBeOpen ||= command === COMMAND.openShutter && queue.isArmed;
    await ask(command, [], options);
    mayBeOpen = command === COMMAND.openShutter;
  }

  async function clearHours(options: AskOptions): Promise<string> {
    await readIds([CLEAR_HOURS], 0, options);
    const [on, emitting] = [await host.read(table.hoursOn), await host.read(table.hoursEmitting)];
    if (on === 0 && emitting === 0) return 'Both now read 0.';
    throw new Error(`The laser did not clear them: they read ${on} and ${emitting}.`);
  }

  const tasks: RaycusTasks = {
    state: async () => checkedParametersIn(await ask(COMMAND.state), order),
    async faultHistory() {
      const all: FaultRecord[] = [];
      for (;;) {
        const first = firstRecord + all.length;
        const range = [first, RECORDS_AT_ONCE + (asksForLast ? first - 1 : 0)].flatMap((each) =>
          integerBytes(each, 4, 'big'),
        );
        const { total, records } = faultRecordsIn(await ask(COMMAND.faults, range));
        all.push(...records);
        if (records.length === 0 || all.length >= Math.min(total, MOST_RECORDS)) return all;
      }
    },
  };

  return {
    tasks,
    history: async () =>
      (await tasks.faultHistory()).map(({ time, faults }) => `${time} ${faults.join('; ')}`),
    otherReads: {
      [SYSTEM_INFORMATION]: async () => decodePadded(await ask(COMMAND.system)),
      State: async () => counted((await tasks.state()).length, 'parameter'),
      [FAULT_HISTORY]: async () => {
        const records = await tasks.faultHistory();
        return (
          records.find(({ time }) => isNoDate(time))?.time ?? counted(records.length, 'record')
        );
      },
    },
    async identify() {
      const ifAnswered = (thrown: unknown): undefined => {
        if (!(thrown instanceof NoAnswer)) throw thrown;
      };
      // The two texts disagree about the first of these, so either will do.
      const system = await ask(COMMAND.system).catch(ifAnswered);
      const reported = (await (system ? tasks.state().catch(ifAnswered) : tasks.state())) ?? [];
      const model = system ? decodePadded(system) : 'not told';
      const told = reported.map(({ owner }) => owner >> 4).find(Boolean);
      const found = chosenKind ?? told ?? (await findKind());
      kind = found ?? CONTINUOUS;
      return [
        ['Model', model],
        ['Kind', found === undefined ? 'not found: choose the device type' : kindOfLaser(kind)],
      ];
    },
    unseen: () => (mayBeOpen ? 'The shutter was opened here.' : undefined),
    async read(setting, options) {
      const { id } = setting.wire;
      if (id === undefined) {
        const data = await ask(COMMAND.lockTime);
        if (data.length !== 4)
          throw new Unavailable('The lock time is not laid out as the documents say.');
        return setting === table.wrongPasswords ? data[3] : lockDateIn(data);
      }
      const alike = [...table.PARAMETERS]
        .filter(([, { isLive }]) => !isLive === !setting.isLive)
        .map(([each]) => each);
      const first = alike.indexOf(id) - (alike.indexOf(id) % IDS_AT_ONCE);
      const ids = options?.isUrgent ? [id] : alike.slice(first, first + IDS_AT_ONCE);
      const found = new Map((await readIds(ids, 0, options)).map((each) => [each.id, each]));
      host.share((row) => table.fromWire(row, found.get(row.wire.id ?? -1)));
      const value = table.fromWire(setting, found.get(id));
      if (value === undefined)
        throw new Unavailable(`${found.get(id)?.type ?? 'The laser left it out'}.`);
      return value;
    },
    write: () =>
      Promise.reject(new Error('No document gives the command that writes a parameter.')),
    async run(action, options, given) {
      if (action === table.readParameter) {
        const [, digits] = /^(?:0x)?([0-9a-f]{1,4})$/i.exec(String(given.id).trim()) ?? [];
        if (!digits) throw new Error('Type up to four hex digits, such as 0083.');
        const id = parseInt(digits, 16);
        if (id === CLEAR_HOURS) throw new Error('Asking for 009E would clear the hour counters.');
        const [found] = await readIds([id], Number(given.unit));
        if (found?.value === undefined)
          throw new Error(`${found?.type ?? 'The laser left it out'}.`);
        return `${table.nameOf(id)}: ${inWords(found)} (${found.type})`;
      }
      if (action === table.clearHours) return clearHours(options);
      if (action !== table.modulation)
        return void (await moveShutter(action.wire.command, options));
      const data = new Uint8Array(12);
      for (const [i, value] of [given.frequency, given.duty, given.power].entries()) {
        viewOf(data).setFloat32(i * 4, Number(value));
      }
      await ask(COMMAND.modulation, data, options);
      return undefined;
    },
    // No reading shows the shutter, so it must be acknowledged.
    stop: () => moveShutter(COMMAND.closeShutter, AT_ONCE),
  };
}
