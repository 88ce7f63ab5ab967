// What each character means in a Survex file, which `*set` can change, and the words of a line.
import { quotedStart, refuse } from '../common/survey-builder';

export const USUAL_CHARACTERS = {
  blank: '\t ,',
  comment: ';',
  decimal: '.',
  eol: '\n\r',
  keyword: '*',
  minus: '-',
  names: '_-',
  omit: '-',
  plus: '+',
  root: '\\',
  separator: '.',
};
export type Characters = Readonly<typeof USUAL_CHARACTERS>;

export interface Line {
  words: string[];
  comment: string;
}

type Kind = 'comment' | 'blank' | 'opening' | 'letter';

function kindOf(sign: string, { blank, comment }: Characters): Kind {
  if (comment.includes(sign)) return 'comment';
  if (`${blank}\ufeff\xa0\f`.includes(sign)) return 'blank';
  return sign === '"' || sign === '{' ? 'opening' : 'letter';
}

const asciiKinds = new WeakMap<Characters, Kind[]>();

function asciiKindsOf(characters: Characters): Kind[] {
  let kinds = asciiKinds.get(characters);
  if (!kinds) {
    kinds = Array.from({ length: 128 }, (_, code) => kindOf(String.fromCharCode(code), characters));
    asciiKinds.set(characters, kinds);
  }
  return kinds;
}

/** A string in quotes is one word, without them. So is a list in braces, with them. */
export function wordsOf(text: string, characters: Characters): Line {
  const { blank } = characters;
  const kinds = asciiKindsOf(characters);
  const words: string[] = [];
  let start = -1;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const kind = code < kinds.length ? kinds[code] : kindOf(text[at], characters);
    if (kind === 'blank' || kind === 'comment') {
      if (start >= 0) words.push(text.slice(start, at));
      if (kind === 'comment') return { words, comment: text.slice(at + 1).trim() };
      start = -1;
    } else if (start < 0 && kind === 'opening') {
      const sign = text[at];
      const close = text.indexOf(sign === '"' ? '"' : '}', at + 1);
      const end = close < 0 ? text.length : close;
      const inner = text.slice(at + 1, end);
      words.push(
        sign === '"'
          ? inner
          : `{${[...inner]
              .map((each) => (blank.includes(each) ? ' ' : each))
              .join('')
              .replace(/ +/g, ' ')}}`,
      );
      at = end;
    } else if (start < 0) start = at;
  }
  if (start >= 0) words.push(text.slice(start));
  return { words, comment: '' };
}

/** `*set decimal ,` */
export function withSet(characters: Characters, text: string): Characters {
  const [, name = '', rest = ''] = /set[^a-z]+([a-z]+)(.*)/i.exec(text) ?? [];
  const item = name.toLowerCase();
  if (!Object.hasOwn(characters, item)) refuse(`${quotedStart(name)} cannot be set.`);
  // The list is one word, and may hold the sign that begins a comment.
  const [word = '', ...more] = wordsOf(rest.replaceAll('"', 'x22').replaceAll('{', 'x7b'), {
    ...characters,
    comment: '',
  }).words;
  const list = word.replace(/x([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  if (/[a-z\d]/i.test(list) || (more.length > 0 && !characters.comment.includes(more[0][0])))
    refuse('It takes one list of signs, without letters or digits.');
  if (item === 'eol' && /[^\n\r]/.test(list)) refuse('Only the usual line ends are read.');
  return { ...characters, [item]: list };
}

export function hasUsualNumbers({ decimal, minus, plus, omit }: Characters): boolean {
  return decimal === '.' && minus === '-' && plus === '+' && omit === '-';
}

/** A number with the usual signs. Any other word stays as it is. */
export function inUsualSigns(word: string, { decimal, minus, plus, omit }: Characters): string {
  if (word.length === 1 && omit.includes(word)) return '-';
  const signs = [...word].map((sign) =>
    decimal.includes(sign) ? '.' : minus.includes(sign) ? '-' : plus.includes(sign) ? '+' : sign,
  );
  return /^[\d.+\-{} ]+$|^[+-]v$/i.test(signs.join('')) ? signs.join('') : word;
}
