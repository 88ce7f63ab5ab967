<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title?: string;
    actions?: Snippet;
    /** For a table or a picture that runs to the panel's edges. */
    flush?: boolean;
    children: Snippet;
  }
  const { title, actions, flush = false, children }: Props = $props();
</script>

<section>
  {#if title || actions}
    <header class="row">
      {#if title}<h2>{title}</h2>{/if}
      {#if actions}<div class="row">{@render actions()}</div>{/if}
    </header>
  {/if}
  <div class="stack body" class:flush>{@render children()}</div>
</section>

<style>
  section {
    min-width: 0;
    overflow: clip;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  header {
    justify-content: space-between;
    min-height: 2.6rem;
    padding: var(--space-1) var(--space-3);
    border-bottom: 1px solid var(--line);
  }
  /* Here the actions wrap, and would touch the edges. */
  @media (max-width: 40rem) {
    header {
      padding-block: var(--space-2);
    }
  }
  h2 {
    min-width: 0;
  }
  .body {
    padding: var(--space-3);
  }
  .flush {
    gap: 0;
    padding: 0;
  }
</style>
