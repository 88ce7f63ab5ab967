import { concatBytes } from '$lib/bytes/bytes';
import { unsignedAt } from '$lib/bytes/integers';
import { Unavailable } from '$lib/instrument/device';
import type { Ask, AskOptions, RequestQueue } from '$lib/instrument/queue';
import { byteSize } from '$lib/text/numbers';
import { Refused, type Dialect, type Files } from '../model/dialect';
import { extensionOf, fileNameBytes, messageName, nameBytes, padded } from '../model/names';
import { FILE_BLOCK_BYTES, LAST_BLOCK, NO_PAGE, SERIAL, word } from './frames';
import { NAME_BYTES, namesIn } from './protocol';

export type Send = (
  command: number,
  data?: Iterable<number>,
  options?: AskOptions,
  ask?: Ask,
) => Promise<Uint8Array>;

const NAME_LENGTH = 16;
const STORING_MS = 10_000;

export async function listNames(
  send: Dialect['send'],
  command: number,
  extension: number[] = [],
): Promise<string[]> {
  const names: string[] = [];
  for (let page = 0; page < NO_PAGE; page++) {
    const data = await send(command, [page, ...extension]);
    const found = data[0] === NO_PAGE ? [] : namesIn(data, NAME_BYTES[command] ?? 12);
    if (found.length === 0) break;
    names.push(...found);
  }
  return names;
}

/** Firmware before 5.0.8 knows only messages, by names of eight letters. */
export function filesOver(queue: RequestQueue, send: Send, isModern: () => boolean): Files {
  const because =
    (why: string) =>
    (thrown: unknown): never => {
      throw thrown instanceof Refused || thrown instanceof Unavailable
        ? new Refused(why, { cause: thrown })
        : thrown;
    };
  return {
    async list(extension) {
      if (!isModern() && extension !== 'msf') return [];
      const names = isModern()
        ? await listNames(send, SERIAL.listFiles, nameBytes(extension, 8))
        : await listNames(send, SERIAL.listMessages);
      return names.map((name) => `${name}.${extension}`);
    },
    async upload(name, bytes, { isConfirmed, isVolatile, progress }) {
      const fullName = padded(fileNameBytes(name, NAME_LENGTH), NAME_LENGTH);
      if (!isModern() && extensionOf(name) !== 'msf')
        throw new Error('This firmware takes only .msf files over RS-232.');
      const command = !isModern()
        ? SERIAL.uploadMessage
        : isVolatile
          ? SERIAL.uploadToRam
          : SERIAL.upload;
      const count = Math.ceil(bytes.length / FILE_BLOCK_BYTES);
      if (count >= LAST_BLOCK)
        throw new Error(
          `RS-232 carries files of up to ${byteSize((LAST_BLOCK - 1) * FILE_BLOCK_BYTES)}.`,
        );
      const opening = [
        ...(isModern() ? fullName : padded(nameBytes(messageName(name), 8), 8)),
        ...word(count),
      ];
      await queue.alone(async (ask) => {
        const end = (): Promise<unknown> =>
          send(command, word(LAST_BLOCK), { isConfirmed, timeoutMs: STORING_MS }, ask);
        await send(command, opening, { isConfirmed }, ask).catch(
          because('The marker is not ready for a file.'),
        );
        try {
          for (let number = 0; number < count; number++) {
            progress(number / count);
            const part = bytes.subarray(number * FILE_BLOCK_BYTES, (number + 1) * FILE_BLOCK_BYTES);
            const taken = await send(
              command,
              [...word(number), ...part],
              { isConfirmed },
              ask,
            ).catch(because(`The marker did not take block ${number}.`));
            if (unsignedAt(taken, 0, 2, 'big') !== number)
              throw new Error(`The marker lost count of the blocks at ${number}.`);
          }
        } catch (thrown) {
          await end().catch(() => {});
          throw thrown;
        }
        await end().catch(because('The marker did not store the file. Its disk may be full.'));
      });
    },
    async download(name, { isVolatile, progress }) {
      const command = isVolatile ? SERIAL.downloadFromRam : SERIAL.download;
      const opening = padded(nameBytes(name, NAME_LENGTH), NAME_LENGTH);
      return queue.alone(async (ask) => {
        const size = await send(command, opening, { isOnce: true }, ask).catch(
          because(`The marker has no file "${name}" there.`),
        );
        const [count, parts] = [unsignedAt(size, 0, 2, 'big'), [] as Uint8Array[]];
        try {
          for (let number = 0; number < count; number++) {
            progress(number / count);
            const data = await send(command, word(number), {}, ask);
            if (unsignedAt(data, 0, 2, 'big') !== number)
              throw new Error(`The marker lost count of the blocks at ${number}.`);
            parts.push(data.subarray(2));
          }
        } finally {
          await send(command, word(LAST_BLOCK), { isOnce: true }, ask).catch(() => {});
        }
        return concatBytes(parts);
      });
    },
    async remove(name, options) {
      await send(
        SERIAL.deleteFile,
        padded(fileNameBytes(name, NAME_LENGTH), NAME_LENGTH),
        options,
      ).catch(because('The file is protected, or is not there.'));
    },
  };
}
