// A drawing to scale: one unit is one millimetre of paper.
import { fixed } from '$lib/text/numbers';
import { drawingOf, LINE } from '../../drawing/drawing';
import { LabelPlacer } from '../../drawing/labels';
import { boundsOf, project, roundLength } from '../../drawing/projection';
import { RING, SIDES, WALL_POINTS } from '../../drawing/columns';
import type { Cave } from '../../network/cave';
import { rawReadingsOf } from '../common/lines';
import { inXml } from '../common/names';
import { SCALES, type Sheet } from '../common/targets';

const LABEL_MM = 2.2;
/** No common letter is wider, as a share of its height. */
const LETTER_WIDTH = 0.7;
const ROOM_MM = [390, 245];
const MARGIN_MM = 15;
const FOOT_MM = 20;
const LAYERS = [
  ['splays', [LINE.splay], 'stroke="#999" stroke-width="0.12"'],
  ['surface', [LINE.surface], 'stroke="#000" stroke-width="0.2" stroke-dasharray="1 1"'],
  ['legs', [LINE.leg, LINE.inBadLoop], 'stroke="#000" stroke-width="0.35"'],
] as const;

export function* svgLines(
  cave: Cave,
  { view = 'plan', scale: wanted }: Sheet = {},
): Generator<string> {
  const { kinds, lines, stations, labels, north, walls } = drawingOf(cave);
  const rings = project(walls, { kind: view });
  const flat = project(lines, { kind: view });
  const { left, top, right, bottom } = boundsOf(flat, kinds, true, rings);
  const least = 1000 * Math.max((right - left) / ROOM_MM[0], (bottom - top) / ROOM_MM[1]);
  const scale = wanted ?? SCALES.find((each) => each >= least) ?? roundLength(2.5 * least);
  const mmPerM = 1000 / scale;
  const x = (metres: number): string => fixed(MARGIN_MM + (metres - left) * mmPerM, 3);
  const y = (metres: number): string => fixed(MARGIN_MM + (metres - top) * mmPerM, 3);
  const width = Math.ceil(Math.max(150, (right - left) * mmPerM + 2 * MARGIN_MM));
  const height = Math.ceil((bottom - top) * mmPerM + 2 * MARGIN_MM + FOOT_MM);
  const title = inXml(
    `${cave.survey.name}, ${view === 'plan' ? 'plan' : 'extended elevation'}, 1:${scale}`,
  );

  yield '<?xml version="1.0" encoding="UTF-8"?>';
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}" font-family="sans-serif" stroke-linecap="round">`;
  yield `<title>${title}</title>`;
  yield '<g id="walls" fill="#e8e4dc" stroke="#666" stroke-width="0.15">';
  for (let first = 0; first < rings.length / 2; first += WALL_POINTS) {
    const at = (point: number): string =>
      `${x(rings[2 * (first + point)])} ${y(rings[2 * (first + point) + 1])}`;
    const [a, b] = SIDES[view];
    yield `<path stroke="none" d="M${at(a)}L${at(a + RING)}L${at(b + RING)}L${at(b)}z"/>`;
    yield `<path fill="none" d="M${at(a)}L${at(a + RING)}M${at(b)}L${at(b + RING)}"/>`;
  }
  yield '</g>';
  for (const [id, members, style] of LAYERS) {
    yield `<g id="${id}" ${style}>`;
    for (const [i, row] of cave.rows.entries()) {
      if (!members.some((kind) => kind === kinds[i])) continue;
      const [x1, y1, x2, y2] = flat.subarray(4 * i);
      const raw = inXml(rawReadingsOf(row, cave.survey.trips[row.trip]).join('; '));
      yield `<line x1="${x(x1)}" y1="${y(y1)}" x2="${x(x2)}" y2="${y(y2)}"${raw ? `><desc>${raw}</desc></line>` : '/>'}`;
    }
    yield '</g>';
  }
  const points = project(stations, { kind: view });
  const placer = new LabelPlacer(LABEL_MM * 1.1, 0.6);
  const [shown, crowded] = [[], []] as string[][];
  for (const [i, name] of labels.entries()) {
    const [atX, atY] = [x(points[2 * i]), y(points[2 * i + 1])];
    const place = placer.place(+atX, +atY, name.length * LETTER_WIDTH * LABEL_MM);
    const offset = place
      ? ` dx="${fixed(place[0] - +atX, 2)}" dy="${fixed(place[1] - +atY - 0.2 * LABEL_MM, 2)}"`
      : '';
    (place ? shown : crowded).push(`<text x="${atX}" y="${atY}"${offset}>${inXml(name)}</text>`);
  }
  yield* [`<g id="stations" font-size="${LABEL_MM}" fill="#a00">`, ...shown, '</g>'];
  // Those that have no room at this scale are there for a drawing program to show.
  yield* [
    `<g id="crowded-stations" display="none" font-size="${LABEL_MM}" fill="#a00">`,
    ...crowded,
    '</g>',
  ];

  const barM = roundLength(50 / mmPerM);
  yield `<g id="key" font-size="3" transform="translate(${MARGIN_MM} ${height - MARGIN_MM})">`;
  yield `<path d="M0 -1.5V0H${fixed(barM * mmPerM, 3)}V-1.5" fill="none" stroke="#000" stroke-width="0.3"/>`;
  yield `<text x="${fixed(barM * mmPerM + 2, 3)}">${barM} m</text><text y="6">${title}</text>`;
  if (view === 'plan') {
    yield `<path d="M80 0l2 -9l2 9l-2 -2z"/><text x="86">${north[0].toUpperCase()}${north.slice(1)} north</text>`;
  }
  yield* ['</g>', '</svg>'];
}
