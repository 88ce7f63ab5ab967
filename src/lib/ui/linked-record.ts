import { onMount } from 'svelte';
import { fragment } from './address';

/** The end of a link to one stored record, in the part of its page that shows it. */
export const recordLink = (part: string, id: string): string =>
  `#${part}=${encodeURIComponent(id)}`;

/**
 * Runs `show` if the page was opened by a `recordLink` to this part. The id then leaves the address,
 * so that a reload does not undo a later choice. Call it during set-up.
 */
export function onLinkedRecord(part: string, show: (id: string) => unknown): void {
  onMount(() => {
    const id = new URLSearchParams(fragment()).get(part);
    if (!id) return;
    history.replaceState(history.state, '', location.href.replace(/=[^#]*$/, ''));
    show(id);
  });
}
