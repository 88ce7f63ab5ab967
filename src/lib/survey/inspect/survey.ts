import type { Format, Warn } from '$lib/inspection/format';
import { counted } from '$lib/text/numbers';
import { practiceTrip } from '../cavway/practice';
import { surveyOfPackets } from '../cavway/read';
import { drawingOf, type Drawing } from '../drawing/drawing';
import { stationReport, type StationReport } from '../drawing/stations';
import {
  holdsSurvey,
  includesSurveys,
  isBinarySurvey,
  readSurvey,
  refuseUnread,
  resemblesSurvey,
} from '../files/read';
import { surveyAsCsv } from '../files/table/write';
import { EXPORTS } from '../files/write';
import { applyEdit } from '../model/edits';
import { rowsOf } from '../model/rows';
import type { SketchView } from '../model/strokes';
import type { Survey } from '../model/survey';
import { caveOf, totalsOf, type Cave } from '../network/cave';
import { merge } from '../network/merge';
import { isSurveyFile } from '../share/file';
import { inkOf, type Ink } from '../sketch/ink';
import { Sketch } from '../sketch/sketch';
import { readShared } from './shared-survey';
import { choicesOf, isOn, SHEET_OPTIONS, SURVEY_OPTIONS } from './sheet-options';

export interface SurveyQueries {
  drawing(): Drawing;
  stations(names: string[]): StationReport;
  ink(view: SketchView, hidden: string[]): Ink;
  /** For the survey page to take over. */
  survey(): Survey;
}

/** Files are joined by the names of their stations, unless they are to be kept apart. */
function joined([first, ...others]: readonly Cave[], warn: Warn, isApart: boolean): Cave {
  if (others.length === 0) return first;
  const shared: string[] = [];
  let [survey, repeated] = [first.survey, 0];
  for (const other of others) {
    const merged = merge(survey, other.survey, isApart);
    [survey, repeated] = [merged.survey, repeated + merged.repeated];
    for (const name of merged.shared) shared.push(name);
  }
  const cave = caveOf(survey);
  if (repeated > 0)
    warn(`${counted(repeated, 'shot is', 'shots are')} in more than one file, and taken once.`);
  if (shared.length > 0) {
    const newLoops = [first, ...others].reduce(
      (left, { loops }) => left - loops.length,
      cave.loops.length,
    );
    const names = shared.slice(0, 8).join(', ') + (shared.length > 8 ? '…' : '');
    const loops = newLoops > 0 ? `, which closes ${counted(newLoops, 'loop')}` : '';
    warn(
      `The files are joined at ${counted(shared.length, 'station')} of the same name (${names})${loops}. If those are different stations, use --apart.`,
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
  limits: ({ head }) => (isSurveyFile(head) ? { lineBytes: Infinity } : {}),
  recognise: (file) => isSurveyFile(file.head) || holdsSurvey(file),
  resembles: resemblesSurvey,
  isBinary: isBinarySurvey,
  refuse: refuseUnread,
  hasIncludes: (file) => !isSurveyFile(file.head) && includesSurveys(file),
  options: SURVEY_OPTIONS,
  read: (file, context) => (isSurveyFile(file.head) ? readShared : readSurvey)(file, context),
  summarise(cave) {
    const { stations, legs, splays, loops, lengthM, depthM } = totalsOf(cave);
    return { stations, legs, splays, loops, lengthM, depthM };
  },
  queries: (cave) => ({
    drawing: () => drawingOf(cave),
    stations: (names) => stationReport(cave, names),
    ink(view, hidden) {
      const sketch = new Sketch(cave);
      return inkOf(sketch.figures(sketch.allStrokes(), view, hidden));
    },
    survey: () => cave.survey,
  }),
  exports: EXPORTS.map(({ extension, label, write }) => ({
    extension,
    label,
    write(caves, warn, options, stem) {
      const idle = SHEET_OPTIONS.find(({ name }) => options?.[name] !== undefined);
      if (idle && extension !== 'svg' && extension !== 'xvi')
        warn(`The option --${idle.name} applies to SVG and XVI only.`);
      return write(joined(caves, warn, isOn(options?.apart)), warn, {
        ...choicesOf(options),
        stem,
      });
    },
  })),
  sample: () => ({ name: 'sample-cave.csv', content: surveyAsCsv(sampleCave()) }),
};
