import { Unavailable, type Driver, type DriverHost } from '$lib/instrument/device';
import { AT_ONCE, type RequestQueue } from '$lib/instrument/queue';
import { byteSize } from '$lib/text/numbers';
import { Feeder, type FeederState } from './batch/feeder';
import type { Batch } from './batch/store';
import { Refused, type Dialect, type Transfer } from './model/dialect';
import { extensionOf, fileNameBytes } from './model/names';
import { printing } from './model/settings';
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
  settleBatch(isTaken: boolean): Promise<void>;
}

export interface MarkerState {
  transfer?: { name: string; fraction: number };
  batch: FeederState;
}

export function driver(
  queue: RequestQueue,
  host: DriverHost<Wire>,
  marker: Dialect,
  isNetwork: boolean,
): Driver<Wire> {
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

  const tasks: MarkerTasks = {
    async list(extensions) {
      const names: string[] = [];
      for (const extension of extensions) names.push(...(await files.list(extension)));
      return [...new Set(names)].sort();
    },
    upload: (name, bytes, upload) =>
      transferring(name, async (progress) => {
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
    download: (name) =>
      transferring(name, (progress) =>
        files.download(name, { progress }).catch((thrown: unknown) => {
          if (thrown instanceof Refused)
            return files.download(name, { progress, isVolatile: true });
          throw thrown;
        }),
      ),
    async remove(name, isConfirmed) {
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
      const outcome = await sendBitmap(marker, field, bytes, queue.isArmed);
      host.note(`Bitmap field ${field} filled`);
      return outcome;
    },
    beginBatch: (batch, isConfirmed) => feeder.begin(batch, isConfirmed),
    resumeBatch: () => feeder.resume(),
    pauseBatch: () => feeder.pause(),
    settleBatch: (isTaken) => feeder.settle(isTaken),
  };

  return {
    tasks,
    state: (): MarkerState => ({ transfer, batch: feeder.state }),
    identify: marker.identify,
    leave: marker.leave,
    unseen: () => [...marker.lit].map((light) => `${light} was turned on here.`).at(0),
    async read({ wire }, options) {
      const status = wire.status && (await marker.status(options));
      if (status) host.share((row) => row.wire.status?.(status));
      const value = status ? wire.status?.(status) : await wire.read?.(marker);
      if (value === undefined) throw new Unavailable('This marker does not report it.');
      return value;
    },
    write: async ({ wire }, value, options) => void (await wire.write?.(marker, value, options)),
    async run({ wire, hazard, label }, options, given) {
      // The queue would refuse it too, but some of these read first.
      if (hazard && !queue.isArmed) throw new Error(`Arm the device first: "${label}" ${hazard}.`);
      const answer = await wire.run?.(marker, given, options);
      return typeof answer === 'string' ? answer : undefined;
    },
    async stop() {
      // Over TCP, a command in the middle of an upload would become part of the file.
      if (isNetwork && uploading) await uploading.catch(() => {});
      await marker.standDown(AT_ONCE);
    },
  };
}
