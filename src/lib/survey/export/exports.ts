import type { Cave } from '../network/cave';
import { compassLines } from './compass';
import { surveyAsCsv } from './csv';
import { dxfLines } from './dxf';
import { inPieces } from './lines';
import type { Warn } from './names';
import { survexLines } from './survex';
import { svgLines, type Sheet } from './svg';
import { therionLines } from './therion';
import { wallsLines } from './walls';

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

function checked(write: Write): Write {
  return (cave, warn, sheet) => {
    const { names, roots } = cave.graph;
    if (names.length === 0) throw new Error('The survey has no shots to export.');
    if (roots.length > 1) {
      warn(
        `The survey is in ${roots.length} pieces that no leg joins. Each one starts at the origin.`,
      );
    }
    return write(cave, warn, sheet);
  };
}

export const EXPORTS = WRITERS.map(([extension, label, write]) => ({
  extension,
  label,
  write: checked(write),
}));
