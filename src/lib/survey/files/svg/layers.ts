// The layers of a drawing, from the bottom up. One unit is one millimetre of paper.
import { fixed } from '$lib/text/numbers';
import { LINE, RING, SIDES, WALL_POINTS } from '../../drawing/columns';
import { LabelPlacer } from '../../drawing/labels';
import { roundLength, type Bounds } from '../../drawing/projection';
import { PENS, type SketchView, type Stroke } from '../../model/strokes';
import type { Cave } from '../../network/cave';
import { boxOf, overlap, type Points } from '../../sketch/geometry';
import type { Paper } from '../../sketch/paper';
import type { Figure } from '../../sketch/place';
import { rawReadingsOf } from '../common/lines';
import { inXml } from '../common/names';

/** A part of the cave on one sheet. */
export interface Leaf {
  cave: Cave;
  paper: Paper;
  view: SketchView;
  /** In metres. Its top left corner lies `marginMm` from that of the sheet. */
  window: Bounds;
  marginMm: number;
  mmPerM: number;
}

const LABEL_MM = 2.2;
/** No common letter is wider, as a share of its height. */
const LETTER_WIDTH = 0.7;
const LEAST_SQUARE_MM = 2;
const SHOTS = [
  ['splays', [LINE.splay], 'stroke="#999" stroke-width="0.12"'],
  ['surface', [LINE.surface], 'stroke="#000" stroke-width="0.2" stroke-dasharray="1 1"'],
  ['legs', [LINE.leg, LINE.inBadLoop], 'stroke="#000" stroke-width="0.35"'],
] as const;
const SKETCH_LAYERS: [id: string, kind: Stroke['kind'], widthMm: number][] = [
  ['cross-sections', 'section', 0.12],
  ['sketch', 'line', 0.3],
  ['symbols', 'symbol', 0.2],
  ['text', 'text', 0],
];

/** Inkscape takes such a group for a layer, and Illustrator goes by its id. */
export const layer = (id: string, style: string): string =>
  `<g id="${id}" ${style} inkscape:groupmode="layer" inkscape:label="${id}">`;

export const gridStepM = (mmPerM: number): number =>
  Math.max(1, 10 ** Math.ceil(Math.log10(roundLength(LEAST_SQUARE_MM / mmPerM))));

const xOf = ({ window, marginMm, mmPerM }: Leaf, metres: number): string =>
  fixed(marginMm + (metres - window.left) * mmPerM, 3);
const yOf = ({ window, marginMm, mmPerM }: Leaf, metres: number): string =>
  fixed(marginMm + (metres - window.top) * mmPerM, 3);
const isOn = ({ window }: Leaf, points: Points): boolean => overlap(boxOf(points), window);

/** A single point becomes a dot. */
function pathOf(leaf: Leaf, points: Points): string {
  const pairs = Array.from(
    { length: points.length / 2 },
    (_, i) => `${xOf(leaf, points[2 * i])} ${yOf(leaf, points[2 * i + 1])}`,
  );
  return `M${pairs.join('L')}${pairs.length === 1 ? 'h0' : ''}`;
}

function* grid(leaf: Leaf): Generator<string> {
  const { left, top, right, bottom } = leaf.window;
  const stepM = gridStepM(leaf.mmPerM);
  yield layer('grid', 'stroke="#cfe0ee" stroke-width="0.08"');
  for (let x = Math.ceil(left / stepM) * stepM; x <= right; x += stepM)
    yield `<path d="${pathOf(leaf, [x, top, x, bottom])}"/>`;
  for (let y = Math.ceil(top / stepM) * stepM; y <= bottom; y += stepM)
    yield `<path d="${pathOf(leaf, [left, y, right, y])}"/>`;
  yield '</g>';
}

function* walls(leaf: Leaf): Generator<string> {
  const { rings, figures } = leaf.paper;
  const [a, b] = SIDES[leaf.view];
  // Walls that are worked out would contradict those that are drawn.
  const hidden = figures.some(({ stroke }) => stroke.kind === 'line') ? ' display="none"' : '';
  yield layer('walls', `fill="#e8e4dc" stroke="#666" stroke-width="0.15"${hidden}`);
  for (let first = 0; first < rings.length / 2; first += WALL_POINTS) {
    const corners = [a, a + RING, b + RING, b].flatMap((point) => [
      ...rings.subarray(2 * (first + point), 2 * (first + point + 1)),
    ]);
    if (!isOn(leaf, corners)) continue;
    yield `<path stroke="none" d="${pathOf(leaf, corners)}z"/>`;
    yield `<path fill="none" d="${pathOf(leaf, corners.slice(0, 4))}${pathOf(leaf, corners.slice(4))}"/>`;
  }
  yield '</g>';
}

