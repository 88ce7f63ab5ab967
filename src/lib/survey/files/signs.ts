// Files of the survey programs are mostly lines of two stations and three numbers. So they pass for
// bare tables, while a line that sets feet or another order of columns makes that reading wrong.
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';

interface Dialect {
  what: string;
  ending?: RegExp;
  sign: RegExp;
}

const atLineStart = (words: string): RegExp => new RegExp(`^[ \\t]*(${words})`, 'im');

const DIALECTS: readonly Dialect[] = [
  {
    what: 'a Survex file',
    ending: /\.svx$/i,
    sign: atLineStart(
      '\\*[ \\t]*(alias|begin|calibrate|case|copyright|cs|data|date|declination|default|end|entrance|' +
        'equate|export|fix|flags|include|infer|instrument|prefix|ref|require|sd|set|team|title|truncate|units)\\b',
    ),
  },
  {
    what: 'a Therion file',
    ending: /\.th$/i,
    sign: atLineStart(
      '(end)?cent(re|er)line\\b|endsurvey\\b|encoding[ \\t]+\\S+[ \\t]*$|survey[ \\t]+\\S+[ \\t]+-title|' +
        'data[ \\t]+(normal|diving|topofil|cartesian|dimensions)\\b|' +
        '(units|calibrate)[ \\t]+(length|tape|compass|bearing|clino|gradient)\\b',
    ),
  },
  {
    what: 'a Walls file',
    ending: /\.(srv|wpj)$/i,
    sign: atLineStart(
      '#(u|units|fix|prefix\\d?|segment|seg|flag|note|symbol)[ \\t]|#date[ \\t]+\\d|#\\[|' +
        '[^<\\r\\n]{9,200}<[\\d.fim-]+([, ]+[\\d.fim-]+){3}[^>\\r\\n]{0,20}>',
    ),
  },
  {
    what: 'a TopoDroid CSV in other units than metres and degrees',
    sign: /^# units:? tape (?!meters? compass clino degrees?)\w+ compass clino/m,
  },
  { what: 'a PocketTopo text export', sign: /^.{0,200}\((m|feet), (360|400)\)\s*$/m },
];

/** What program's file this is, if it is one that Fieldbeam does not read. */
export function foreignKindOf(file: InputFile, isWholeSearched: boolean): string | undefined {
  const text = isWholeSearched ? decodeText(file.text) : file.head;
  const dialect =
    DIALECTS.find(({ ending }) => ending?.test(file.name)) ??
    DIALECTS.find(({ sign }) => sign.test(text));
  return dialect?.what;
}
