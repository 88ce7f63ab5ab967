import { SvelteSet } from 'svelte/reactivity';

const busy = new SvelteSet<string>();

export function busyNames(): string[] {
  return [...busy];
}

/** Says that something is connected or running: the screen stays awake, and an update waits. */
export function showBusy(name: string, isBusy: boolean): void {
  if (isBusy) busy.add(name);
  else busy.delete(name);
}
