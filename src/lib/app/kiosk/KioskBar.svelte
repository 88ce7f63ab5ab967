<script lang="ts">
  import LayoutGrid from '@lucide/svelte/icons/layout-grid';
  import LogOut from '@lucide/svelte/icons/log-out';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Moon from '@lucide/svelte/icons/moon';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { goto } from '$app/navigation';
  import { resolve } from '$app/paths';
  import Dialog from '$lib/ui/Dialog.svelte';
  import { chooseTheme, currentTheme } from '$lib/ui/theme.svelte';
  import { kiosk } from './kiosk.svelte';

  /** Given while an update waits. */
  const { onupdate }: { onupdate?: () => void } = $props();

  let fullscreenElement = $state<Element | null>(null);
  let isAsking = $state(false);
  let typed = $state('');
  let isWrong = $state(false);
  const isNight = $derived(currentTheme() === 'night');

  function leave(event?: SubmitEvent): void {
    event?.preventDefault();
    isWrong = typed !== kiosk.pin;
    typed = '';
    if (isWrong) return;
    kiosk.leave();
    void goto(resolve('/kiosk'));
  }
</script>

<svelte:document bind:fullscreenElement />

<header class="row">
  <a class="button primary" href={resolve('/kiosk')}><LayoutGrid />Tools</a>
  <span class="grow"></span>
  {#if onupdate}
    <button aria-label="Update now" onclick={onupdate}>
      <RefreshCw /><span>Update now</span>
    </button>
  {/if}
  {#if !fullscreenElement}
    <button aria-label="Full screen" onclick={() => kiosk.fillScreen()}><Maximize /></button>
  {/if}
  <button
    aria-label="Night"
    aria-pressed={isNight}
    onclick={() => chooseTheme(isNight ? 'light' : 'night')}
  >
    <Moon /><span>Night</span>
  </button>
  <button aria-label="Leave" onclick={() => (kiosk.pin ? (isAsking = true) : leave())}>
    <LogOut /><span>Leave</span>
  </button>
</header>

{#if isAsking}
  <Dialog title="Leave the kiosk" onclose={() => (isAsking = isWrong = false)}>
    <form id="leave-kiosk" class="stack" onsubmit={leave}>
      <label class="field">
        PIN
        <input
          type="password"
          inputmode="numeric"
          autocomplete="off"
          aria-invalid={isWrong}
          bind:value={typed}
        />
      </label>
      <div class="keys">
        {#each '1234567890' as digit (digit)}<button type="button" onclick={() => (typed += digit)}>
            {digit}
          </button>{/each}
      </div>
      {#if isWrong}<p role="alert">That is not the PIN.</p>{/if}
    </form>
    {#snippet actions()}
      <button onclick={() => (isAsking = isWrong = false)}>Stay</button>
      <button class="primary" form="leave-kiosk">Leave</button>
    {/snippet}
  </Dialog>
{/if}

<style>
  header {
    padding: var(--space-2) var(--space-3);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  button {
    min-width: var(--control);
  }
  .keys {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(4rem, 1fr));
    gap: var(--space-2);
  }
  @media (max-width: 40rem) {
    button span {
      display: none;
    }
  }
</style>