function* shots(leaf: Leaf): Generator<string> {
  const { cave, paper } = leaf;
  for (const [id, members, style] of SHOTS) {
    const isBehind = id === 'legs' && paper.figures.length > 0;
    yield layer(id, isBehind ? 'stroke="#a00" stroke-width="0.18"' : style);
    for (const [i, row] of cave.rows.entries()) {
      const ends = paper.lines.subarray(4 * i, 4 * i + 4);
      if (!members.some((kind) => kind === paper.drawing.kinds[i]) || !isOn(leaf, ends)) continue;
      const [x1, y1, x2, y2] = [...ends].map((each, at) => (at % 2 ? yOf : xOf)(leaf, each));
      const raw = inXml(rawReadingsOf(row, cave.survey.trips[row.trip]).join('; '));
      yield `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}"${raw ? `><desc>${raw}</desc></line>` : '/>'}`;
    }
    yield '</g>';
  }
}

function* figure(leaf: Leaf, { stroke, lines, guides, words }: Figure): Generator<string> {
  const colour = PENS[stroke.pen];
  const name = stroke.kind === 'symbol' ? ` class="${inXml(stroke.symbol)}"` : '';
  if (lines.length > 0)
    yield `<path${name} stroke="${colour}" d="${lines.map((line) => pathOf(leaf, line)).join('')}"/>`;
  for (const guide of guides) {
    const dash = guide === guides.at(-1) ? ' stroke-dasharray="0.6 0.9"' : '';
    yield `<path stroke="#999"${dash} d="${pathOf(leaf, guide)}"/>`;
  }
  if (!words) return;
  const size = fixed(words.heightM * leaf.mmPerM, 2);
  yield `<text x="${xOf(leaf, words.x)}" y="${yOf(leaf, words.y)}" font-size="${size}" fill="${colour}">${inXml(words.text)}</text>`;
}

function* sketch(leaf: Leaf): Generator<string> {
  for (const [id, kind, widthMm] of SKETCH_LAYERS) {
    yield layer(id, `fill="none" stroke-width="${widthMm}" stroke-linejoin="round"`);
    for (const each of leaf.paper.figures)
      if (each.stroke.kind === kind && overlap(each.box, leaf.window)) yield* figure(leaf, each);
    yield '</g>';
  }
}

function* stations(leaf: Leaf): Generator<string> {
  const { cave, paper } = leaf;
  const placer = new LabelPlacer(LABEL_MM * 1.1, 0.6);
  const [shown, crowded, leads] = [[], [], []] as string[][];
  function label(station: number, text: string, fitting: string[], others: string[]): void {
    const point = paper.stations.subarray(2 * station, 2 * station + 2);
    if (!isOn(leaf, point)) return;
    const [x, y] = [xOf(leaf, point[0]), yOf(leaf, point[1])];
    const place = placer.place(+x, +y, text.length * LETTER_WIDTH * LABEL_MM);
    const offset = place
      ? ` dx="${fixed(place[0] - +x, 2)}" dy="${fixed(place[1] - +y - 0.2 * LABEL_MM, 2)}"`
      : '';
    (place ? fitting : others).push(`<text x="${x}" y="${y}"${offset}>${inXml(text)}</text>`);
  }
  paper.drawing.labels.forEach((name, i) => label(i, name, shown, crowded));
  for (const { station, text, isDone } of cave.survey.leads ?? []) {
    const number = cave.graph.numbers.get(station);
    if (number !== undefined && !isDone) label(number, `? ${text}`, leads, leads);
  }
  const style = `font-size="${LABEL_MM}" fill="#a00"`;
  yield* [layer('stations', style), ...shown, '</g>'];
  // Those that have no room at this scale are there for a drawing program to show.
  yield* [layer('crowded-stations', `display="none" ${style}`), ...crowded, '</g>'];
  yield* [layer('leads', `font-size="${LABEL_MM}" fill="#05a"`), ...leads, '</g>'];
}

export function* layersOf(leaf: Leaf): Generator<string> {
  for (const each of [grid, walls, shots, sketch, stations]) yield* each(leaf);
}
