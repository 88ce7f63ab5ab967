import { concatBytes } from '$lib/bytes/bytes';
import { FindingLog } from '$lib/inspection/finding';
import { readCrd } from '$lib/ranging/crd/read';
import { sampleCrd } from '$lib/ranging/crd/sample';
import { decodeText, encodeText } from '$lib/text/encoding';
import { compare, measure } from './measure';

const fileOf = (passes: number): Uint8Array =>
  concatBytes(Array.from(sampleCrd(passes, 100_000), encodeText));
const readAndCheck = (bytes: Uint8Array): unknown =>
  readCrd(bytes, { findings: new FindingLog(), progress() {} });

/** The baseline. It checks nothing. */
function splitPlainly(bytes: Uint8Array): number[][] {
  return decodeText(bytes)
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
}

const million = fileOf(10);
const ours = measure(() => readAndCheck(million), 7);
const plain = measure(() => splitPlainly(million), 3);
compare(
  'CRD, a million records',
  'ms',
  ['plain splitting', plain.ms],
  ['read and checked', ours.ms],
);
compare(
  'CRD, memory',
  'MB',
  ['file and index', (million.length + ours.bytes) / 1e6],
  ['file', million.length / 1e6],
);

const tenMillion = fileOf(100);
const large = measure(() => readAndCheck(tenMillion), 3);
compare('CRD, growth of time', 'ms', ['ten million', large.ms], ['a million', ours.ms]);
compare(
  'CRD, growth of memory',
  'MB',
  ['ten million', large.bytes / 1e6],
  ['a million', ours.bytes / 1e6],
);
