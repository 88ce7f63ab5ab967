import { SvelteMap } from 'svelte/reactivity';
import { tellFailure } from './messages.svelte';

/** How to stop each thing that is armed, by its name. */
const armed = new SvelteMap<string, () => Promise<void>>();

export function armedNames(): string[] {
  return [...armed.keys()];
}

/** Puts something on the Stop bar and the Escape key, or, without `stop`, takes it off. */
export function showArmed(name: string, stop: (() => Promise<void>) | undefined): void {
  if (!stop) armed.delete(name);
  else if (!armed.has(name)) armed.set(name, stop);
}

export function stopEverything(): void {
  for (const stop of [...armed.values()]) stop().catch(tellFailure);
}
