<script lang="ts">
  import { tellFailure } from '$lib/ui/messages.svelte';
  import { droppedFiles } from './folders';
  import { openFiles } from './open-files';

  /** Entering a child comes before leaving its parent, so a count tells when the drag is gone. */
  let depth = $state(0);

  const holdsFiles = (event: DragEvent): boolean =>
    event.dataTransfer?.types.includes('Files') ?? false;

  function ondrop(event: DragEvent): void {
    if (!event.dataTransfer || !holdsFiles(event)) return;
    event.preventDefault();
    depth = 0;
    droppedFiles(event.dataTransfer).then(openFiles).catch(tellFailure);
  }
</script>

<svelte:window
  {ondrop}
  ondragenter={(event) => holdsFiles(event) && depth++}
  ondragleave={() => (depth = Math.max(0, depth - 1))}
  ondragover={(event) => holdsFiles(event) && event.preventDefault()}
/>

{#if depth > 0}<div>Drop to open</div>{/if}

<style>
  div {
    position: fixed;
    inset: var(--space-3);
    z-index: 5;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: var(--radius-large);
    background: color-mix(in srgb, var(--accent-soft) 88%, transparent);
    color: var(--accent);
    font-size: var(--text-title);
    font-weight: 620;
    pointer-events: none;
  }
</style>
