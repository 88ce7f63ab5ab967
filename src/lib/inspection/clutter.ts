/** What operating systems leave in folders and archives. */
export function isClutter(path: string): boolean {
  return /(^|\/)(\.(?!\.?\/)|__MACOSX\/|Thumbs\.db$|desktop\.ini$)|\/$/i.test(path);
}
