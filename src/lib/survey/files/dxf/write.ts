// DXF release 12, which every CAD program reads. In metres on the grid: x east, y north, z up.
import { fixed } from '$lib/text/numbers';
import { drawingOf, LINE, POINT_SIZE } from '../../drawing/drawing';
import type { Cave } from '../../network/cave';
import { rawReadingsOf } from '../common/lines';
import { inAscii, oneLine } from '../common/names';

const LAYERS: Record<number, string> = { [LINE.splay]: 'SPLAYS', [LINE.surface]: 'SURFACE' };
const LONGEST_TEXT = 250;
const LABEL_HEIGHT_M = '0.4';

/** A backslash, a caret or a per cent sign would begin a control code. */
const escaped = (text: string): string =>
  oneLine(text).replace(
    /[^ -~]|[\\^%]/g,
    (sign) => `\\U+${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );

export function* dxfLines(cave: Cave): Generator<string> {
  const point = (code: number, values: Float64Array, at: number): string[] =>
    cave.origin.flatMap((origin, axis) => [
      String(code + 10 * axis),
      fixed(origin + values[at * POINT_SIZE + axis], 4),
    ]);
  const { kinds, lines, stations, names } = drawingOf(cave);
  yield* ['0', 'SECTION', '2', 'HEADER', '9', '$ACADVER', '1', 'AC1009', '0', 'ENDSEC'];
  yield* ['0', 'SECTION', '2', 'ENTITIES'];
  for (const [i, row] of cave.rows.entries()) {
    if (kinds[i] === LINE.none) continue;
    for (const raw of rawReadingsOf(row, cave.survey.trips[row.trip])) {
      yield* ['999', inAscii(raw.replaceAll('°', ' deg')).slice(0, LONGEST_TEXT)];
    }
    yield* [
      '0',
      'LINE',
      '8',
      LAYERS[kinds[i]] ?? 'LEGS',
      ...point(10, lines, 2 * i),
      ...point(11, lines, 2 * i + 1),
    ];
  }
  for (const [i, name] of names.entries()) {
    yield* ['0', 'POINT', '8', 'STATIONS', ...point(10, stations, i)];
    yield* [
      '0',
      'TEXT',
      '8',
      'LABELS',
      ...point(10, stations, i),
      '40',
      LABEL_HEIGHT_M,
      '1',
      escaped(name),
    ];
  }
  yield* ['0', 'ENDSEC', '0', 'EOF'];
}
