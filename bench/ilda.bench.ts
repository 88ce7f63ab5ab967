// Checks every point of 50 MB of ILDA, beside @laser-dac/ilda-reader, which decodes them and checks none.
import { fromByteArray } from '@laser-dac/ilda-reader';
import { concatBytes } from '$lib/bytes/bytes';
import { FindingLog } from '$lib/inspection/finding';
import type { PointFormat } from '$lib/show/ilda/layout';
import { decodeAll, readIlda, type IldaFile } from '$lib/show/ilda/read';
import { sampleFrames } from '$lib/show/ilda/sample';
import { writeIlda } from '$lib/show/ilda/write';
import { COMMAND, saved, withoutStartUp } from './first-runs';
import { compare, measure } from './measure';

const FILE_BYTES = 50e6;
const BASELINE = '@laser-dac/ilda-reader';

const DECODE = `require('${BASELINE}').fromByteArray(require('fs').readFileSync(process.argv[1]))`;

function fileOf(format: PointFormat, fileBytes: number): Uint8Array {
  const frames = sampleFrames();
  const [frame] = writeIlda(frames, { format, usesDefaultPalette: true });
  const length = Math.ceil(fileBytes / frame.length);
  const all = Array.from({ length }, (_, i) => frames[i % frames.length]);
  return concatBytes([...writeIlda(all, { format, usesDefaultPalette: true })]);
}

// The two formats that nearly all real files have.
for (const format of [5, 0] as const) {
  const bytes = fileOf(format, FILE_BYTES);
  const what = `50 MB of ILDA format ${format}`;
  const [theirsMs, oursMs] = await withoutStartUp(
    [saved('large.ild', [bytes]), saved('tiny.ild', [fileOf(format, 1)])],
    (file) => ['-e', DECODE, file],
    (file) => [COMMAND, 'inspect', file],
  );
  compare(`${what}, time`, 'ms', [BASELINE, theirsMs], ['inspect', oursMs]);
  const read = (): IldaFile => readIlda(bytes, { findings: new FindingLog(), progress() {} });
  const ours = measure(() => decodeAll(read()), 1);
  const theirs = measure(() => fromByteArray(bytes as unknown as number[]), 1);
  compare(`${what}, all decoded`, 'ms', [BASELINE, theirs.ms], ['Fieldbeam', ours.ms]);
  compare(`${what}, memory`, 'MB', [BASELINE, theirs.bytes / 1e6], ['Fieldbeam', ours.bytes / 1e6]);
}
