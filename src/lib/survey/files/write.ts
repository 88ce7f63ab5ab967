import type { Cave } from '../network/cave';
import { inPieces } from './common/lines';
import type { Warn } from './common/names';
import { compassLines } from './compass/write';
import { dxfLines } from './dxf/write';
import { describeLosses, type Loss } from './losses';
import { survexLines } from './survex/write';
import { svgLines, type Sheet } from './svg/write';
import { surveyAsCsv } from './table/write';
import { therionLines } from './therion/write';
import { wallsLines } from './walls/write';

type Write = (cave: Cave, warn: Warn, sheet?: Sheet) => Iterable<string>;

const CRLF = '\r\n';
const WRITERS: [extension: string, label: string, write: Write][] = [
  ['svx', 'Survex', (cave, warn) => inPieces(survexLines(cave, warn))],
  ['th', 'Therion', (cave, warn) => inPieces(therionLines(cave, warn))],
  ['dat', 'Compass', (cave, warn) => inPieces(compassLines(cave, warn), CRLF)],
  ['srv', 'Walls', (cave, warn) => inPieces(wallsLines(cave, warn), CRLF)],
  ['csv', 'CSV', surveyAsCsv],
  ['svg', 'SVG', (cave, _, sheet) => inPieces(svgLines(cave, sheet))],
  ['dxf', 'DXF', (cave) => inPieces(dxfLines(cave), CRLF)],
];

const LOSSES: Record<string, Loss[]> = {
  svx: ['passage', 'backsight', 'turn'],
  th: ['passage', 'backsight', 'turn'],
  dat: ['backsight', 'turn'],
  srv: ['passage', 'backsight', 'role', 'turn'],
  csv: ['passage', 'backsight', 'turn'],
  svg: ['passage', 'comment'],
  dxf: ['passage', 'comment'],
};

function checked(write: Write, label: string, losses: readonly Loss[]): Write {
  return (cave, warn, sheet) => {
    const { names, roots } = cave.graph;
    if (names.length === 0) throw new Error('The survey has no shots to export.');
    if (roots.length > 1) {
      warn(
        `The survey is in ${roots.length} pieces that no leg joins. Each one starts at the origin.`,
      );
    }
    const lost = describeLosses(cave, label, losses);
    if (lost) warn(lost);
    return write(cave, warn, sheet);
  };
}

export const EXPORTS = WRITERS.map(([extension, label, write]) => ({
  extension,
  label,
  write: checked(write, label, LOSSES[extension]),
}));
