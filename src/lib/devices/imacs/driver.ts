import { equalBytes } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';
import { integerBytes, signedAt, unsignedAt, type ByteOrder } from '$lib/bytes/integers';
import { Unavailable, type Driver, type DriverHost, type Facts } from '$lib/instrument/device';
import { NoAnswer, type AskOptions, type RequestQueue } from '$lib/instrument/queue';
import type { Setting, Value } from '$lib/instrument/settings';
import { messageOf } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import { readBlocks, type MemoryAreas } from './blocks';
import { AREA_IDS, AREAS, COMMAND, decode, encode, HOST, type Area } from './frames';
import { fromWire, type Wire } from './settings';

export interface ImacsTasks {
  memory(area: Area): Promise<Uint8Array>;
}

/** Parameters are read whole this often, and one at a time in between. */
const PARAMETERS_MS = 5000;

/** A memory map and a backup fit one program, and one layout of its settings. */
export function modelOf([software, , , system, parameters]: readonly number[]): string {
  return `Software ${software}, parameters v${parameters}, system v${system}`;
}

/** The parameter area begins with its own size, as in the vendor's sample. Undefined if that does not tell. */
export function orderIn(parameters: Uint8Array | undefined): ByteOrder | undefined {
  if (!parameters || parameters.length < 2) return undefined;
  const fitting = (['little', 'big'] as const).filter(
    (order) => unsignedAt(parameters, 0, 2, order) === parameters.length,
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

export function driver(
  queue: RequestQueue,
  host: DriverHost<Wire>,
  address: number,
  chosenOrder?: ByteOrder,
): Driver<Wire> {
  let foundOrder: ByteOrder | undefined;
  /** Until the table has the order that was found, a value would be read the wrong way round. */
  let isIdentifying = false;
  const sizes = new Map<Area, number>();
  let model = '';
  let parametersAtMs = -Infinity;
  let justWritten: Setting | undefined;

  const ask = async (
    command: number,
    detail: number,
    data: number[] = [],
    options?: AskOptions,
  ): Promise<Uint8Array> =>
    decode(await queue.ask(encode(address, HOST, command, detail, data), options)).data;

  function valueIn(row: Setting<Value, Wire>, bytes: Uint8Array | undefined): Value | undefined {
    const { offset, length } = row.wire;
    return bytes && offset + length <= bytes.length
      ? fromWire(row, bytes.subarray(offset, offset + length))
      : undefined;
  }

  async function readWhole(command: number): Promise<MemoryAreas> {
    const read = await readBlocks(queue, address, command);
    const areas = AREA_IDS.filter((area) => AREAS[area].block === command);
    for (const area of areas) sizes.set(area, read[area]?.length ?? 0);
    if (command === COMMAND.parameters) parametersAtMs = performance.now();
    if (isIdentifying) foundOrder ??= orderIn(read.parameter);
    host.share((row) =>
      !isIdentifying && row.wire.area && areas.includes(row.wire.area)
        ? valueIn(row, read[row.wire.area])
        : undefined,
    );
    return read;
  }

  function refuseOutside(area: Area, offset: number, length: number): void {
    const size = sizes.get(area) ?? Infinity;
    if (offset + length <= size) return;
    throw new Unavailable(
      `This lies beyond the ${size} bytes that the controller has of ${AREAS[area].label.toLowerCase()}.`,
    );
  }

  async function readPart(area: Area, offset: number, length: number): Promise<Uint8Array> {
    refuseOutside(area, offset, length);
    return ask(COMMAND.part, AREAS[area].code, [...integerBytes(offset, 2, 'little'), length]);
  }

  async function writePart(
    area: Area,
    offset: number,
    length: number,
    value: number,
    options: AskOptions,
  ): Promise<void> {
    const { write, block } = AREAS[area];
    if (!write) throw new Error('Inputs and outputs can only be read.');
    refuseOutside(area, offset, length);
    // The two kinds of parameter end with the length of an extension, which is empty.
    const longs = [offset, value, length, ...(block === COMMAND.parameters ? [0] : [])];
    await queue.ask(
      encode(
        address,
        HOST,
        write,
        0,
        longs.flatMap((each) => integerBytes(each, 4, 'little')),
      ),
      options,
    );
  }

  const tasks: ImacsTasks = {
    memory: async (area) => (await readWhole(AREAS[area].block))[area] ?? new Uint8Array(),
  };

  return {
    tasks,
    otherReads: Object.fromEntries(
      AREA_IDS.map((area) => [
        AREAS[area].label,
        async () => counted((await tasks.memory(area)).length, 'byte'),
      ]),
    ),
    detected: () => ({
      model,
      foundOrder: foundOrder ?? '',
      parameterBytes: sizes.get('parameter') ?? 0,
      systemBytes: sizes.get('system') ?? 0,
    }),
    async identify() {
      const data = await ask(COMMAND.versions, 0).catch((cause: unknown) => {
        if (!(cause instanceof NoAnswer)) throw cause;
        throw new Error(
          `${messageOf(cause)} No baud rate is documented: try others, and check the bus address.`,
          { cause },
        );
      });
      model = modelOf([0, 2, 4, 6, 8].map((at) => unsignedAt(data, at, 2, 'little')));
      isIdentifying = true;
      // The sizes only help. A controller whose blocks fail can still be read in parts.
      for (const command of [COMMAND.status, COMMAND.parameters]) {
        await readWhole(command).catch((thrown: unknown) => {
          if (!queue.isOpen) throw thrown;
        });
      }
      [parametersAtMs, isIdentifying] = [-Infinity, false];
      return [
        ['Model', model],
        ['Bus address', String(address)],
        ...((chosenOrder ?? foundOrder) === 'big'
          ? ([['Memory', 'high byte first']] as Facts)
          : []),
      ];
    },
    async read(setting) {
      const { area, offset, length } = setting.wire;
      let bytes: Uint8Array | undefined;
      if (!area) {
        const versions = (bytes = await ask(COMMAND.versions, 0));
        host.share((row) => (row.wire.area ? undefined : valueIn(row, versions)));
      } else {
        refuseOutside(area, offset, length);
        const isFresh =
          AREAS[area].block === COMMAND.parameters &&
          performance.now() - parametersAtMs < PARAMETERS_MS;
        const isReadBack = setting === justWritten;
        if (isReadBack) justWritten = undefined;
        if (isFresh || isReadBack) return fromWire(setting, await readPart(area, offset, length));
        bytes = await tasks.memory(area);
      }
      const value = valueIn(setting, bytes);
      if (value === undefined) throw new Error('The reply is too short.');
      return value;
    },
    async write(setting, value, options) {
      const { area = 'io', offset, length, bit, decimals = 0 } = setting.wire;
      let number = Math.round(Number(value) * 10 ** decimals);
      if (bit !== undefined)
        number = ((await readPart(area, offset, 1))[0] & ~(1 << bit)) | (Number(value) << bit);
      await writePart(area, offset, length, number, options);
      justWritten = setting;
    },
    async run({ wire }, options, given) {
      const [offset, length, value] = [given.offset, given.length, given.value].map(Number);
      const [area, order] = [
        wire.area ?? (given.area as Area),
        chosenOrder ?? foundOrder ?? 'little',
      ];
      if (wire.area) {
        if (value < -(2 ** (8 * length - 1)) || value >= 2 ** (8 * length))
          throw new Error(`${value} does not fit that size.`);
        await writePart(area, offset, length, value, options);
      }
      const bytes = await readPart(area, offset, length);
      if (wire.area && !equalBytes(bytes, integerBytes(value, length, order))) {
        throw new Error(`It was written, but the controller reads back ${toHex(bytes)}.`);
      }
      const number = [1, 2, 4].includes(length)
        ? ` (${(length > 1 && !(value > 0) ? signedAt : unsignedAt)(bytes, 0, length, order)})`
        : '';
      return `${wire.area ? 'Read back ' : ''}${toHex(bytes)}${number}`;
    },
    // The protocol has no such command. The page says so beforehand.
    stop: () => Promise.resolve(),
  };
}
