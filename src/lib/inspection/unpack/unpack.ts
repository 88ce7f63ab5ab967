import { latin1 } from '$lib/text/encoding';
import { messageOf } from '$lib/text/errors';
import type { FormatEntry } from '../format';
import { InputFile } from '../input-file';
import { checkFileCount, checkUnpackedSize, LIMITS, PastLimit } from '../limits';
import { isTar, untar, unzip, type Entry } from './archives';
import { uncompress } from './compress';
import { gunzip, type Unpacked } from './gzip';

/** A file as it is once unpacked. One in an archive is named `archive.zip/path`. */
export interface Member extends Entry {
  /** Why it could not be unpacked. */
  refusal?: string;
}

const STREAMS: Partial<Record<string, (packed: Uint8Array) => Unpacked>> = {
  '\x1f\x8b': gunzip,
  '\x1f\x9d': uncompress,
};

async function isZippedFormat(file: Entry, formats: readonly FormatEntry[]): Promise<boolean> {
  for (const entry of formats.filter(({ isZipped }) => isZipped)) {
    if ((await entry.load()).format.recognise(new InputFile(file.name, file.bytes))) return true;
  }
  return false;
}

async function contentsOf(
  file: Entry,
  formats: readonly FormatEntry[],
): Promise<Entry[] | undefined> {
  const start = latin1(file.bytes.subarray(0, 4));
  const stream = STREAMS[start.slice(0, 2)]?.(file.bytes);
  if (stream)
    return [{ name: file.name, bytes: stream.bytes, damage: stream.damage ?? file.damage }];
  const isZip =
    ['PK\x03\x04', 'PK\x05\x06'].includes(start) && !(await isZippedFormat(file, formats));
  const entries = isZip ? unzip(file.bytes) : isTar(file.bytes) ? untar(file.bytes) : undefined;
  if (entries?.length === 0) throw new Error('The archive holds no files.');
  return entries?.map(({ name, bytes, damage }) => ({
    name: `${file.name}/${name}`,
    bytes,
    damage: damage ?? file.damage,
  }));
}

/** The files inside a gzip, .Z, ZIP or tar file, or else the file itself. It never rejects. */
export async function unpack(outer: Entry, formats: readonly FormatEntry[]): Promise<Member[]> {
  const members: Member[] = [];
  const refused = ({ name }: Entry, thrown: unknown): Member => ({
    name,
    bytes: new Uint8Array(),
    refusal: messageOf(thrown),
  });
  let total = 0;

  async function add(file: Entry, depth: number): Promise<void> {
    let inner: Entry[] | undefined;
    try {
      inner = await contentsOf(file, formats);
    } catch (thrown) {
      if (thrown instanceof PastLimit) throw thrown;
      return void members.push(refused(file, thrown));
    }
    if (!inner) {
      checkFileCount(members.push(file));
      return checkUnpackedSize(
        (total += file.bytes.length),
        outer.bytes.length,
        LIMITS.unpackedBytes,
      );
    }
    if (depth === LIMITS.depth)
      throw new PastLimit(
        `It is packed deeper than the limit of ${LIMITS.depth} layers. Unpack it first.`,
      );
    for (const each of inner) await add(each, depth + 1);
  }

  return add(outer, 0).then(
    () => members,
    (thrown: unknown) => [refused(outer, thrown)],
  );
}
