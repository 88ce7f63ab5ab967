import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { byteSize, counted, grouped } from '$lib/text/numbers';
import { rgb } from '../picture/points';
import { MOST_STROKES } from './order';
import { fitted, strokeOf, type Stroke } from './strokes';
import {
  IDENTITY,
  lengthOf,
  multiply,
  outlinesOf,
  transformOf,
  translation,
  type Matrix,
} from './svg-outlines';
import { parseSvg, type SvgElement } from './svg-tree';

const LARGEST_FILE = 4e6;
const MOST_VERTICES = 100_000;
/** Elements can use one another, so a small file can hold a vast drawing. */
const [MOST_ELEMENTS, DEEPEST] = [50_000, 64];
const GROUPS = ['svg', 'g', 'a', 'switch'];
const WHITE = 0xffffff;

const NAMED_COLOURS = new Map(
  Object.entries({
    red: 0xff0000,
    lime: 0x00ff00,
    green: 0x008000,
    blue: 0x0000ff,
    yellow: 0xffff00,
    cyan: 0x00ffff,
    aqua: 0x00ffff,
    magenta: 0xff00ff,
    fuchsia: 0xff00ff,
    orange: 0xffa500,
    purple: 0x800080,
    pink: 0xffc0cb,
    gold: 0xffd700,
  }),
);

/** Black ink would give no light, so it is drawn white, as is any paint that is not understood. */
function lightOfPaint(paint: string): number {
  const digits = /^#([0-9a-f]{6}|[0-9a-f]{3})/i.exec(paint)?.[1];
  const parts = /^rgb/.test(paint) ? paint.match(/[\d.]+%?/g) : null;
  const [red, green, blue] = (parts ?? []).map((part) =>
    Math.min(Math.round(parseFloat(part) * (part.endsWith('%') ? 2.55 : 1)), 0xff),
  );
  const colour = digits
    ? parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16)
    : (NAMED_COLOURS.get(paint.toLowerCase()) ?? rgb(red, green, blue));
  return colour & 0xc0c0c0 ? colour : WHITE;
}

export const isSvg = (file: InputFile): boolean =>
  /^\s*</.test(file.head) && /<(\w+:)?svg[\s>]/.test(file.head);

/** The outlines of a drawing, from −1 to 1. Throws, naming the cause, if there are none or too many. */
export function readSvg(file: InputFile): { strokes: Stroke[]; warnings: string[] } {
  if (file.bytes.length > LARGEST_FILE) {
    throw new Error(`${file.name} is larger than ${byteSize(LARGEST_FILE)}. Simplify the drawing.`);
  }
  const { root, byId } = parseSvg(decodeText(file.text));
  const strokes: Stroke[] = [];
  const count = { elements: 0, characters: 0, vertices: 0, texts: 0, malformed: 0 };

  function visit(
    element: SvgElement,
    outer: Matrix,
    inherited: SvgElement['attributes'],
    depth: number,
  ): void {
    if (
      ++count.elements > MOST_ELEMENTS ||
      depth > DEEPEST ||
      count.characters > LARGEST_FILE ||
      count.vertices > MOST_VERTICES ||
      strokes.length > MOST_STROKES
    ) {
      throw new Error(
        `${file.name} is too detailed for a laser: over ${grouped(MOST_STROKES)} lines or ${grouped(MOST_VERTICES)} vertices. Simplify it.`,
      );
    }
    const { tag, attributes, children } = element;
    count.characters += Object.values(attributes).reduce((sum, text = '') => sum + text.length, 0);
    if (attributes.display === 'none' || attributes.opacity === '0') return;
    const {
      stroke = 'none',
      fill = 'black',
      color = 'black',
      visibility,
    } = { ...inherited, ...attributes };
    const paints = { stroke, fill, color, visibility };
    const matrix = multiply(outer, transformOf(attributes.transform));
    if (tag === 'text' || tag === 'image') count.texts++;
    if (GROUPS.includes(tag)) for (const child of children) visit(child, matrix, paints, depth + 1);
    const used =
      tag === 'use' &&
      byId.get((attributes.href ?? attributes['xlink:href'] ?? '').slice(1) || '#');
    if (used) {
      const moved = multiply(matrix, translation(lengthOf(attributes.x), lengthOf(attributes.y)));
      visit(used.tag === 'symbol' ? { ...used, tag: 'g' } : used, moved, paints, depth + 1);
    }
    const paint = stroke === 'none' ? fill : stroke;
    if (paint === 'none' || visibility === 'hidden') return;
    try {
      for (const outline of outlinesOf(element, matrix)) {
        strokes.push(strokeOf(outline, lightOfPaint(paint === 'currentColor' ? color : paint)));
        count.vertices += outline.length;
      }
    } catch {
      count.malformed++;
    }
  }
  // The empty group makes the limits hold for the last element too.
  for (const element of [root, { ...root, children: [] }]) visit(element, IDENTITY, {}, 0);

  const warnings = [
    count.texts > 0 &&
      'Text and images were left out. Convert them to paths in the drawing program.',
    count.malformed > 0 && `${counted(count.malformed, 'malformed path')} could not be drawn.`,
  ].filter((warning) => warning !== false);
  if (strokes.length === 0)
    throw new Error([`${file.name} has no lines to draw.`, ...warnings].join(' '));
  return { strokes: fitted(strokes, 1), warnings };
}
