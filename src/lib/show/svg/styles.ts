// The cascade: attributes, then rules by specificity and order, then `style`, then `!important`.
import type { CssNode, List } from 'css-tree';
import parse from 'css-tree/parser';
import { countMarks } from '$lib/text/marks';
import { colourOf } from './colours';
import type { Spend, Tell } from './rules';
import { compileSelectors, type CompiledSelector } from './selectors';
import { FONT_PX, lengthOf } from './space';
import type { SvgElement, SvgTree } from './tree';

export type Style = Readonly<Record<string, string | undefined>>;

interface Declaration {
  name: string;
  value: string;
  isImportant: boolean;
}

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const INHERITED = words(`fill fill-opacity fill-rule stroke stroke-opacity stroke-width color
  stroke-dasharray stroke-dashoffset stroke-linecap visibility clip-rule font-size
  marker-start marker-mid marker-end color-interpolation`);
/** The other attributes that a style can set too. */
const NOT_INHERITED = words(`display opacity overflow clip-path mask filter stop-color stop-opacity
  vector-effect transform transform-origin d x y width height cx cy r rx ry`);
/** Browsers still take these with the prefix. */
const PREFIXED = /^-webkit-(?=(transform(-origin)?|clip-path|filter|opacity|mask(-image)?)$)/;
/** What a declaration sets in its own stead. Of a mask, only the image is followed. */
const LONGHANDS = new Map([
  ['marker', ['marker-start', 'marker-mid', 'marker-end']],
  ['mask-image', ['mask']],
  ['offset', ['offset-path']],
]);
const DISPLAYS =
  /^(none|contents|block|inline|flex|grid|flow|table|list-item|ruby|math|-webkit-|inherit|initial|unset|revert|$)|var\(/i;
const FONT_SIZE = /(?:^|\s)([\d.]+(?:%|(?!deg)[a-z]+))(?=[\s/])/;
const COLOURED = words('fill stroke color stop-color');
const NO_COLOUR = /^(none$|url\(|context-|inherit$|initial$|unset$|revert$)|var\(/i;
/** Their values hold names, in which case counts. */
const CASED = /^(d$|--)/;
const FOR_SCREENS =
  /^(only\s+)?(all|screen|not\s+print|\(\s*prefers-[\w-]+\s*:\s*(light|no-preference)\s*\))?$/i;
const NOT_FOR_SCREENS =
  /^(only\s+)?(print\b|(screen\s+and\s+)?\(\s*prefers-[\w-]+\s*:\s*(dark|reduce|more|less)\s*\)$)/i;
const PARSING = { parseValue: false, parseRulePrelude: false, parseAtrulePrelude: false };
const MOST_SUBSTITUTIONS = 16;

const textOf = (node: CssNode | null): string =>
  node?.type === 'Raw' ? node.value.replace(/\/\*[^]*?(\*\/|$)/g, ' ').trim() : '';

export class Styles {
  readonly #rules: (CompiledSelector & { declarations: Declaration[] })[] = [];
  readonly #declared = new Map<SvgElement, Declaration[]>();
  readonly #tell: Tell;
  readonly #spend: Spend;

  constructor({ all }: SvgTree, tell: Tell, spend: Spend) {
    [this.#tell, this.#spend] = [tell, spend];
    for (const element of all) {
      const { type, media } = element.attributes;
      const isCss = element.tag === 'style' && /^(text\/css)?$/i.test(type ?? '');
      if (!isCss || !this.#isForScreens(media, element)) continue;
      const sheet = this.#parsed(element.text, 'stylesheet');
      if (sheet.type === 'StyleSheet') this.#addRules(sheet.children, element);
    }
    this.#rules.sort((a, b) => a.specificity - b.specificity);
  }

  /** `outer` is the style that it inherits: its parent's, or that of the `use` that shows it. */
  of(element: SvgElement, outer: Style = element.parent ? this.of(element.parent) : {}): Style {
    const style: Record<string, string | undefined> = Object.create(null);
    const inherits = (name: string): boolean => INHERITED.has(name) || name.startsWith('--');
    for (const name in outer) if (inherits(name)) style[name] = outer[name];
    const declarations = this.#declarationsOf(element);
    for (const { name, value } of declarations) if (name.startsWith('--')) style[name] = value;
    for (const { name, value: given } of declarations) {
      this.#spend('characters', given.length);
      const whole = this.#substituted(given, style);
      const value = CASED.test(name) || /url\(/i.test(whole) ? whole : whole.toLowerCase();
      const isUnset = value === 'unset' || value === 'revert' || value === '';
      const isOuter = value === 'inherit' || (name === 'color' && value === 'currentcolor');
      if (isOuter || (isUnset && inherits(name))) style[name] = outer[name];
      else style[name] = isUnset || value === 'initial' ? undefined : value;
    }
    // A relative size is that of the outer font, once: what is inherited is the result.
    const outerPx = lengthOf(outer['font-size']) ?? FONT_PX;
    const fontPx = lengthOf(style['font-size'], outerPx, outerPx);
    if (fontPx !== undefined) style['font-size'] = String(fontPx);
    return style;
  }

  #parsed(text: string, context: 'stylesheet' | 'declarationList'): CssNode {
    // A rule or a selector takes about ten times the memory of a declaration.
    this.#spend(
      'styles',
      countMarks(text, ';') + 10 * countMarks(text, context === 'stylesheet' ? '{,' : '{'),
    );
    return parse(text, { ...PARSING, context });
  }

  #substituted(value: string, style: Style): string {
    for (let i = 0; i < MOST_SUBSTITUTIONS && value.includes('var('); i++) {
      value = value.replace(
        /var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/g,
        (_, name: string, fallback = '') => {
          const found = style[name] ?? fallback;
          this.#spend('characters', found.length + 100);
          return found.trim();
        },
      );
    }
    return value;
  }

  /** From the weakest to the strongest. */
  #declarationsOf(element: SvgElement): Declaration[] {
    const known = this.#declared.get(element);
    if (known) return known;
    this.#spend('comparisons', this.#rules.length);
    const { style } = element.attributes;
    const inline = style ? this.#parsed(style, 'declarationList') : undefined;
    const declarations = [
      ...Object.entries(element.attributes)
        .filter(([name]) => INHERITED.has(name) || NOT_INHERITED.has(name))
        .map(([name, value = '']) => ({ name, value: value.trim(), isImportant: false })),
      ...this.#rules.filter((rule) => rule.matches(element)).flatMap((rule) => rule.declarations),
      ...(inline?.type === 'DeclarationList' ? this.#listed(inline.children, element) : []),
    ]
      .filter((declaration) => this.#isValid(declaration, element))
      .sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
    this.#declared.set(element, declarations);
    return declarations;
  }

  /** A browser passes over a value that it does not know, and the one before it holds. */
  #isValid({ name, value }: Declaration, at: SvgElement): boolean {
    if (name === 'display') return DISPLAYS.test(value);
    if (!COLOURED.has(name) || !value || NO_COLOUR.test(value) || colourOf(value)) return true;
    this.#tell(
      'badValue',
      at,
      `The colour "${value.slice(0, 60)}" is not known, so it is passed over.`,
    );
    return false;
  }

  #listed(nodes: List<CssNode>, at: SvgElement): Declaration[] {
    return nodes.toArray().flatMap((node) => {
      if (node.type !== 'Declaration') {
        if (node.type !== 'Raw' || textOf(node).replaceAll(';', ''))
          this.#tell('badValue', at, 'A style here is malformed or nested, so it is passed over.');
        return [];
      }
      const name = node.property.startsWith('--') ? node.property : node.property.toLowerCase();
      const [plain, value] = [name.replace(PREFIXED, ''), textOf(node.value)];
      const isImportant = node.important === true;
      // Its values are those that unset a style, and it must stay set to be told of.
      if (plain === 'all') return { name, value: name, isImportant };
      if (plain === 'font')
        return { name: 'font-size', value: FONT_SIZE.exec(value)?.[1] ?? value, isImportant };
      return (LONGHANDS.get(plain) ?? [plain]).map((each) => ({ name: each, value, isImportant }));
    });
  }

  #isForScreens(query = 'all', at: SvgElement): boolean {
    const queries = query.split(',').map((each) => each.trim());
    if (queries.some((each) => FOR_SCREENS.test(each))) return true;
    if (!queries.every((each) => NOT_FOR_SCREENS.test(each)))
      this.#tell('leftOut', at, `The styles for "${query.slice(0, 60)}" are left out.`);
    return false;
  }

  #addRules(nodes: List<CssNode>, at: SvgElement): void {
    for (const node of nodes) {
      if (node.type === 'Rule') {
        const [list, declarations] = [textOf(node.prelude), this.#listed(node.block.children, at)];
        try {
          for (const each of compileSelectors(list)) this.#rules.push({ ...each, declarations });
        } catch {
          this.#tell('badValue', at, `The rule for "${list.slice(0, 60)}" is not understood.`);
        }
      } else if (node.type === 'Atrule' && node.name === 'media' && node.block) {
        if (this.#isForScreens(textOf(node.prelude), at)) this.#addRules(node.block.children, at);
      } else if (node.type === 'Atrule' && node.name.endsWith('keyframes')) {
        this.#tell('animation', at, 'Animation is left out. Save each frame as a file of its own.');
      } else if (
        node.type === 'Atrule' &&
        !/^(font-face|charset|namespace|page)$/.test(node.name)
      ) {
        this.#tell('leftOut', at, `The styles of @${node.name.slice(0, 30)} are left out.`);
      } else if (node.type === 'Raw') {
        this.#tell('badValue', at, 'A part of this style sheet is malformed, and is passed over.');
      }
    }
  }
}
