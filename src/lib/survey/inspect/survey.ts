import type { Format } from '$lib/inspection/format';
import { practiceTrip } from '../cavway/practice';
import { surveyOfPackets } from '../cavway/read';
import { drawingOf, type Drawing } from '../drawing/drawing';
import { holdsSurvey, readSurvey } from '../files/read';
import { surveyAsCsv } from '../files/table/write';
import { EXPORTS } from '../files/write';
import { applyEdit } from '../model/edits';
import { rowsOf } from '../model/rows';
import { caveOf, totalsOf, type Cave } from '../network/cave';

export interface SurveyQueries {
  drawing(): Drawing;
}

/** Files are joined by the names of their stations. */
function joined([first, ...others]: readonly Cave[]): Cave {
  if (others.length === 0) return first;
  return caveOf({
    ...first.survey,
    trips: [first, ...others].flatMap(({ survey }) => survey.trips),
  });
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
  read: (file, { findings }) => readSurvey(file, findings),
  summarise(cave) {
    const { stations, legs, splays, loops, lengthM, depthM } = totalsOf(cave);
    return { stations, legs, splays, loops, lengthM, depthM };
  },
  queries: (cave) => ({ drawing: () => drawingOf(cave) }),
  exports: EXPORTS.map(({ extension, label, write }) => ({
    extension,
    label,
    write: (caves, warn) => write(joined(caves), warn),
  })),
  sample: () => ({ name: 'sample-cave.csv', content: surveyAsCsv(sampleCave()) }),
};
