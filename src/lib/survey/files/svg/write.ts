// A drawing to scale: one unit is one millimetre of paper.
import { fixed } from '$lib/text/numbers';
import { drawingOf, LINE } from '../../drawing/drawing';
import { boundsOf, project, roundLength } from '../../drawing/projection';
import type { Cave } from '../../network/cave';
import { rawReadingsOf } from '../common/lines';
import { oneLine } from '../common/names';

export interface Sheet {
  view?: 'plan' | 'extended';
  /** 500 is 1:500. Without it, the largest usual scale at which the cave fits on A3. */
  scale?: number;
}

export const SCALES = [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];
const ROOM_MM = [390, 245];
const MARGIN_MM = 15;
const FOOT_MM = 20;
const LAYERS = [
  ['splays', [LINE.splay], 'stroke="#999" stroke-width="0.12"'],
  ['surface', [LINE.surface], 'stroke="#000" stroke-width="0.2" stroke-dasharray="1 1"'],
  ['legs', [LINE.leg, LINE.inBadLoop], 'stroke="#000" stroke-width="0.35"'],
] as const;

const escaped = (text: string): string =>
  oneLine(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export function* svgLines(
  cave: Cave,
  { view = 'plan', scale: wanted }: Sheet = {},
): Generator<string> {
  const { kinds, lines, stations, names, isTrueNorth } = drawingOf(cave);
  const flat = project(lines, { kind: view });
  const { left, top, right, bottom } = boundsOf(flat, kinds);
  const least = 1000 * Math.max((right - left) / ROOM_MM[0], (bottom - top) / ROOM_MM[1]);
  const scale = wanted ?? SCALES.find((each) => each >= least) ?? roundLength(2.5 * least);
  const mmPerM = 1000 / scale;
  const x = (metres: number): string => fixed(MARGIN_MM + (metres - left) * mmPerM, 3);
  const y = (metres: number): string => fixed(MARGIN_MM + (metres - top) * mmPerM, 3);
  const width = Math.ceil(Math.max(150, (right - left) * mmPerM + 2 * MARGIN_MM));
  const height = Math.ceil((bottom - top) * mmPerM + 2 * MARGIN_MM + FOOT_MM);
  const title = escaped(
    `${cave.survey.name}, ${view === 'plan' ? 'plan' : 'extended elevation'}, 1:${scale}`,
  );

  yield '<?xml version="1.0" encoding="UTF-8"?>';
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}" font-family="sans-serif" stroke-linecap="round">`;
  yield `<title>${title}</title>`;
  for (const [id, members, style] of LAYERS) {
    yield `<g id="${id}" ${style}>`;
    for (const [i, row] of cave.rows.entries()) {
      if (!members.some((kind) => kind === kinds[i])) continue;
      const [x1, y1, x2, y2] = flat.subarray(4 * i);
      const raw = escaped(rawReadingsOf(row, cave.survey.trips[row.trip]).join('; '));
      yield `<line x1="${x(x1)}" y1="${y(y1)}" x2="${x(x2)}" y2="${y(y2)}"${raw ? `><desc>${raw}</desc></line>` : '/>'}`;
    }
    yield '</g>';
  }
  const points = project(stations, { kind: view });
  yield '<g id="stations" font-size="2.2" fill="#a00">';
  for (const [i, name] of names.entries()) {
    yield `<text x="${x(points[2 * i])}" y="${y(points[2 * i + 1])}" dx="0.8" dy="-0.8">${escaped(name)}</text>`;
  }
  yield '</g>';

  const barM = roundLength(50 / mmPerM);
  yield `<g id="key" font-size="3" transform="translate(${MARGIN_MM} ${height - MARGIN_MM})">`;
  yield `<path d="M0 -1.5V0H${fixed(barM * mmPerM, 3)}V-1.5" fill="none" stroke="#000" stroke-width="0.3"/>`;
  yield `<text x="${fixed(barM * mmPerM + 2, 3)}">${barM} m</text><text y="6">${title}</text>`;
  if (view === 'plan') {
    yield `<path d="M80 0l2 -9l2 9l-2 -2z"/><text x="86">${isTrueNorth ? 'True' : 'Magnetic'} north</text>`;
  }
  yield* ['</g>', '</svg>'];
}
