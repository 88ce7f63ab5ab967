<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { armedNames, stopEverything } from './armed.svelte';

  const names = $derived(armedNames());
</script>

{#if names.length > 0}
  <div class="bar" role="alert">
    <TriangleAlert size={18} />
    <span class="grow"><strong>Armed:</strong> {names.join(', ')}</span>
    <span class="key small"><kbd>Esc</kbd> stops</span>
    <button class="danger" aria-keyshortcuts="Escape" onclick={stopEverything}>Stop</button>
  </div>
{/if}

<style>
  .bar {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-4);
    border-block: 1px solid var(--warning);
    background: var(--warning-soft);
    color: var(--warning);
  }
  button {
    min-width: 7rem;
    min-height: calc(var(--control) + 0.375rem);
    font-size: var(--text-large);
    font-weight: 700;
  }
  @media (max-width: 40rem) {
    .key {
      display: none;
    }
  }
</style>
