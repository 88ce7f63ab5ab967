import { tellFailure } from './messages.svelte';

export function toggleFullScreen(element: HTMLElement): void {
  const done = document.fullscreenElement ? document.exitFullscreen() : element.requestFullscreen();
  done.catch(tellFailure);
}
