<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Menu from '@lucide/svelte/icons/menu';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { resolve } from '$app/paths';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import { chooseTheme, currentTheme } from '$lib/ui/theme.svelte';
  import { MORE } from './navigation/jobs';
  import { offline } from './offline.svelte';
  import SingleFileLink from './SingleFileLink.svelte';

  const THEMES = { light: 'Light', dark: 'Dark', night: 'Night' } as const;
  let menu: HTMLElement;
</script>

<button class="quiet" aria-label="More" popovertarget="more-menu"><Menu /></button>
<div id="more-menu" popover bind:this={menu}>
  {#each MORE as item (item.path)}
    <a class="button quiet" href={resolve(item.path)} onclick={() => menu.hidePopover()}>
      <item.icon />{item.name}
    </a>
  {/each}
  <SingleFileLink />
  {#if offline.installOffer}
    <button class="quiet" onclick={() => offline.installOffer?.prompt()}>
      <Download />Install as an app
    </button>
  {/if}
  {#if offline.waiting}
    <button class="quiet" onclick={() => offline.update().catch(tellFailure)}>
      <RefreshCw />Update now
    </button>
  {/if}
  <div class="row" role="group" aria-label="Theme">
    {#each Object.entries(THEMES) as [theme, label] (theme)}
      <button
        aria-pressed={currentTheme() === theme}
        onclick={() => chooseTheme(theme as keyof typeof THEMES)}
      >
        {label}
      </button>
    {/each}
  </div>
</div>

<style>
  [popover] {
    inset: 3rem var(--space-2) auto auto;
  }
  /* The menu must never cover Stop. */
  :global(.top:has([aria-keyshortcuts='Escape'])) [popover] {
    top: 7.5rem;
  }
  [popover] > :global(.quiet) {
    display: flex;
    justify-content: start;
    width: 100%;
    gap: var(--space-2);
  }
  .row {
    margin-top: var(--space-2);
  }
</style>
