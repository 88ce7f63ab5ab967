import { MediaQuery } from 'svelte/reactivity';
import { preference, setPreference } from './preferences';

export type Theme = 'light' | 'dark' | 'night';

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');
let chosen = $state(preference('theme') as Theme | undefined);

export function currentTheme(): Theme {
  return chosen ?? (systemIsDark.current ? 'dark' : 'light');
}

export function applyTheme(): void {
  if (chosen) document.documentElement.dataset.theme = chosen;
}

export function chooseTheme(theme: Theme): void {
  chosen = theme;
  applyTheme();
  setPreference('theme', theme);
}

/** By theme and token. Asking the browser makes it work out the page's styles first. */
const colours: Record<string, string> = {};

function resolveColour(token: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

/** A token's colour for a canvas. An effect that calls this runs again when the theme changes. */
export function colourOf(token: string): string {
  return (colours[`${currentTheme()} ${token}`] ??= resolveColour(token));
}
