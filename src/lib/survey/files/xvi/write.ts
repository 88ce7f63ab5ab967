// XVI, the backdrop that XTherion's map editor traces over. It is Tcl that sets five lists, in pixels
// of 100 to the inch with y upwards. XTherion runs the file, so a name must never end its list.
// Text is drawn in a font by Dr A. V. Hershey of the US National Bureau of Standards.
import { futural } from 'hersheytext/hersheytext.min.json';
import { fixed } from '$lib/text/numbers';
import { RING, SIDES, WALL_POINTS } from '../../drawing/columns';
import { below, sectionFinder } from '../../model/sections';
import type { Cave } from '../../network/cave';
import { paperOf } from '../../sketch/paper';
import type { Figure } from '../../sketch/place';
import { inAscii, type Warn } from '../common/names';
import type { Sheet } from '../common/targets';

const PX_PER_MM = 100 / 25.4;
const USUAL_SCALE = 200;
const MOST_SQUARES = 1000;
/** In the font's own units. */
const FONT = { height: 30, baseline: 22, space: 16 };

function letterLines({ text, x, y, heightM }: NonNullable<Figure['words']>): number[][] {
  const unitM = heightM / FONT.height;
  let left = 0;
  return [...inAscii(text)].flatMap((letter) => {
    const glyph = futural.chars[letter.charCodeAt(0) - 33];
    const start = left;
    left += glyph ? 2 * Number(glyph.o) : FONT.space;
    return (glyph?.d.split('M').slice(1) ?? []).map((line) =>
      (line.match(/-?\d+/g) ?? []).map((each, at) =>
        at % 2 ? y + (+each - FONT.baseline) * unitM : x + (start + +each) * unitM,
      ),
    );
  });
}

export function* xviLines(
  cave: Cave,
  warn: Warn,
  { view = 'plan', scale = USUAL_SCALE }: Sheet = {},
): Generator<string> {
  const { drawing, lines, stations, rings, figures, bounds } = paperOf(cave, view, warn);
  const pxPerM = (1000 / scale) * PX_PER_MM;
  const inPx = (points: Iterable<number>): string =>
    [...points].map((metres, at) => fixed(metres * (at % 2 ? -pxPerM : pxPerM), 2)).join(' ');
  const [wideM, highM] = [bounds.right - bounds.left, bounds.bottom - bounds.top];
  const stepM = 10 ** Math.max(0, Math.ceil(Math.log10(Math.max(wideM, highM) / MOST_SQUARES)));
  yield `set XVIgrids {${stepM}.0 m}`;

  const sectionOf = sectionFinder(cave.survey.sections);
  const changed: string[] = [];
  yield 'set XVIstations {';
  for (const [i, whole] of drawing.names.entries()) {
    const path = sectionOf(whole);
    const parts = [below(path, whole), path.split('.').reverse().join('.')].filter(Boolean);
    const safe = parts.map((part) => inAscii(part).replace(/[^\w.'+*/,-]/g, '_'));
    if (safe.join() !== parts.join()) changed.push(`${whole} is ${safe.join('@')}`);
    yield `  {${inPx(stations.subarray(2 * i, 2 * i + 2))} ${safe.join('@')}}`;
  }
  yield '}';
  if (changed.length > 0)
    warn(
      `XVI cannot hold every name: ${changed.slice(0, 8).join(', ')}${changed.length > 8 ? '…' : '.'}`,
    );

  const wallOf = new Map([...drawing.wallRows].map((row, i) => [row, i * WALL_POINTS]));
  const [a, b] = SIDES[view];
  yield 'set XVIshots {';
  for (const [row, kind] of drawing.kinds.entries()) {
    const wall = wallOf.get(row);
    const corners = (
      wall === undefined ? [] : [a, a + RING, b + RING, b].map((i) => wall + i)
    ).flatMap((point) => [rings[2 * point], rings[2 * point + 1]]);
    if (kind) yield `  {${inPx([...lines.subarray(4 * row, 4 * row + 4), ...corners])}}`;
  }
  yield '}';

  yield 'set XVIsketchlines {';
  for (const { stroke, lines: own, guides, words } of figures) {
    for (const line of [...own, ...(words ? letterLines(words) : [])])
      yield `  {${stroke.pen} ${inPx(line)}}`;
    for (const guide of guides)
      yield `  {${guide === guides.at(-1) ? 'connect' : 'grey'} ${inPx(guide)}}`;
  }
  yield '}';

  const [left, bottom] = [
    Math.floor(bounds.left / stepM) - 1,
    Math.ceil(bounds.bottom / stepM) + 1,
  ];
  const squares = [
    Math.ceil(bounds.right / stepM) + 1 - left,
    bottom - Math.floor(bounds.top / stepM) + 1,
  ];
  const step = fixed(stepM * pxPerM, 5);
  yield `set XVIgrid {${inPx([left * stepM, bottom * stepM])} ${step} 0.0 0.0 ${step} ${squares.join(' ')}}`;
}
