import { goto } from '$app/navigation';
import { resolve } from '$app/paths';
import { unclaimed } from '$lib/ui/drops';

/** Offers files to the page on screen, and inspects those that it does not take. */
export async function openFiles(files: File[]): Promise<void> {
  const rest = await unclaimed(files);
  if (rest.length === 0) return;
  const { inspector } = await import('./inspector.svelte');
  inspector.add(rest);
  await goto(resolve('/inspect'));
}
