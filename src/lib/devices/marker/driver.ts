import { rowsOf, Unavailable, type DeviceFile } from '$lib/instrument/device';
import type { Driver, DriverHost, Group } from '$lib/instrument/device';
import { AT_ONCE, type RequestQueue } from '$lib/instrument/queue';
import { byteSize, counted } from '$lib/text/numbers';
import { Feeder, type FeederState } from './batch/feeder';
import { isSpoilingEffect, isSpoilingRow, LOCKED } from './batch/lock';
import { fixedFields } from './batch/prepare';
import type { Batch, FixedField } from './batch/store';
import { Refused, type Dialect, type Transfer } from './model/dialect';
import { extensionOf, fileNameBytes } from './model/names';
import { fifoOff, fifoSize, MARKING, printing, start } from './model/settings';
import type { Wire } from './model/wire';
import { sendBitmap } from './tcp/bitmap';
import { LARGEST_FILE } from './tcp/files';

export interface Upload extends Pick<Transfer, 'isVolatile' | 'afterwards'> {
  /** The user has agreed to lose a file of this name, or the configuration. */
  isConfirmed?: boolean;
}

export interface MarkerTasks {
  list(extensions: string[]): Promise<string[]>;
  upload(name: string, bytes: Uint8Array, upload: Upload): Promise<void>;
  download(name: string): Promise<Uint8Array>;
  remove(name: string, isConfirmed: boolean): Promise<void>;
  cancelTransfer(): void;
  /** The present message, as SVG. */
  preview(): Promise<Uint8Array>;
  sendBitmap(field: number, bytes: Uint8Array): Promise<string>;
  beginBatch(batch: Omit<Batch, 'id'>, isConfirmed: boolean): Promise<void>;
  resumeBatch(): Promise<void>;
  pauseBatch(): void;
  /** The other fields that would become FIFOs, and hold text. */
  fixedFields(fields: number[]): Promise<FixedField[]>;
  /** `marked` is how many rows are on parts. `isInsisted` overrules the marker's own count. */
  settleBatch(marked: number, isInsisted?: boolean): Promise<void>;
  abandonBatch(): Promise<void>;
}

/** Messages and what they draw on, and the configuration. Fonts can be installed again. */
const BACKED_UP = ['msf', 'xml', 'db', 'evh', 'cnf'];
/** Not every firmware lists them. */
const CONFIGURATION = ['sysvars.cnf', 'oemvars.cnf'];

export interface MarkerState {
  transfer?: { name: string; fraction: number };
  batch: FeederState;
}

