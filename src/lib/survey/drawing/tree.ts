// The surveys of a cave and their trips, to show and hide.
import { below, parentOf } from '../model/sections';
import type { Drawing } from './columns';

export interface TreeNode {
  key: string;
  title: string;
  /** The places in the drawing's list of all the trips in and below it. */
  trips: number[];
  children: TreeNode[];
}

/** A survey with one trip and nothing else is a leaf. */
export function treeOf({ trips, sections }: Pick<Drawing, 'trips' | 'sections'>): TreeNode[] {
  const titles = new Map(sections.map(({ path, title }) => [path, title]));
  const root: TreeNode = { key: '', title: '', trips: [], children: [] };
  const nodes = new Map([['', root]]);
  function nodeAt(path: string): TreeNode {
    const [known, title] = [nodes.get(path), titles.get(path)];
    if (known) return known;
    const name = below(parentOf(path), path);
    const isTelling = title && title.toLowerCase() !== name.toLowerCase();
    const node = {
      key: `/${path}`,
      title: isTelling ? `${name}: ${title}` : name,
      trips: [],
      children: [],
    };
    nodeAt(parentOf(path)).children.push(node);
    nodes.set(path, node);
    return node;
  }
  trips.forEach(({ id, title, section }, index) => {
    nodeAt(section).children.push({ key: id, title, trips: [index], children: [] });
    for (let path = section; path; path = parentOf(path)) nodeAt(path).trips.push(index);
  });
  for (const node of nodes.values()) {
    if (node !== root && node.children.length === 1 && !node.children[0].key.startsWith('/'))
      node.children = [];
  }
  return root.children;
}
