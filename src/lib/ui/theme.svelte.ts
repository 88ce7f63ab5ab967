import { MediaQuery } from 'svelte/reactivity';

export type Theme = 'light' | 'dark';

// In localStorage, not the database: it must be known before the first paint.
const KEY = 'fieldbeam.theme';

function remembered(): Theme | undefined {
  try {
    return (localStorage.getItem(KEY) as Theme | null) ?? undefined;
  } catch {
    return undefined;
  }
}

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');
let chosen = $state(remembered());

export function currentTheme(): Theme {
  return chosen ?? (systemIsDark.current ? 'dark' : 'light');
}

export function applyTheme(): void {
  if (chosen) document.documentElement.dataset.theme = chosen;
}

export function chooseTheme(theme: Theme): void {
  chosen = theme;
  applyTheme();
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // With site data blocked, the choice lasts until the page is closed.
  }
}

/** A token's colour for a canvas. An effect that calls this runs again when the theme changes. */
export function colourOf(token: string): string {
  currentTheme();
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}
