import type { Format, Warn } from '$lib/inspection/format';
import { counted } from '$lib/text/numbers';
import { practiceTrip } from '../cavway/practice';
import { surveyOfPackets } from '../cavway/read';
import { drawingOf, type Drawing } from '../drawing/drawing';
import {
  holdsSurvey,
  includesSurveys,
  readSurvey,
  refuseForeign,
  resemblesSurvey,
} from '../files/read';
import { surveyAsCsv } from '../files/table/write';
import { EXPORTS } from '../files/write';
import { applyEdit } from '../model/edits';
import { rowsOf } from '../model/rows';
import { caveOf, totalsOf, type Cave } from '../network/cave';
import { SHEET_OPTIONS, sheetOf } from './sheet-options';

export interface SurveyQueries {
  drawing(): Drawing;
}

/** Files are joined by the names of their stations. */
function joined([first, ...others]: readonly Cave[], warn: Warn): Cave {
  if (others.length === 0) return first;
  const caves = [first, ...others];
  const cave = caveOf({ ...first.survey, trips: caves.flatMap(({ survey }) => survey.trips) });
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const name of caves.flatMap(({ graph }) => graph.names))
    (seen.has(name) ? shared : seen).add(name);
  const newLoops = caves.reduce((left, { loops }) => left - loops.length, cave.loops.length);
  if (shared.size > 0) {
    const names = [...shared].slice(0, 8).join(', ') + (shared.size > 8 ? '…' : '');
    const loops = newLoops > 0 ? `, which closes ${counted(newLoops, 'loop')}` : '';
    warn(
      `The files are joined at ${counted(shared.size, 'station')} of the same name (${names})${loops}. If those are different stations, rename them.`,
    );
  }
  return cave;
}

function sampleCave(): Cave {
  const survey = surveyOfPackets('Practice cave', practiceTrip());
  const rows = rowsOf(survey);
  const last = rows.length - 1;
  const tied = applyEdit(survey, rows, { action: 'tie', first: last, last, text: '3' });
  const first = rows.findIndex(({ to }) => to === '6');
  return caveOf(applyEdit(tied, rowsOf(tied), { action: 'reverse', first, last: first }));
}

export const format: Format<Cave, SurveyQueries> = {
  kind: 'text',
  recognise: holdsSurvey,
  resembles: resemblesSurvey,
  refuse: refuseForeign,
  hasIncludes: includesSurveys,
  options: SHEET_OPTIONS,
  read: readSurvey,
  summarise(cave) {
    const { stations, legs, splays, loops, lengthM, depthM } = totalsOf(cave);
    return { stations, legs, splays, loops, lengthM, depthM };
  },
  queries: (cave) => ({ drawing: () => drawingOf(cave) }),
  exports: EXPORTS.map(({ extension, label, write }) => ({
    extension,
    label,
    write(caves, warn, options) {
      const idle = SHEET_OPTIONS.find(({ name }) => options?.[name] !== undefined);
      if (idle && extension !== 'svg') warn(`The option --${idle.name} applies to SVG only.`);
      return write(joined(caves, warn), warn, sheetOf(options));
    },
  })),
  sample: () => ({ name: 'sample-cave.csv', content: surveyAsCsv(sampleCave()) }),
};
