import { choice, type Words } from '../picture/parameters';
import type { Drawing } from './drawings';
import { fitted, strokeOf, type Place, type Stroke } from './strokes';

/** From `!` to `~`. A glyph is moves and lines, and half its width. */
interface Font {
  chars: { d: string; o: number }[];
}

const TEXT_PARAMETERS = {
  text: { kind: 'words', label: 'Text', initial: 'Fieldbeam' } as Words,
  font: choice('Font', { sans: 'Sans', bold: 'Sans bold', serif: 'Serif', script: 'Script' }),
};

const FIRST_GLYPH = '!'.charCodeAt(0);
const [SPACE_WIDTH, LINE_HEIGHT] = [14, 34];
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  Æ: 'AE',
  ø: 'o',
  Ø: 'O',
  '’': "'",
  '–': '-',
  '—': '-',
};

/** The fonts have only ASCII: a letter loses its accent, and any other sign becomes `?`. */
function plainText(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, (sign) => PLAIN[sign] ?? (/\s/.test(sign) ? ' ' : '?'));
}

function lineOfText(text: string, { chars }: Font, top: number): Stroke[] {
  const paths: Place[][] = [];
  let left = 0;
  for (const letter of plainText(text)) {
    const { d, o } =
      letter === ' ' ? { d: '', o: SPACE_WIDTH / 2 } : chars[letter.charCodeAt(0) - FIRST_GLYPH];
    for (const path of d.split('M').slice(1)) {
      const pairs = [...path.matchAll(/(-?\d+),(-?\d+)/g)];
      paths.push(pairs.map(([, x, y]) => [left + Number(x), top - Number(y)]));
    }
    left += 2 * o;
  }
  return paths.map((path) =>
    strokeOf(
      path.map(([x, y]) => [x - left / 2, y]),
      0xffffff,
    ),
  );
}

export async function loadText(): Promise<Drawing<typeof TEXT_PARAMETERS>> {
  const { FONTS } = await import('./fonts');
  return {
    parameters: TEXT_PARAMETERS,
    draw: ({ text, font }) =>
      fitted(
        text.split('\n').flatMap((line, i) => lineOfText(line, FONTS[font], -i * LINE_HEIGHT)),
        1,
      ),
  };
}
