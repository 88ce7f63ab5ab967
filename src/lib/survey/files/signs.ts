// Files of the survey programs are mostly lines of two stations and three numbers. So they pass for
// bare tables, while a line that sets feet or another order of columns makes that reading wrong.
import type { InputFile } from '$lib/inspection/input-file';

export type Dialect = 'survex' | 'therion' | 'walls' | 'wallsProject';

interface Signs {
  dialect: Dialect;
  ending: RegExp;
  /** Enough by itself. */
  proof: RegExp;
  /** Enough in a bare table of shots, or in a file with that ending. */
  hint?: RegExp;
}

const atLineStart = (words: string, flags = 'im'): RegExp =>
  new RegExp(`^[ \\t]{0,80}(${words})`, flags);

const SIGNS: readonly Signs[] = [
  {
    dialect: 'wallsProject',
    ending: /\.wpj$/i,
    proof: atLineStart(
      ';WALLS Project|\\.(BOOK|SURVEY)\\s.{0,200}\\s{1,4}\\.(NAME|STATUS|PATH)\\s',
      'm',
    ),
  },
  {
    dialect: 'survex',
    ending: /\.svx$/i,
    proof: atLineStart(
      '\\*(begin|include|equate|fix|calibrate|units|declination|cs)[ \\t]+[^\\s=]|\\*begin[ \\t]*$|' +
        '\\*data[ \\t]+(normal|diving|passage|cartesian|default|topofil|cylpolar|nosurvey)\\b',
    ),
    hint: atLineStart(
      '\\*[ \\t]*(alias|begin|calibrate|case|copyright|cs|data|date|declination|default|end|entrance|' +
        'equate|export|fix|flags|include|infer|instrument|prefix|ref|require|sd|set|team|title|truncate|units)\\b',
    ),
  },
  {
    dialect: 'therion',
    ending: /(\.th|thconfig[^/]*|\.thc(fg)?)$/i,
    proof: atLineStart(
      'endcent(re|er)line\\b|cent(re|er)line[ \\t]*($|#|-\\w)|endsurvey\\b|survey[ \\t]+\\S+[ \\t]+-title|' +
        'input[ \\t]+\\S+\\.th\\b|source[ \\t]+\\S+\\.th\\b|export[ \\t]+(map|model|atlas)[ \\t]+-',
      'm',
    ),
    hint: atLineStart(
      'encoding[ \\t]+\\S+[ \\t]*$|(input|source|survey)[ \\t]+\\S+[ \\t]*$|' +
        'data[ \\t]+(normal|diving|topofil|cartesian|dimensions)\\b|' +
        '(units|calibrate)[ \\t]+(length|tape|compass|bearing|clino|gradient)\\b',
      'm',
    ),
  },
  {
    dialect: 'walls',
    ending: /\.srv$/i,
    proof: atLineStart(
      '#u(nits)?[ \\t]+(meters|feet|reset|save|rect|(order|decl|[adv]|typeab|lrud)=)|#fix[ \\t]+\\S+[ \\t,]+[-\\dEWNS]',
    ),
    hint: atLineStart(
      '#(u|units|fix|prefix\\d?|segment|seg|flag|note|symbol)[ \\t]|#date[ \\t]+\\d|#\\[|' +
        '[^<\\r\\n]{9,200}<[\\d.fim-]+([, ]+[\\d.fim-]+){3}[^>\\r\\n]{0,20}>',
    ),
  },
];

const SHOT =
  /^[ \t]{0,80}[^\s,;#*]{1,80}[ \t,]{1,80}[^\s,]{1,80}([ \t,]{1,80}[-+]?[\d.-][^\s,]{0,30}){2}/m;

/** Which program's text this is, if any. A file's ending decides only between those that fit. */
export function dialectOf(
  { name }: InputFile,
  text: string,
  isBareTable = false,
): Dialect | undefined {
  const named = SIGNS.find(({ ending }) => ending.test(name));
  if (named && (named.proof.test(text) || named.hint?.test(text) || SHOT.test(text)))
    return named.dialect;
  const signs =
    SIGNS.find(({ proof }) => proof.test(text)) ??
    SIGNS.find(({ hint }) => isBareTable && hint?.test(text));
  return signs?.dialect;
}

const INCLUDES: Record<Dialect, RegExp> = {
  survex: atLineStart('\\W[ \\t]*include\\b'),
  therion: atLineStart('input|source'),
  walls: /(?!)/,
  wallsProject: /^/,
};

export const mayInclude = (dialect: Dialect, text: string): boolean => INCLUDES[dialect].test(text);

const UNREAD: [sign: RegExp, message: string][] = [
  [
    /^\s*(<\?xml[^>]*>\s*)?<kml\b/,
    'This is a KML map, which holds no shots. Open the survey that it was made from.',
  ],
  [
    /^Survex 3D Image File/,
    'This is a processed Survex file, which holds no readings. Open the .svx that it was made from.',
  ],
  [
    /^[ \t]{0,80}endscrap\b/m,
    'This is a Therion drawing, which holds no shots. Open the .th file that inputs it.',
  ],
  [
    /^TRIP\s+DATE \d/,
    "This is PocketTopo's export for Therion. Open the .top file, or the text export.",
  ],
];

/** Why a file of the survey programs is not read, if it is such a one. */
export const unreadKindOf = (head: string): string | undefined =>
  UNREAD.find(([sign]) => sign.test(head))?.[1];