export function driver(
  queue: RequestQueue,
  host: DriverHost<Wire>,
  marker: Dialect,
  isNetwork: boolean,
  groups: readonly Group<Wire>[],
): Driver<Wire> {
  const spoiling = new Set(
    [...rowsOf({ groups })].flatMap(([id, row]) => (isSpoilingRow(id) ? row : [])),
  );
  const { files } = marker;
  const feeder = new Feeder(marker, queue, host);
  let transfer: (Required<MarkerState>['transfer'] & { isCancelled?: boolean }) | undefined;
  let uploading: Promise<unknown> | undefined;

  async function transferring<T>(
    name: string,
    work: (progress: Transfer['progress']) => Promise<T>,
  ): Promise<T> {
    if (transfer) throw new Error(`${transfer.name} is still being copied.`);
    const own = { name, fraction: 0, isCancelled: false };
    transfer = own;
    try {
      return await work((fraction) => {
        if (own.isCancelled) throw new Error('Cancelled.');
        own.fraction = fraction;
      });
    } finally {
      transfer = uploading = undefined;
    }
  }

  async function refuseInBatch(): Promise<void> {
    if (await feeder.isOpen()) throw new Error(LOCKED);
  }

  const download = (name: string, progress: Transfer['progress']): Promise<Uint8Array> =>
    files.download(name, { progress }).catch((thrown: unknown) => {
      if (thrown instanceof Refused) return files.download(name, { progress, isVolatile: true });
      throw thrown;
    });

  async function backedUpFiles(): Promise<DeviceFile[]> {
    const [names, unlisted] = [new Set(CONFIGURATION), [] as DeviceFile[]];
    for (const extension of BACKED_UP) {
      try {
        for (const name of await files.list(extension)) names.add(name);
      } catch (thrown) {
        unlisted.push({ name: `*.${extension}`, read: () => Promise.reject(thrown) });
      }
    }
    const fileOf = (name: string): DeviceFile => ({
      name,
      read: (progress) => transferring(name, () => download(name, progress)),
    });
    return [...[...names].sort().map(fileOf), ...unlisted];
  }

  const tasks: MarkerTasks = {
    async list(extensions) {
      const names: string[] = [];
      for (const extension of extensions) names.push(...(await files.list(extension)));
      return [...new Set(names)].sort();
    },
    upload: (name, bytes, upload) =>
      transferring(name, async (progress) => {
        await refuseInBatch();
        fileNameBytes(name, Infinity);
        if (bytes.length === 0 || bytes.length > LARGEST_FILE)
          throw new Error(`A file has from 1 byte to ${byteSize(LARGEST_FILE)}.`);
        // While it copies, the marker hears no Stop.
        if (await host.read(printing))
          throw new Error(
            'Stop marking first: the marker does nothing else while it takes a file.',
          );
        if (
          !upload.isConfirmed &&
          (upload.afterwards || (await files.list(extensionOf(name))).includes(name))
        ) {
          throw new Error(
            `"${name}" would overwrite something on the marker, and that has not been confirmed.`,
          );
        }
        await (uploading = files.upload(name, bytes, { ...upload, isConfirmed: true, progress }));
        host.note(`File ${name} uploaded`);
      }),
    download: (name) => transferring(name, (progress) => download(name, progress)),
    async remove(name, isConfirmed) {
      await refuseInBatch();
      await files.remove(name, { isConfirmed });
      host.note(`File ${name} deleted`);
    },
    cancelTransfer: () => void (transfer && (transfer.isCancelled = true)),
    preview: () =>
      transferring('The preview', async (progress) => {
        await marker.draw();
        return files.download('dump.svg', { progress, isVolatile: true });
      }),
    async sendBitmap(field, bytes) {
      if (!isNetwork) throw new Error('Bitmap fields can be filled only over the network.');
      await refuseInBatch();
      const outcome = await sendBitmap(marker, field, bytes, queue.isArmed);
      host.note(`Bitmap field ${field} filled`);
      return outcome;
    },
    beginBatch: (batch, isConfirmed) => feeder.begin(batch, isConfirmed),
    resumeBatch: () => feeder.resume(),
    pauseBatch: () => feeder.pause(),
    fixedFields: (fields) => fixedFields(marker, fields),
    settleBatch: (marked, isInsisted = false) => feeder.settle(marked, isInsisted),
    abandonBatch: () => feeder.abandon(),
  };

  return {
    tasks,
    state: (): MarkerState => ({ transfer, batch: feeder.state }),
    identify: marker.identify,
    leave: marker.leave,
    files: backedUpFiles,
    history: marker.history,
    otherReads: {
      'List of messages': async () => counted((await files.list('msf')).length, 'message'),
      ...(marker.history && {
        'Last alarms': async () => (await marker.history?.())?.join('; ') || 'None',
      }),
    },
    async forbids(what) {
      const spoils =
        what instanceof Uint8Array
          ? isSpoilingEffect(queue.traffic.protocol.effect(what))
          : spoiling.has(what);
      return spoils && (await feeder.isOpen()) ? LOCKED : undefined;
    },
    unseen: () => [...marker.lit].map((light) => `${light} was turned on here.`).at(0),
    async read({ wire }, options) {
      const status = wire.status && (await marker.status(options));
      if (status) host.share((row) => row.wire.status?.(status));
      // A count that fails is made again from the next status.
      if (status) feeder.count(status).catch(() => {});
      const value = status ? wire.status?.(status) : await wire.read?.(marker);
      if (value === undefined) throw new Unavailable('This marker does not report it.');
      return value;
    },
    write: async ({ wire }, value, options) => void (await wire.write?.(marker, value, options)),
    async run(action, options, asked) {
      const { wire, hazard, label } = action;
      // The queue would refuse it too, but some of these read first.
      if (hazard && !queue.isArmed) throw new Error(`Arm the device first: "${label}" ${hazard}.`);
      const stopped = host.untilStop();
      const copies = MARKING.includes(action) && (await feeder.marksFor(Number(asked.copies ?? 1)));
      if (stopped.aborted) throw new Error('Stop cancelled the command.');
      const given = action === start ? { copies: Number(copies) } : asked;
      const answer = await wire.run?.(marker, given, options);
      if (action === fifoOff && (await host.read(fifoSize).catch(() => 0)) > 0)
        throw new Error('The marker has acknowledged it, but its FIFO is still on.');
      return typeof answer === 'string' ? answer : undefined;
    },
    async stop() {
      // Over TCP, a command in the middle of an upload would become part of the file.
      if (isNetwork && uploading) await uploading.catch(() => {});
      await marker.standDown(AT_ONCE);
    },
  };
}
