import { FindingLog } from '$lib/inspection/finding';
import { readCrd, type CrdFile } from '$lib/ranging/crd/read';
import { normalPointsAsCrd } from '$lib/ranging/normal-points/write';
import { encodeText } from '$lib/text/encoding';
import { simulatedPass } from '../tests/rigs/passes';
import { compare, measure } from './measure';

for (const noise of [0, 0.5, 0.9]) {
  const bytes = encodeText(simulatedPass({ shots: 1e6, noise }).text);
  const read = (): CrdFile => readCrd(bytes, { findings: new FindingLog(), progress() {} });
  const file = read();
  compare(
    `Normal points from a million shots, ${100 * noise} % noise`,
    'ms',
    ['forming', measure(() => normalPointsAsCrd([file], 2, () => {})).ms],
    ['reading', measure(read).ms],
  );
}
