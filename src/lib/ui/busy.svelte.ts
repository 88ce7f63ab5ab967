import { SvelteSet } from 'svelte/reactivity';

const busy = new SvelteSet<string>();
const recording = new SvelteSet<string>();

export function busyNames(): string[] {
  return [...busy];
}

/** Says that something is connected or running: the screen stays awake, and an update waits. */
export function showBusy(name: string, isBusy: boolean): void {
  if (isBusy) busy.add(name);
  else busy.delete(name);
}

export function isAnyRecording(): boolean {
  return recording.size > 0;
}

/** Says that a recording runs: a reload asks first, and the copy in a folder waits. */
export function showRecording(name: string, isRecording: boolean): void {
  if (isRecording) recording.add(name);
  else recording.delete(name);
}
