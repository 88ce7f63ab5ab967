import { defineRules, type FindingLog } from '$lib/inspection/finding';
import type { Export, Format, ReadContext } from '$lib/inspection/format';
import { numberOption } from '$lib/inspection/options';
import { BULK_TEXT } from '$lib/inspection/text-limits';
import { detectEncoding } from '$lib/text/encoding';
import { RULES } from '../checks/rules';
import type { CpfFile } from '../cpf/read';
import { rangesAsCsv } from '../crd/csv';
import { readCrd, type CrdFile } from '../crd/read';
import { sampleCrd } from '../crd/sample';
import type { Version } from '../crd/write';
import { BUILT_IN, LISTS_ID, mergeLists, type Lists } from '../lists/lists';
import { FORMING_OPTIONS, formingOf } from '../normal-points/options';
import { normalPointsAsCrd } from '../normal-points/write';
import { scopeOf } from '../pass/passes';
import { SITES_ID } from '../pass/sites';
import { comparePass } from '../residuals/biases';
import { RESIDUAL_COLUMNS } from '../residuals/columns';
import { contentsOf, sitesIn } from './companions';
import { CrdQueries } from './crd-queries';
import { firstRanges } from './first-ranges';

/** None is an error: the data centre's verdict does not depend on a prediction. */
const OF_RESIDUALS = defineRules('crd', {
  missesPrediction: 'warning',
  noResiduals: 'warning',
  doubtfulResiduals: 'warning',
  noPrediction: 'note',
});

const normalPoints = (extension: string, version: Version): Export<CrdFile> => ({
  extension,
  label: `Normal points, version ${version}`,
  write: (files, warn, options) => [normalPointsAsCrd(files, version, warn, formingOf(options))],
});

function listsIn(context: ReadContext): Lists {
  const { targets = [], stations = [] } = (context.settings ?? {}) as Partial<Lists>;
  return [{ targets, stations }, ...contentsOf<Lists>(context, 'ilrs-list')].reduce(
    mergeLists,
    BUILT_IN,
  );
}

function checkResiduals(file: CrdFile, findings: FindingLog): void {
  file.biases = file.passes.map((pass, index) => {
    const add = (rule: keyof typeof OF_RESIDUALS, message: string): void =>
      findings.add(OF_RESIDUALS[rule], { line: pass.sessionLine }, message, scopeOf(index));
    const compared = comparePass(file, pass);
    if ('why' in compared)
      return void add(compared.kind, `The pass has no residuals. ${compared.why}`);
    for (const doubt of compared.doubts) add('doubtfulResiduals', doubt);
    if (compared.misfit) add('missesPrediction', compared.misfit);
    return compared.biases;
  });
  file.findings = findings.list();
}

export const format: Format<CrdFile, CrdQueries> = {
  kind: 'text',
  limits: BULK_TEXT,
  settingsId: [LISTS_ID, SITES_ID],
  options: [
    ...FORMING_OPTIONS,
    { name: 'station', value: 'pad=x,y,z', help: "Residuals: a telescope's place, in metres" },
    { name: 'centre-of-mass', value: 'm', help: "Residuals: the target's offset, one way" },
  ],
  // A file that has lost its H1 is still known by its session header.
  recognise: ({ head }) => /^[ \t]*(h1[ \t]+crd\b|h4[ \t]+[0-2][ \t]+\d{4}[ \t])/im.test(head),
  resembles: ({ head }) => /^1[01] +\d{1,5}\.\d+ +\d?\.\d{6}/m.test(head),
  read({ bytes, text }, context) {
    const encoding = detectEncoding(bytes);
    if (encoding !== 'utf-8') {
      const message = `The file is saved as ${encoding.replace('utf', 'UTF')}, and a data centre may refuse it. Save it as plain ASCII.`;
      context.findings.add(RULES.encoding, { line: 1 }, message);
    }
    const file = readCrd(text, context, listsIn(context));
    const orbits = contentsOf<CpfFile>(context, 'cpf').map(({ orbit }) => orbit);
    if (orbits.length === 0) return file;
    const centreOfMassM = numberOption(context.options ?? {}, 'centre-of-mass', {
      min: 0,
      max: 100,
    });
    file.predictions = { orbits, sites: sitesIn(context), centreOfMassM };
    checkResiduals(file, context.findings);
    return file;
  },
  summarise: ({ passes, ranges, versions, biases }) => ({
    sessions: passes.length,
    ranges,
    stations: new Set(passes.map(({ pad }) => pad)).size,
    targets: new Set(passes.map(({ target }) => target.toLowerCase())).size,
    version: versions.join(', ') || 'unknown',
    ...(biases && { sessionsWithResiduals: biases.filter((each) => each?.shots).length }),
  }),
  glimpse: firstRanges,
  queries: (file) => new CrdQueries(file),
  exports: [
    {
      extension: 'csv',
      label: 'Ranges',
      write(files, warn) {
        const all = files.flatMap(({ biases }) => biases ?? []);
        const lacking = all.filter((each) => !each).length;
        if (lacking > 0)
          warn(
            `${lacking} of ${all.length} passes have no residuals. Inspect the files together to see why.`,
          );
        return rangesAsCsv(files, warn, all.length > 0 ? RESIDUAL_COLUMNS : undefined);
      },
    },
    normalPoints('np2', 2),
    normalPoints('npt', 1),
  ],
  sample: () => ({ name: 'sample-passes.fr2', content: sampleCrd() }),
};
