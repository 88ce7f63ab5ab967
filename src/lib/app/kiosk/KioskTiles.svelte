<script lang="ts">
  import { resolve } from '$app/paths';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import { MORE } from '../navigation/jobs';
  import { kiosk } from './kiosk.svelte';
  import { resumed, TOOLS } from './tools';
</script>

<svelte:head><title>Kiosk · Fieldbeam</title></svelte:head>

<div class="stack">
  <h1 class="unseen">Tools</h1>
  <nav class="columns" aria-label="Tools" style:--column="16rem">
    {#each TOOLS.filter(({ path }) => kiosk.tools.includes(path)) as tool (tool.path)}
      <!-- eslint-disable-next-line svelte/no-navigation-without-resolve -- `resumed` resolves it -->
      <a class="button tile" href={resumed(tool.path)}>
        <tool.icon /><strong>{tool.name}</strong><span class="muted">{tool.purpose}</span>
      </a>
    {/each}
  </nav>
  <div class="row">
    {#each MORE.filter(({ path }) => path !== '/kiosk/') as item (item.path)}
      <a class="button" href={resolve(item.path)}><item.icon />{item.name}</a>
    {/each}
  </div>
  <SafetyNote />
</div>

<style>
  .tile {
    flex-direction: column;
    min-height: 11rem;
    padding: var(--space-4);
    border-radius: var(--radius-large);
    text-align: center;
  }
  .tile :global(svg) {
    width: 2.5rem;
    height: 2.5rem;
    color: var(--accent);
  }
  strong {
    font-size: var(--text-title);
  }
</style>
