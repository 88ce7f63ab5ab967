<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    lead?: string;
    actions?: Snippet;
    children: Snippet;
  }
  const { title, lead, actions, children }: Props = $props();
</script>

<svelte:head><title>{title} · Fieldbeam</title></svelte:head>

<div class="stack">
  <header class="row">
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
  header > div {
    min-width: 0;
  }
</style>
