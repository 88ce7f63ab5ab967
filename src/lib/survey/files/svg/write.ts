// A drawing to scale: on one sheet of any size, or on as many as a printer needs.
import { fixed } from '$lib/text/numbers';
import { roundLength, type Bounds } from '../../drawing/projection';
import type { Cave } from '../../network/cave';
import { boxOf, overlap } from '../../sketch/geometry';
import { paperOf } from '../../sketch/paper';
import { inXml, type Warn } from '../common/names';
import { SCALES, type Sheet } from '../common/targets';
import { gridStepM, layer, layersOf, type Leaf } from './layers';

const A3_ROOM_MM = [390, 245];
const MARGIN_MM = 15;
const FOOT_MM = 20;
/** With its margin and its key, this fits both A4 and Letter. */
const PAGE_ROOM_MM = [180, 225];
const PAGE_MARGIN_MM = 4;
const MOST_PAGES = 60;
const NAMESPACES =
  'xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"';

function scaleToFit({ left, top, right, bottom }: Bounds, roomMm: number[]): number {
  const least = 1000 * Math.max((right - left) / roomMm[0], (bottom - top) / roomMm[1]);
  return SCALES.find((each) => each >= least) ?? roundLength(2.5 * least);
}

/** @param page which of several it is, for a sheet that is cut off at its window */
function* sheetLines(leaf: Leaf, scale: number, page?: string): Generator<string> {
  const { cave, paper, view, window, marginMm, mmPerM } = leaf;
  const [wideMm, highMm] = [window.right - window.left, window.bottom - window.top].map(
    (metres) => metres * mmPerM + 2 * marginMm,
  );
  const [width, height] = [Math.max(150, wideMm), highMm + FOOT_MM].map((mm) =>
    Math.ceil(mm - 1e-6),
  );
  const title = inXml(
    `${cave.survey.name}, ${view === 'plan' ? 'plan' : 'extended elevation'}, 1:${scale}${page ?? ''}`,
  );
  yield '<?xml version="1.0" encoding="UTF-8"?>';
  yield `<svg ${NAMESPACES} width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}" font-family="sans-serif" stroke-linecap="round">`;
  yield `<title>${title}</title>`;
  if (page !== undefined) yield `<svg width="${fixed(wideMm, 2)}" height="${fixed(highMm, 2)}">`;
  yield* layersOf(leaf);
  if (page !== undefined) yield '</svg>';

  const barM = roundLength(50 / mmPerM);
  const { north } = paper.drawing;
  yield layer(
    'key',
    `font-size="3" transform="translate(${marginMm} ${height - Math.max(8, marginMm)})"`,
  );
  yield `<path d="M0 -1.5V0H${fixed(barM * mmPerM, 3)}V-1.5" fill="none" stroke="#000" stroke-width="0.3"/>`;
  yield `<text x="${fixed(barM * mmPerM + 2, 3)}">${barM} m</text>`;
  yield `<text y="6">${title}. Squares of ${gridStepM(mmPerM)} m.</text>`;
  if (view === 'plan') {
    yield `<path d="M80 0l2 -9l2 9l-2 -2z"/><text x="86">${north[0].toUpperCase()}${north.slice(1)} north</text>`;
  }
  yield* ['</g>', '</svg>'];
}

export function svgLines(
  cave: Cave,
  warn: Warn,
  { view = 'plan', scale }: Sheet = {},
): Iterable<string> {
  const paper = paperOf(cave, view, warn);
  scale ??= scaleToFit(paper.bounds, A3_ROOM_MM);
  const leaf = {
    cave,
    paper,
    view,
    window: paper.bounds,
    marginMm: MARGIN_MM,
    mmPerM: 1000 / scale,
  };
  return sheetLines(leaf, scale);
}

/** One drawing for each page that has something on it. Without a scale, it is one page. */
export function svgPages(cave: Cave, warn: Warn, { view = 'plan', scale }: Sheet = {}): string[] {
  const paper = paperOf(cave, view, warn);
  const { bounds, lines, drawing, figures } = paper;
  const used = scale ?? scaleToFit(bounds, PAGE_ROOM_MM);
  const mmPerM = 1000 / used;
  const [wideM, highM] = PAGE_ROOM_MM.map((mm) => mm / mmPerM);
  const [across, down] = [
    (bounds.right - bounds.left) / wideM,
    (bounds.bottom - bounds.top) / highM,
  ].map((share) => Math.max(1, Math.ceil(share)));
  const tooMany = new Error(
    `At 1:${used} it needs over ${MOST_PAGES} pages. Choose a smaller scale.`,
  );
  if (Math.max(across, down) > MOST_PAGES) throw tooMany;
  const boxes = figures.map(({ box }) => box);
  drawing.kinds.forEach(
    (kind, row) => kind && boxes.push(boxOf(lines.subarray(4 * row, 4 * row + 4))),
  );
  const pages = Array.from({ length: across * down }, (_, i) => {
    const [row, column] = [Math.floor(i / across), i % across];
    const left = (bounds.left + bounds.right) / 2 + (column - across / 2) * wideM;
    const top = (bounds.top + bounds.bottom) / 2 + (row - down / 2) * highM;
    const name =
      across * down > 1 ? `, row ${row + 1} of ${down}, column ${column + 1} of ${across}` : '';
    return { name, window: { left, top, right: left + wideM, bottom: top + highM } };
  }).filter(({ window }) => boxes.some((box) => overlap(box, window)));
  if (pages.length > MOST_PAGES) throw tooMany;
  return pages.map(({ name, window }) =>
    [
      ...sheetLines({ cave, paper, view, window, marginMm: PAGE_MARGIN_MM, mmPerM }, used, name),
    ].join('\n'),
  );
}
