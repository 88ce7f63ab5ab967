<script lang="ts">
  import { lexer } from 'marked';
  import { resolve } from '$app/paths';
  import Page from '$lib/ui/Page.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { PAGES, SECTIONS } from './manual-index';
  import Markdown from './Markdown.svelte';

  const { id }: { id?: string } = $props();

  let sought = $state('');
  const shown = $derived(PAGES.find((page) => page.id === id));
  const sections = $derived(
    SECTIONS.map(({ title, pages }) => ({
      title,
      pages: pages.filter(({ text }) => text.toLowerCase().includes(sought.trim().toLowerCase())),
    })).filter(({ pages }) => pages.length > 0),
  );
</script>

{#snippet contents()}
  {#each sections as { title, pages } (title)}
    <Panel {title}>
      {#each pages as page (page.id)}
        <a href={resolve(`/help/${page.id}/`)} aria-current={page.id === id ? 'page' : undefined}>
          {page.title}
        </a>
      {/each}
    </Panel>
  {:else}
    <p class="muted">No page holds "{sought}". Try one word.</p>
  {/each}
{/snippet}

<svelte:head><title>{shown?.title ?? 'Manual'} · Fieldbeam</title></svelte:head>

{#if shown}
  <div class="with-side" style:--side="17rem">
    <Panel><Markdown tokens={lexer(shown.text)} pageId={shown.id} /></Panel>
    <nav class="stack" aria-label="Manual">{@render contents()}</nav>
  </div>
{:else}
  <Page title="Manual">
    {#snippet actions()}<input
        type="search"
        aria-label="Search the manual"
        placeholder="Search"
        bind:value={sought}
      />{/snippet}
    <nav class="columns" aria-label="Manual" style:--column="14rem">{@render contents()}</nav>
  </Page>
{/if}

<style>
  [aria-current] {
    color: var(--text);
    font-weight: 620;
    text-decoration: none;
  }
</style>
