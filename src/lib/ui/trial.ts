import { onMount } from 'svelte';
import { fragment } from './address';

/**
 * Runs `start` if the page was opened by a link that ends in `#try`, or in `#try-` and what to try.
 * Call it during set-up.
 */
export function onTrial(start: (what?: string) => unknown): void {
  onMount(() => {
    const wanted = /^try(?:-(.+))?$/.exec(fragment());
    if (wanted) start(wanted[1]);
  });
}
