// An archive is gzipped lines of JSON: a header, one line for each record, and a footer that counts
// them. Lines let an archive of any size be written and read a record at a time.
import * as v from 'valibot';
import { latin1 } from '$lib/text/encoding';
import { STORES } from './database';

export const ARCHIVE_VERSION = 2;
const FORMAT = 'fieldbeam-archive';

const Header = v.object({
  format: v.literal(FORMAT),
  version: v.number(),
  preferences: v.optional(v.record(v.string(), v.string()), {}),
});
const Entry = v.object({
  store: v.picklist(STORES),
  record: v.looseObject({ id: v.string(), updatedAt: v.optional(v.number(), 0) }),
});
const Footer = v.object({ records: v.number() });

export type Entry = v.InferOutput<typeof Entry>;
export type Preferences = Record<string, string>;

const ARRAYS = {
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

/** What JSON cannot hold becomes `{ $: kind, value }`. */
function encode(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value))
    return { $: 'number', value: String(value) };
  if (typeof value === 'bigint') return { $: 'bigint', value: String(value) };
  if (!ArrayBuffer.isView(value)) return value;
  return {
    $: value.constructor.name,
    value: btoa(latin1(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))),
  };
}

const Tagged = v.strictObject({ $: v.string(), value: v.string() });

function decode(_key: string, tagged: unknown): unknown {
  if (typeof tagged !== 'object' || !v.is(Tagged, tagged)) return tagged;
  const { $: kind, value } = tagged;
  if (kind === 'number') return Number(value);
  if (kind === 'bigint') return BigInt(value);
  if (!Object.hasOwn(ARRAYS, kind)) return tagged;
  const text = atob(value);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new ARRAYS[kind as keyof typeof ARRAYS](bytes.buffer);
}

export const lineOf = (value: object): string => `${JSON.stringify(value, encode)}\n`;

export async function* archiveLines(
  entries: AsyncIterable<Entry>,
  preferences: Preferences,
): AsyncGenerator<string> {
  yield lineOf({
    format: FORMAT,
    version: ARCHIVE_VERSION,
    writtenAt: new Date().toISOString(),
    preferences,
  });
  let records = 0;
  for await (const entry of entries) {
    records++;
    yield lineOf(entry);
  }
  yield lineOf({ records });
}

async function* linesIn(file: Blob): AsyncGenerator<string> {
  const isPacked = new Uint8Array(await file.slice(0, 1).arrayBuffer())[0] === 0x1f;
  const bytes = isPacked
    ? file.stream().pipeThrough(new DecompressionStream('gzip'))
    : file.stream();
  const reader = bytes.pipeThrough(new TextDecoderStream()).getReader();
  let held = '';
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    const [first, ...others] = next.value.split('\n');
    held += first;
    for (const other of others) {
      yield held;
      held = other;
    }
  }
  if (held) yield held;
}

/** Each line as a value, and then undefined if the rest cannot be read. */
async function* valuesIn(file: Blob): AsyncGenerator<unknown> {
  try {
    for await (const line of linesIn(file)) yield JSON.parse(line, decode);
  } catch {
    yield undefined;
  }
}

/** Throws, at the place, if the file is no archive, is damaged or cut short, or is of a newer version. */
export async function readArchive(
  file: Blob,
  take: (entry: Entry) => unknown,
): Promise<Preferences> {
  const values = valuesIn(file);
  const header = v.safeParse(Header, (await values.next()).value);
  if (!header.success)
    throw new Error('This is no Fieldbeam archive. Choose a file that ends in .fieldbeam.');
  const { version, preferences } = header.output;
  if (version > ARCHIVE_VERSION) {
    throw new Error(
      `This archive is of version ${version}, from a newer Fieldbeam. Update Fieldbeam to restore it.`,
    );
  }
  let [records, isWhole] = [0, false];
  for await (const value of values) {
    isWhole = v.is(Footer, value) && value.records === records;
    if (isWhole) continue;
    const entry = v.safeParse(Entry, value);
    if (!entry.success) break;
    records++;
    await take(entry.output);
  }
  if (!isWhole)
    throw new Error(`The archive is damaged or cut short after record ${records}. Copy it again.`);
  return preferences;
}
