<script lang="ts">
  import type { Snippet } from 'svelte';

  /** `children` say what to do next. */
  interface Props {
    title: string;
    children: Snippet;
    actions?: Snippet;
  }
  const { title, children, actions }: Props = $props();
</script>

<div class="stack empty">
  <strong>{title}</strong>
  <p class="muted">{@render children()}</p>
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .empty {
    align-items: center;
    gap: var(--space-2);
    padding: 2.5rem var(--space-4);
    text-align: center;
  }
  strong {
    font-size: var(--text-large);
    font-weight: 600;
  }
  p {
    max-width: 34rem;
  }
  .row {
    justify-content: center;
    margin-top: var(--space-2);
  }
</style>
