// The document as plain elements. Nothing in it is ever run, fetched or shown.
import { DOMParser, type Document, type Element, type Node } from '@xmldom/xmldom';
import { countMarks } from '$lib/text/marks';
import { DEEPEST, TooDetailed, type Spend, type Tell } from './rules';

export interface SvgElement {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: SvgElement[];
  parent?: SvgElement;
  /** What stands directly inside it. */
  text: string;
  line: number;
}

export interface SvgTree {
  root: SvgElement;
  all: SvgElement[];
  byId: Map<string, SvgElement>;
}

const SVG = 'http://www.w3.org/2000/svg';
const XLINK = 'http://www.w3.org/1999/xlink';
const HOLDS_TEXT = /^(text|tspan|textPath|flow\w+|title|desc|metadata|style|script|foreignObject)$/;

/** Illustrator declares its namespaces and styles as entities, which the parser leaves alone. */
function withEntities(text: string, spend: Spend): string {
  const declared = text.matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"<]*)"|'([^'<]*)')/g);
  const values = new Map(Array.from(declared, ([, name, a, b]) => [name, a ?? b]));
  if (values.size === 0) return text;
  return text.replace(/&([\w.-]+);/g, (whole, name: string) => {
    const value = values.get(name) ?? whole;
    spend('characters', value.length);
    return value;
  });
}

/** After a fault that ends the reading, it is all that came before. */
function parsed(text: string, tell: Tell): Document | undefined {
  let sofar: Document | undefined;
  const parser = new DOMParser({
    xmlns: { xlink: XLINK },
    onError(_level, message, { doc, locator }) {
      sofar = doc;
      const cause = message.replace(/\s+/g, ' ').slice(0, 100);
      const at = { line: Math.max(locator?.lineNumber ?? 1, 1) };
      tell('malformed', at, `The XML is malformed (${cause}), so the picture may not be whole.`);
    },
  });
  try {
    return parser.parseFromString(text, 'image/svg+xml');
  } catch {
    return sofar;
  }
}

const isSvgElement = (node: Node): node is Element =>
  node.nodeType === node.ELEMENT_NODE && (node.namespaceURI || SVG) === SVG;

export function parseSvg(text: string, tell: Tell, spend: Spend): SvgTree | undefined {
  const whole = withEntities(text.replace(/^\s+(?=<\?xml)/, ''), spend);
  spend('tags', countMarks(whole, '<'));
  spend('attributes', countMarks(whole, '='));
  const document = parsed(whole, tell);
  const top = document?.documentElement;
  if (!top || top.localName !== 'svg') return undefined;
  for (const { nodeName, lineNumber: line = 1 } of document.childNodes) {
    if (nodeName === 'xml-stylesheet')
      tell('leftOut', { line }, 'A style sheet in another file is left out. Embed it.');
  }
  const [all, byId] = [[] as SvgElement[], new Map<string, SvgElement>()];

  function adopt(node: Element, depth: number, parent?: SvgElement): SvgElement {
    if (depth > DEEPEST) throw new TooDetailed();
    const attributes: SvgElement['attributes'] = Object.create(null);
    for (const { name, localName, namespaceURI, value } of node.attributes) {
      if (namespaceURI === XLINK && localName === 'href') attributes.href ??= value;
      else attributes[name] = value;
    }
    const [tag, line] = [node.localName ?? '', node.lineNumber ?? 1];
    const element: SvgElement = { tag, attributes, children: [], parent, text: '', line };
    all.push(element);
    if (attributes.id && !byId.has(attributes.id)) byId.set(attributes.id, element);
    for (let child = node.firstChild; child; child = child.nextSibling) {
      if (child.nodeType === child.TEXT_NODE || child.nodeType === child.CDATA_SECTION_NODE) {
        const words = child.nodeValue ?? '';
        element.text += words;
        if (!words.trim() || HOLDS_TEXT.test(tag) || HOLDS_TEXT.test(parent?.tag ?? '')) continue;
        const below = words.slice(0, words.search(/\S/)).split('\n').length - 1;
        const at = { line: (child.lineNumber ?? line) + below };
        tell('strayText', at, 'These words belong to no element, and are left out.');
      } else if (isSvgElement(child)) element.children.push(adopt(child, depth + 1, element));
    }
    return element;
  }
  return { root: adopt(top, 0), all, byId };
}

/** The element that `#id` or `url(#id)` names. */
export function referenced({ byId }: SvgTree, reference = ''): SvgElement | undefined {
  const id = /^\s*(?:url\(\s*["']?)?#([^"')]+)/i.exec(reference)?.[1];
  return id === undefined ? undefined : byId.get(id.trim());
}
