import { onMount } from 'svelte';
import { fragment } from './address';

/** Runs `start` if the page was opened by a link that ends in `#try`. Call it during set-up. */
export function onTrial(start: () => unknown): void {
  onMount(() => {
    if (fragment() === 'try') start();
  });
}
