// The single file has one path, so it keeps the route after the `#`, as in `#/survey/#try`.

/** Whether this is `fieldbeam.html`, whose first line of script says so. */
export const isSingleFile = 'isSingleFile' in globalThis;

/** What the link that opened this page asks for, such as `try`. */
export function fragment(): string {
  return location.hash.split('#')[isSingleFile ? 2 : 1] ?? '';
}
