import fc from 'fast-check';
import { FindingLog } from '$lib/inspection/finding';
import type { Format } from '$lib/inspection/format';
import { InputFile } from '$lib/inspection/input-file';
import { bytesOf } from '$lib/inspection/pieces';

export { bytesOf };

/** Reads bytes or text as one format. `rules` lists the ids of the findings, each once. */
export function readAs<C, Q extends object>(format: Format<C, Q>, input: Uint8Array | string) {
  const log = new FindingLog();
  const contents = format.read(new InputFile('test', bytesOf([input])), {
    findings: log,
    progress() {},
  });
  const findings = log.list();
  return {
    contents,
    findings,
    rules: [...new Set(findings.map(({ rule }) => rule))],
    summary: format.summarise(contents),
    queries: format.queries(contents),
  };
}

/** Copies of valid input with some bytes changed and the end perhaps cut off. */
export function damaged(valid: Uint8Array) {
  const place = fc.nat({ max: valid.length - 1 });
  return fc
    .tuple(fc.array(fc.tuple(place, fc.nat({ max: 255 }))), fc.option(place))
    .map(([changes, end]) => {
      const bytes = valid.slice(0, end ?? valid.length);
      for (const [offset, value] of changes) bytes[offset] = value;
      return bytes;
    });
}

/** The same bytes, cut into chunks at any places. */
export function chunked(bytes: Uint8Array) {
  return fc.uniqueArray(fc.nat({ max: bytes.length }), { size: 'medium' }).map((cuts) => {
    const edges = [0, ...cuts.sort((a, b) => a - b), bytes.length];
    return edges.slice(1).map((end, i) => bytes.slice(edges[i], end));
  });
}
