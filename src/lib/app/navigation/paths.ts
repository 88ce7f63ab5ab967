import { resolve } from '$app/paths';

/** A page's path without the folder that the app is hosted in, and with a closing slash. */
export function pathOf({ pathname }: { pathname: string }): string {
  const root = new URL(resolve('/'), location.href).pathname;
  return `/${pathname.slice(root.length)}`.replace(/\/?$/, '/');
}
