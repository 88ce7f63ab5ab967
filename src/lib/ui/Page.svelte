<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    lead?: string;
    /** For a page whose work says what it is, and needs the room. */
    isTitleHidden?: boolean;
    actions?: Snippet;
    children: Snippet;
  }
  const { title, lead, isTitleHidden = false, actions, children }: Props = $props();
</script>

<svelte:head><title>{title} · Fieldbeam</title></svelte:head>

<div class="stack">
  <header class="row" class:unseen={isTitleHidden}>
    <div>
      <h1>{title}</h1>
      {#if lead}<p class="muted">{lead}</p>{/if}
    </div>
    {#if actions}<div class="row">{@render actions()}</div>{/if}
  </header>
  {@render children()}
</div>

<style>
  header {
    justify-content: space-between;
    margin-bottom: var(--space-1);
  }
  header > div:first-child {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    column-gap: var(--space-3);
  }
  header > div {
    min-width: 0;
  }
</style>
