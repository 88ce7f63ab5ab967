import type { Export, Format } from '$lib/inspection/format';
import { detectEncoding } from '$lib/text/encoding';
import { RULES } from '../checks/rules';
import { rangesAsCsv } from '../crd/export';
import { readCrd, type CrdFile } from '../crd/read';
import { sampleCrd } from '../crd/sample';
import type { Version } from '../crd/write';
import { BUILT_IN, LISTS_ID, mergeLists, type Lists } from '../lists/lists';
import { normalPointsAsCrd } from '../normal-points/write';
import { CrdQueries } from './crd-queries';

const normalPoints = (extension: string, version: Version): Export<CrdFile> => ({
  extension,
  label: `Normal points, version ${version}`,
  write: (files, warn) => [normalPointsAsCrd(files, version, warn)],
});

export const format: Format<CrdFile, CrdQueries> = {
  kind: 'text',
  settingsId: LISTS_ID,
  // A file that has lost its H1 is still known by its session header.
  recognise: ({ head }) => /^[ \t]*(h1[ \t]+crd\b|h4[ \t]+[0-2][ \t]+\d{4}[ \t])/im.test(head),
  resembles: ({ head }) => /^1[01] +\d{1,5}\.\d+ +\d?\.\d{6}/m.test(head),
  read({ bytes, text }, context) {
    const encoding = detectEncoding(bytes);
    if (encoding !== 'utf-8') {
      const message = `The file is saved as ${encoding.replace('utf', 'UTF')}, and a data centre may refuse it. Save it as plain ASCII.`;
      context.findings.add(RULES.encoding, { line: 1 }, message);
    }
    const loaded = context.settings as Lists | undefined;
    return readCrd(text, context, loaded ? mergeLists(BUILT_IN, loaded) : BUILT_IN);
  },
  summarise: ({ passes, ranges, versions }) => ({
    sessions: passes.length,
    ranges,
    stations: new Set(passes.map(({ pad }) => pad)).size,
    targets: new Set(passes.map(({ target }) => target.toLowerCase())).size,
    version: versions.join(', ') || 'unknown',
  }),
  queries: (file) => new CrdQueries(file),
  exports: [
    { extension: 'csv', label: 'Ranges', write: rangesAsCsv },
    normalPoints('np2', 2),
    normalPoints('npt', 1),
  ],
  sample: () => ({ name: 'sample-passes.fr2', content: sampleCrd() }),
};
