import { onMount } from 'svelte';

/** Runs `start` if the page was opened by a link that ends in `#try`. Call it during set-up. */
export function onTrial(start: () => unknown): void {
  onMount(() => {
    if (location.hash === '#try') start();
  });
}
