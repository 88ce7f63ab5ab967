import { FindingLog } from '$lib/inspection/finding';
import { bytesOf } from '$lib/inspection/pieces';
import { readCrd } from '$lib/ranging/crd/read';
import { sampleCrd } from '$lib/ranging/crd/sample';
import { COMMAND, saved, withoutStartUp } from './first-runs';
import { compare, measure } from './measure';

/** The baseline. It checks nothing. */
const SPLIT_PLAINLY = `require('fs').readFileSync(process.argv[1], 'utf8')
  .split('\\n').map((line) => line.trim().split(/\\s+/).map(Number))`;

/** Amplitudes make each line end differently, which is the slow case. */
function* withAmplitudes(pieces: Iterable<string>): Generator<string> {
  let shot = 0;
  for (const piece of pieces)
    yield piece.replace(/^(10 .*) na na$/gm, (_, start) => `${start} ${(++shot * 37) % 1000} na`);
}

const tiny = saved('tiny.fr2', sampleCrd(1, 10));
for (const [what, pieces] of [
  ['A million CRD records', sampleCrd(10, 100_000)],
  ['The same with amplitudes', withAmplitudes(sampleCrd(10, 100_000))],
] as const) {
  const [plain, inspect, convert] = await withoutStartUp(
    [saved('large.fr2', pieces), tiny],
    (file) => ['-e', SPLIT_PLAINLY, file],
    (file) => [COMMAND, 'inspect', file],
    (file) => [COMMAND, 'convert', file, saved('out.csv')],
  );
  compare(what, 'ms', ['plain splitting', plain], ['inspect', inspect]);
  compare(what, 'ms', ['to CSV', convert], ['inspect', inspect]);
}

const [million, tenMillion] = [10, 100].map((passes) => {
  const bytes = bytesOf(sampleCrd(passes, 100_000));
  const read = (): unknown => readCrd(bytes, { findings: new FindingLog(), progress() {} });
  return { ...measure(read, 3), fileBytes: bytes.length };
});
compare(
  'CRD, memory',
  'MB',
  ['file and index', (million.fileBytes + million.bytes) / 1e6],
  ['file', million.fileBytes / 1e6],
);
compare('CRD, growth of time', 'ms', ['ten million', tenMillion.ms], ['a million', million.ms]);
compare(
  'CRD, growth of memory',
  'MB',
  ['ten million', tenMillion.bytes / 1e6],
  ['a million', million.bytes / 1e6],
);
