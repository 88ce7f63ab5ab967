import { goto } from '$app/navigation';
import { resolve } from '$app/paths';
import { checkFileCount } from '$lib/inspection/limits';
import { carry, unclaimed } from '$lib/ui/drops';
import { kiosk } from './kiosk/kiosk.svelte';

/** Offers files to the page on screen, and inspects those that it does not take. */
export async function openFiles(files: File[]): Promise<void> {
  checkFileCount(files.length);
  const rest = await unclaimed(files);
  if (rest.length === 0) return;
  if (rest.length === 1 && rest[0].name.endsWith('.fieldbeam')) {
    carry(rest[0]);
    return goto(resolve('/data'));
  }
  if (!kiosk.allows('/inspect/')) throw new Error('This kiosk does not inspect files.');
  const { inspector } = await import('./inspector.svelte');
  inspector.add(rest);
  await goto(resolve('/inspect'));
}
