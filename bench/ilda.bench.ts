// Decodes and checks 50 MB of ILDA, beside @laser-dac/ilda-reader, which only decodes.
import { fromByteArray } from '@laser-dac/ilda-reader';
import { concatBytes } from '$lib/bytes/bytes';
import { FindingLog } from '$lib/inspection/finding';
import type { PointFormat } from '$lib/show/ilda/layout';
import { readIlda } from '$lib/show/ilda/read';
import { sampleFrames } from '$lib/show/ilda/sample';
import { writeIlda } from '$lib/show/ilda/write';
import { compare, measure } from './measure';

const FILE_BYTES = 50e6;
const BASELINE = '@laser-dac/ilda-reader';

function fileOf(format: PointFormat): Uint8Array {
  const frames = sampleFrames();
  const [frame] = writeIlda(frames, { format, usesDefaultPalette: true });
  const length = Math.ceil(FILE_BYTES / frame.length);
  const all = Array.from({ length }, (_, i) => frames[i % frames.length]);
  return concatBytes([...writeIlda(all, { format, usesDefaultPalette: true })]);
}

// The two formats that nearly all real files have.
for (const format of [5, 0] as const) {
  const bytes = fileOf(format);
  const ours = measure(() => {
    const findings = new FindingLog();
    return [readIlda(bytes, { findings, progress() {} }), findings.list()];
  });
  const theirs = measure(() => fromByteArray(bytes as unknown as number[]), 3);
  const what = `50 MB of ILDA format ${format}`;
  compare(`${what}, time`, 'ms', [BASELINE, theirs.ms], ['Fieldbeam', ours.ms]);
  compare(`${what}, memory`, 'MB', [BASELINE, theirs.bytes / 1e6], ['Fieldbeam', ours.bytes / 1e6]);
}
