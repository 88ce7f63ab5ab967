import type { Format } from '$lib/inspection/format';
import { CrdQueries } from './queries';
import { readCrd, type CrdFile } from './read';
import { sampleCrd } from './sample';

export const format: Format<CrdFile, CrdQueries> = {
  kind: 'text',
  // A file that has lost its H1 is still known by its session header.
  recognise: ({ head }) => /^[ \t]*(h1[ \t]+crd\b|h4[ \t]+[0-2][ \t]+\d{4}[ \t])/im.test(head),
  read: ({ text }, context) => readCrd(text, context),
  summarise: ({ passes, ranges, versions }) => ({
    sessions: passes.length,
    ranges: ranges.count,
    stations: new Set(passes.map(({ pad }) => pad)).size,
    targets: new Set(passes.map(({ target }) => target.toLowerCase())).size,
    version: versions.join(', ') || 'unknown',
  }),
  queries: (file) => new CrdQueries(file),
  exports: [],
  sample: () => ({ name: 'sample-passes.fr2', content: sampleCrd() }),
};
