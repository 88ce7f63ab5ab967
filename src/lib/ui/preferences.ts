// What must be known before the first paint is kept in localStorage, not in the database. With site
// data blocked, a preference lasts until the page is closed.
const PREFIX = 'fieldbeam.';

function storage(kind: 'localStorage' | 'sessionStorage' = 'localStorage'): Storage | undefined {
  try {
    return globalThis[kind];
  } catch {
    return undefined;
  }
}

/** Lasts as long as the tab, through reloads. */
export const tabStorage = (): Storage | undefined => storage('sessionStorage');

export function preference(name: string): string | undefined {
  return storage()?.getItem(PREFIX + name) ?? undefined;
}

export function setPreference(name: string, value: string): void {
  try {
    storage()?.setItem(PREFIX + name, value);
  } catch {
    // A full disk is reported where data is stored.
  }
}
