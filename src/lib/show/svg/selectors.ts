// CSS selectors, tested against our elements.
import { compile, type Options } from 'css-select';
import { parse, SelectorType, type Selector } from 'css-what';
import type { SvgElement } from './tree';

export interface CompiledSelector {
  matches(element: SvgElement): boolean;
  specificity: number;
}

const OPTIONS: Options<SvgElement, SvgElement> = {
  xmlMode: true,
  pseudos: { focus: () => false, target: () => false },
  adapter: {
    isTag: (node): node is SvgElement => Boolean(node),
    getAttributeValue: ({ attributes }, name) => attributes[name],
    hasAttrib: ({ attributes }, name) => name in attributes,
    getChildren: ({ children }) => children,
    getName: ({ tag }) => tag,
    getParent: ({ parent }) => parent ?? null,
    getSiblings: (node) => node.parent?.children ?? [node],
    getText: ({ text }) => text,
    removeSubsets: (nodes) => nodes,
  },
};

const WEIGHT = { id: 1e6, class: 1e3, tag: 1 };

/** Selectors 4, section 17. */
function specificityOf(selector: readonly Selector[]): number {
  return selector.reduce((sum, part) => {
    if (part.type === SelectorType.Tag) return sum + WEIGHT.tag;
    if (part.type === SelectorType.Attribute) {
      // The parser marks `#a` so, and leaves `[id=a]` unmarked.
      const isId = part.name === 'id' && part.ignoreCase === 'quirks';
      return sum + (isId ? WEIGHT.id : WEIGHT.class);
    }
    if (part.type !== SelectorType.Pseudo || part.name === 'where') return sum;
    return (
      sum + (Array.isArray(part.data) ? Math.max(...part.data.map(specificityOf)) : WEIGHT.class)
    );
  }, 0);
}

/** Throws on a list that is malformed or not known. */
export function compileSelectors(list: string): CompiledSelector[] {
  return parse(list)
    .filter((selector) => selector.every(({ type }) => type !== SelectorType.PseudoElement))
    .map((selector) => ({
      specificity: specificityOf(selector),
      matches: compile([selector], OPTIONS),
    }));
}
