// Enough of XML and CSS to read a drawing. A worker has no DOM, and nothing here is ever run or shown.

export interface SvgElement {
  tag: string;
  /** With the properties of its style, and of the rules for its classes. */
  attributes: Record<string, string | undefined>;
  children: SvgElement[];
}

const ATTRIBUTE = /\s([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const SKIPPED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
  ['<!', '>'],
];

function declarations(style: string): Record<string, string> {
  const pairs = style.split(';').map((each) => each.split(':').map((part) => part.trim()));
  return Object.fromEntries(pairs.filter((pair) => pair.length === 2));
}

/** Drawing programs keep their colours in rules such as `.st0 { stroke: #f00 }`. */
function addRules(sheet: string, rules: Map<string, Record<string, string>>): void {
  for (const rule of sheet.replace('<![CDATA[', '').split('}')) {
    const [selectors, style = ''] = rule.split('{');
    for (const selector of selectors.split(',').map((each) => each.trim())) {
      rules.set(selector, { ...rules.get(selector), ...declarations(style) });
    }
  }
}

export function parseSvg(text: string): { root: SvgElement; byId: Map<string, SvgElement> } {
  const root: SvgElement = { tag: 'g', attributes: {}, children: [] };
  const [open, all] = [[root], [] as SvgElement[]];
  const rules = new Map<string, Record<string, string>>();
  for (let at = text.indexOf('<'), end; at >= 0; at = text.indexOf('<', end)) {
    const skipped = SKIPPED.find(([start]) => text.startsWith(start, at));
    end = text.indexOf(skipped?.[1] ?? '>', at);
    if (end < 0) break;
    if (skipped) continue;
    const source = text.slice(at + 1, end);
    if (source.startsWith('/')) {
      if (open.length > 1) open.pop();
      continue;
    }
    const pairs = Array.from(source.matchAll(ATTRIBUTE), ([, name, double, single]) => [
      name,
      double ?? single,
    ]);
    const tag = /^(?:[\w-]+:)?([\w-]*)/.exec(source)?.[1] ?? '';
    const element = { tag, attributes: Object.fromEntries(pairs), children: [] };
    open[open.length - 1].children.push(element);
    all.push(element);
    if (source.endsWith('/')) continue;
    open.push(element);
    if (tag !== 'style') continue;
    const sheetEnd = text.indexOf('</', end);
    if (sheetEnd < 0) break;
    addRules(text.slice(end + 1, (end = sheetEnd)), rules);
  }
  for (const { tag, attributes } of all) {
    const selectors = [
      tag,
      ...(attributes.class?.split(/\s+/) ?? []).map((name) => `.${name}`),
      `#${attributes.id}`,
    ];
    for (const selector of selectors) Object.assign(attributes, rules.get(selector));
    Object.assign(attributes, declarations(attributes.style ?? ''));
  }
  return { root, byId: new Map(all.map((element) => [element.attributes.id ?? '', element])) };
}
