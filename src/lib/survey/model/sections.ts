// Station names in nested surveys: `dow.entrance.12` is station 12 of the section `dow.entrance`.
import type { Section } from './survey';

export const within = (path: string, name: string): string =>
  path && name ? `${path}.${name}` : path || name;

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('.')));

/** `name` as it is called inside `path`. */
export const below = (path: string, name: string): string =>
  path ? name.slice(path.length + 1) : name;

export const isWithin = (path: string, inner: string): boolean =>
  !path || inner === path || inner.startsWith(`${path}.`);

/** No path is nearly so long, so a name of thousands of dots costs no more than this. */
const LONGEST_LOOKED_AT = 400;

/** Finds a station's section. A dot alone makes none: `1.09` may be a name like any other. */
export function sectionFinder(sections: readonly Section[]): (name: string) => string {
  const paths = new Set(sections.map(({ path }) => path));
  return (name) => {
    let path = paths.size > 0 ? parentOf(name.slice(0, LONGEST_LOOKED_AT)) : '';
    while (path && !paths.has(path)) path = parentOf(path);
    return path;
  };
}
