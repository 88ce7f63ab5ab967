import type { Glimpse } from '$lib/inspection/format';
import { grouped } from '$lib/text/numbers';
import type { CrdFile } from '../crd/read';
import { streamsOf } from '../crd/streams';

const MARGIN = 0.04;

function spread(values: Float64Array): Float32Array {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const perUnit = (1 - 2 * MARGIN) / (most - least || 1);
  return Float32Array.from(values, (value) => MARGIN + (value - least) * perUnit);
}

export function firstRanges(beginning: CrdFile): Glimpse | undefined {
  const [pass] = beginning.passes;
  const [stream] = pass ? streamsOf(beginning, pass) : [];
  if (!stream?.lines.length) return undefined;
  return {
    caption: `The first ${grouped(stream.lines.length)} ranges to ${pass.target}, against time.`,
    x: spread(stream.elapsedS),
    y: spread(stream.flightsS),
  };
}
