import { concatBytes } from '$lib/bytes/bytes';
import { pause } from '$lib/instrument/pause';
import type { Ask, AskOptions, RequestQueue } from '$lib/instrument/queue';
import { decodeText } from '$lib/text/encoding';
import { byteSize } from '$lib/text/numbers';
import { Refused, type Dialect, type Files } from '../model/dialect';
import { extensionOf, fileNameBytes, nameBytes } from '../model/names';
import { COPY, decode, dwords, dwordsIn, encode, FILE_BLOCK_BYTES, inDwords, TCP } from './frames';

export const LARGEST_FILE = 32_000_000;
const NAMES_A_PAGE = 25;
const LONGEST_NAME = 40;
/** Until the marker has waited 4 s for a block, it takes whatever comes for more of the file. */
const GIVES_UP_MS = 4500;

/** Every firmware lists these kinds. Any other extension needs 5.1.6. */
const KINDS: Record<string, number | undefined> = {
  msf: 1,
  db: 1,
  xml: 1,
  evh: 1,
  mfs: 2,
  unx: 2,
  mft: 4,
};
const COPY_ERRORS: Record<number, string> = {
  1: 'it ran out of memory, or its socket failed',
  2: 'a block took more than 4 s',
  8: 'it cannot write to its RAM disk',
  16: 'it cannot write to its hard disk',
  32: 'it could not give the file its name',
};

async function numberFrom(
  ask: Ask,
  request: Uint8Array,
  options: AskOptions = {},
): Promise<number> {
  const { command, data } = decode(await ask(request, { isOnce: true, ...options }));
  if (command === TCP.refusal) throw new Refused('The marker refused the transfer.');
  return dwordsIn(data)[0];
}

export function filesOver(queue: RequestQueue, send: Dialect['send']): Files {
  const block = (number: number): Uint8Array => encode(TCP.fileBlock, dwords(number));
  return {
    async list(extension) {
      const kind = Object.hasOwn(KINDS, extension) ? KINDS[extension] : undefined;
      const names: string[] = [];
      for (let page = 0; page <= 0xff && names.length === page * NAMES_A_PAGE; page++) {
        const data = await send(TCP.listFiles, [
          kind ?? 0,
          page,
          ...(kind ? [] : nameBytes(extension, 8)),
        ]);
        names.push(
          ...decodeText(data)
            .split(/[\n\0]/)
            .filter(Boolean),
        );
      }
      return names
        .map((name) => (extensionOf(name) ? name : `${name}.${kind === 1 ? 'msf' : extension}`))
        .filter((name) => extensionOf(name) === extension);
    },
    async upload(name, bytes, { isConfirmed, isVolatile, afterwards = 0, progress }) {
      const head = [
        ...dwords(bytes.length),
        afterwards,
        isVolatile ? COPY.toRam : COPY.toDisk,
        0,
        0,
      ];
      const opening = encode(TCP.copyFile, [
        ...head,
        ...inDwords(fileNameBytes(name, LONGEST_NAME)),
      ]);
      await queue.alone(async (ask) => {
        try {
          await numberFrom(ask, opening, { isConfirmed });
          for (let at = 0; at < bytes.length; at += FILE_BLOCK_BYTES) {
            progress(at / bytes.length);
            const number = await numberFrom(ask, bytes.subarray(at, at + FILE_BLOCK_BYTES), {
              isConfirmed,
              isData: true,
            });
            if (number !== at / FILE_BLOCK_BYTES + 1)
              throw new Error(`The marker lost count of the blocks at ${byteSize(at)}.`);
          }
        } catch (thrown) {
          if (thrown instanceof Refused || !isConfirmed || !queue.isOpen) throw thrown;
          await pause(GIVES_UP_MS);
          const code = await numberFrom(ask, block(0), { isUrgent: true }).catch(() => 2);
          if (code === 2 || !COPY_ERRORS[code]) throw thrown;
          throw new Error(`The marker did not store the file: ${COPY_ERRORS[code]}.`, {
            cause: thrown,
          });
        }
        const code = await numberFrom(ask, block(0), { timeoutMs: 10_000, isUrgent: true });
        if (code !== 0)
          throw new Error(
            `The marker did not store the file: ${COPY_ERRORS[code] ?? `error ${code}`}.`,
          );
      });
    },
    async download(name, { isVolatile, progress }) {
      const head = [...dwords(0), 0, isVolatile ? COPY.fromRam : COPY.fromDisk, 0, 0];
      const opening = encode(TCP.copyFile, [...head, ...inDwords(nameBytes(name, LONGEST_NAME))]);
      return queue.alone(async (ask) => {
        const size = await numberFrom(ask, opening);
        if (!(size > 0))
          throw new Refused(`The marker has no file "${name}" there, or it is empty.`);
        const [count, parts] = [Math.ceil(size / FILE_BLOCK_BYTES), [] as Uint8Array[]];
        try {
          if (size > LARGEST_FILE)
            throw new Error(
              `The file has ${byteSize(size)}, and the limit is ${byteSize(LARGEST_FILE)}.`,
            );
          for (let number = 0; number < count; number++) {
            progress(number / count);
            parts.push(
              await ask(block(number), {
                dataBytes: Math.min(FILE_BLOCK_BYTES, size - number * FILE_BLOCK_BYTES),
              }),
            );
          }
        } finally {
          await ask(block(count), { isUnanswered: true, isUrgent: true }).catch(() => {});
        }
        return concatBytes(parts);
      });
    },
    async remove(name, options) {
      const [code] = dwordsIn(
        await send(TCP.deleteFile, inDwords(fileNameBytes(name, 48)), options),
      );
      if (code !== 0) throw new Refused(`The marker has no file "${name}".`);
    },
  };
}
