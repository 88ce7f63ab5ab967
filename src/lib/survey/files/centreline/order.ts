// The `data` command: which style the lines are in, and what stands in each of their columns.
import { quotedStart, refuse } from '../common/survey-builder';
import { SYNONYMS, USUAL_FIELDS, type Settings, type Style } from './settings';

const ANYWHERE = 'from to station newline direction ignore ignoreall left right up down';
const TAPED = 'length backlength fromcount tocount counter compass backcompass clino backclino';
const DIVED = `${TAPED} depth fromdepth todepth depthchange`;
const FIELDS: Record<Style, string> = {
  normal: TAPED,
  diving: DIVED,
  cylpolar: DIVED,
  cartesian: 'dx dy dz',
  nosurvey: '',
  passage: '',
  ignore: '',
};
const STYLES: Record<string, Style> = { topofil: 'normal', dimensions: 'passage' };

/** Each style needs one of each list. */
function needsOf(style: Style): string[][] {
  const taped = [
    ['length', 'backlength', 'tocount', 'counter'],
    ['compass', 'backcompass'],
  ];
  if (style === 'normal') return taped;
  if (style === 'diving' || style === 'cylpolar')
    return [...taped, ['depth', 'todepth', 'depthchange']];
  return style === 'cartesian' ? [['dx'], ['dy'], ['dz']] : [];
}

function check(style: Style, fields: string[]): void {
  const allowed = `${ANYWHERE} ${FIELDS[style]}`.split(' ');
  const has = (field: string): boolean => fields.includes(field);
  fields.forEach((field, i) => {
    if (!allowed.includes(field)) refuse(`${quotedStart(field)} is no reading of this style.`);
    if (!field.startsWith('ignore') && fields.indexOf(field) < i)
      refuse(`It names ${field} twice.`);
  });
  const isPaired = ['', 'count', 'depth'].every((what) => has(`from${what}`) === has(`to${what}`));
  if (!isPaired || has('from') === has('station')) refuse('It needs from and to, or else station.');
  const isListed = style === 'passage' || style === 'nosurvey';
  const isInterleaved = has('station') && fields.indexOf('station') < fields.indexOf('newline');
  if (isListed ? style === 'passage' && has('from') : has('station') !== isInterleaved)
    refuse('A station on a line of its own comes before newline.');
  if (!has('station') && ['newline', 'depth', 'counter'].some(has))
    refuse('Newline, depth and count go with station, not with from and to.');
  const lacking = needsOf(style).find((any) => !any.some(has));
  if (lacking) refuse(`It lacks ${lacking[0]}.`);
}

/** After a command that is refused, its lines are too: read in another order they would be wrong. */
export function setOrder(settings: Settings, words: readonly string[]): void {
  if (words.length === 0) return;
  const [name, ...rest] = words.map((word) => word.toLowerCase());
  // Early Survex files have a dash after the style.
  if (rest[0] === '-') rest.shift();
  const style =
    name === 'default' ? 'normal' : Object.hasOwn(STYLES, name) ? STYLES[name] : (name as Style);
  const fields = name === 'default' ? USUAL_FIELDS : rest.map((word) => SYNONYMS.get(word) ?? word);
  if (style === settings.style && fields.length > 0 && fields.join() === settings.fields.join())
    return;
  [settings.style, settings.fields] = ['normal', []];
  if (!Object.hasOwn(FIELDS, style)) refuse(`${quotedStart(name)} is no style of data.`);
  if (style !== 'ignore') check(style, fields);
  [settings.style, settings.fields] = [style, fields];
}
