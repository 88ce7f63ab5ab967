import { resolve } from '$app/paths';
import { isSingleFile } from '$lib/ui/address';

/** A page's path without the folder that the app is hosted in, and with a closing slash. */
export function pathOf({ pathname, hash }: { pathname: string; hash: string }): string {
  const root = new URL(resolve('/'), location.href).pathname;
  const path = isSingleFile ? (hash.split('#')[1] ?? '') : `/${pathname.slice(root.length)}`;
  return path.replace(/\/?$/, '/');
}
