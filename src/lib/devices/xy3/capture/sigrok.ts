// A sigrok session is a ZIP file: `metadata` describes the samples in `logic-1-1`, `logic-1-2`, …
import { unzipSync } from 'fflate';
import type { ReadContext } from '$lib/inspection/format';
import { checkFileCount, checkUnpackedSize, PastLimit } from '$lib/inspection/limits';
import { decodeText, latin1 } from '$lib/text/encoding';
import { parseTyped } from '$lib/text/numbers';
import { RULES, type Signals } from './signals';

const LARGEST_METADATA = 1 << 16;
/** Parts are unpacked this much at a time. */
const BATCH_BYTES = 1 << 26;
const PART = /^logic-1(?:-(\d+))?$/;
const PREFIXES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };

function sizesIn(zip: Uint8Array): Map<string, number> {
  const sizes = new Map<string, number>();
  let count = 0;
  unzipSync(zip, {
    filter({ name, originalSize }) {
      checkFileCount(++count);
      sizes.set(name, Math.max(originalSize, sizes.get(name) ?? 0));
      return false;
    },
  });
  return sizes;
}

export function isSigrok(bytes: Uint8Array): boolean {
  if (latin1(bytes.subarray(0, 4)) !== 'PK\x03\x04') return false;
  try {
    const names = [...sizesIn(bytes).keys()];
    return (
      names.includes('metadata') &&
      (names.includes('version') || names.some((name) => PART.test(name)))
    );
  } catch {
    // Without its directory, it is known by its first entry.
    return bytes[26] === 7 && latin1(bytes.subarray(30, 37)) === 'version';
  }
}

function unpacked(zip: Uint8Array, names: string[]): Uint8Array[] {
  const wanted = new Set(names);
  // Deleting lets only the first entry of a name through.
  const files = unzipSync(zip, { filter: ({ name }) => wanted.delete(name) });
  return names.map((name) => files[name]);
}

function* partsOf(
  zip: Uint8Array,
  sizes: Map<string, number>,
  context: ReadContext,
): Generator<Uint8Array> {
  const numberOf = (name: string): number => Number(PART.exec(name)?.[1] ?? 1);
  const names = [...sizes.keys()]
    .filter((name) => PART.test(name))
    .sort((a, b) => numberOf(a) - numberOf(b));
  const missing = names.findIndex((name, i) => numberOf(name) !== i + 1);
  if (missing >= 0) {
    names.length = missing;
    context.findings.add(
      RULES.damaged,
      { offset: 0 },
      `Part ${missing + 1} of the samples is missing, so only those before it are read. Save the capture again.`,
    );
  }
  for (let from = 0, to = 0; from < names.length; from = to) {
    for (let bytes = 0; to < names.length && bytes < BATCH_BYTES;)
      bytes += sizes.get(names[to++]) ?? 0;
    yield* unpacked(zip, names.slice(from, to));
    context.progress(to / names.length / 2);
  }
}

function readSession(zip: Uint8Array, signals: Signals, context: ReadContext): string | undefined {
  const sizes = sizesIn(zip);
  checkUnpackedSize(
    [...sizes.values()].reduce((sum, size) => sum + size, 0),
    zip.length,
  );
  if ((sizes.get('metadata') ?? Infinity) > LARGEST_METADATA)
    return 'Its description is missing or too long.';
  const metadata = decodeText(unpacked(zip, ['metadata'])[0]);
  const [, digits = '', prefix = ''] = /^samplerate *= *([\d.,]+) *([kMG]?)/im.exec(metadata) ?? [];
  const rateHz = (parseTyped(digits) ?? 0) * PREFIXES[prefix.toLowerCase()];
  const unitBytes = Number(/^unitsize *= *(\d+)/m.exec(metadata)?.[1]);
  if (!(rateHz > 0 && rateHz < Infinity)) return 'It states no sample rate.';
  if (!(unitBytes >= 1)) return 'It holds no logic channels.';

  const probes = [...metadata.matchAll(/^probe(\d+) *=(.*)/gm)].map(
    ([, n, name]) => [Number(n) - 1, name.trim()] as const,
  );
  const channels = Math.min(
    8 * unitBytes,
    Math.max(0, ...probes.map(([bit]) => bit + 1)) || Infinity,
    1024,
  );
  const named = new Map(probes);
  signals.names = signals.limited(
    Array.from({ length: channels }, (_, bit) => named.get(bit) || `D${bit}`),
    { offset: 0 },
  );
  signals.sampleRateHz = rateHz;
  // A channel that was switched off holds anything.
  const mask = signals.names.reduce(
    (bits, _, bit) => (named.size === 0 || named.has(bit) ? bits | (1 << bit) : bits),
    0,
  );
  let [sample, byte, levels, last] = [0, 0, 0, NaN];
  for (const part of partsOf(zip, sizes, context)) {
    for (let at = 0; at < part.length; at++) {
      if (byte < 4) levels |= part[at] << (8 * byte);
      if (++byte < unitBytes) continue;
      if ((levels & mask) !== last) signals.add(sample / rateHz, (last = levels & mask));
      sample++;
      byte = levels = 0;
    }
    if (signals.isFull) break;
  }
  return undefined;
}

export function readSigrok(zip: Uint8Array, signals: Signals, context: ReadContext): void {
  const report = (message: string, rule = RULES.damaged): void =>
    context.findings.add(rule, { offset: 0 }, message);
  try {
    const problem = readSession(zip, signals, context);
    if (problem) report(`${problem} Save it again from PulseView or sigrok-cli.`);
  } catch (thrown) {
    if (thrown instanceof PastLimit)
      report(
        `${thrown.message} A shorter capture, or one exported as VCD, will open.`,
        RULES.pastLimit,
      );
    else report('The sigrok file is damaged or cut short. Save or copy it again.');
  }
}
