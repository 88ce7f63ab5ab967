import { ORIGIN } from '../model/vector';
import { caveOf, looseRootsOf, type Cave } from '../network/cave';
import { inPieces } from './common/lines';
import type { Warn } from './common/names';
import { compassLines } from './compass/write';
import { compassProjectLines } from './compass/write-project';
import { dxfLines } from './dxf/write';
import { kmlLines } from './kml/write';
import { describeLosses, type Loss } from './losses';
import { survexLines } from './survex/write';
import { svgLines } from './svg/write';
import { surveyAsCsv } from './table/write';
import { TARGETS, type Choices, type Extension } from './common/targets';
import { therionLines } from './therion/write';
import { wallsLines } from './walls/write';
import { xviLines } from './xvi/write';

type Write = (cave: Cave, warn: Warn, choices?: Choices) => Iterable<string>;

const CRLF = '\r\n';
const WRITERS: Record<Extension, Write> = {
  svx: (cave, warn) => inPieces(survexLines(cave, warn)),
  th: (cave, warn) => inPieces(therionLines(cave, warn)),
  dat: (cave, warn) => inPieces(compassLines(cave, warn), CRLF),
  mak: (cave, warn, choices) => inPieces(compassProjectLines(cave, warn, choices?.stem), CRLF),
  srv: (cave, warn) => inPieces(wallsLines(cave, warn), CRLF),
  csv: surveyAsCsv,
  svg: (cave, warn, sheet) => inPieces(svgLines(cave, warn, sheet)),
  xvi: (cave, warn, sheet) => inPieces(xviLines(cave, warn, sheet)),
  dxf: (cave) => inPieces(dxfLines(cave), CRLF),
  kml: (cave, warn) => inPieces(kmlLines(cave, warn)),
};

const FLAT: Loss[] = ['weight', 'accuracy', 'instrument', 'equate', 'sketch'];
const LOSSES: Record<Extension, Loss[]> = {
  svx: ['oddBacksight', 'turn', 'weight', 'note', 'sketch'],
  th: ['oddBacksight', 'weight', 'sketch'],
  dat: ['oddBacksight', 'turn', ...FLAT, 'note', 'entrance', 'fix'],
  mak: [],
  srv: ['oddBacksight', 'turn', ...FLAT, 'system'],
  csv: ['backsight', ...FLAT, 'note', 'entrance'],
  svg: ['comment'],
  xvi: ['comment'],
  dxf: ['passage', 'comment', 'sketch', 'system'],
  kml: ['passage', 'splay', 'comment', 'sketch'],
};
const DRAWINGS: Extension[] = ['svg', 'xvi', 'dxf'];

/** The cave as it was closed, with its first fixed station at the origin. */
function drawnWithoutPlace(cave: Cave): Cave {
  const anchors = cave.anchors.map((anchor) => ({ ...anchor, fix: undefined }));
  return { ...cave, origin: ORIGIN, anchors };
}

/** The same cave against true north, with each declination as a plain figure. */
function withoutPlace({ survey, norths, anchors }: Cave, warn: Warn): Cave {
  const trips = survey.trips.map((trip, i) => {
    const { source, turnDeg, convergenceDeg } = norths[i];
    const degrees = Number((turnDeg + convergenceDeg).toFixed(2));
    const declinationDeg = source === 'unknown' && degrees === 0 ? undefined : degrees;
    return { ...trip, declinationDeg, declinationAt: undefined, isOnGrid: undefined };
  });
  // The note on a fix often says how to find it.
  const fixed = new Set(survey.fixes.map(({ station }) => station));
  const stationNotes = survey.stationNotes.map((note) =>
    fixed.has(note.station) ? { ...note, comment: undefined } : note,
  );
  if (anchors.some(({ closesLoop }) => closesLoop))
    warn(
      'Without its fixes, the cave no longer closes between them, so its stations move a little.',
    );
  return caveOf({ ...survey, trips, stationNotes, fixes: [], grid: undefined });
}

function write(
  extension: Extension,
  whole: Cave,
  warn: Warn,
  choices: Choices = {},
): Iterable<string> {
  if (whole.graph.names.length === 0) throw new Error('The survey has no shots to export.');
  if (choices.isWithoutPlace && extension === 'kml')
    throw new Error('A KML file is a place on the map, so the place cannot be left out of it.');
  const isDrawing = DRAWINGS.includes(extension);
  const cave = !choices.isWithoutPlace
    ? whole
    : isDrawing
      ? drawnWithoutPlace(whole)
      : withoutPlace(whole, warn);
  if (looseRootsOf(cave).length > 0 && extension !== 'kml') {
    const what = isDrawing
      ? 'One without a fix is drawn from the origin.'
      : 'The program that reads it needs a fix or an equate for each.';
    warn(`The survey is in ${cave.graph.roots.length} pieces that no leg joins. ${what}`);
  }
  const losses = LOSSES[extension].concat(extension === 'svg' ? [] : 'lead');
  const lost = describeLosses(cave, TARGETS[extension], losses);
  if (lost) warn(lost);
  return WRITERS[extension](cave, warn, choices);
}

export const EXPORTS = (Object.keys(TARGETS) as Extension[]).map((extension) => ({
  extension,
  label: TARGETS[extension],
  write: ((cave, warn, choices) => write(extension, cave, warn, choices)) satisfies Write as Write,
}));
