<!-- Above every page: storage that is full or was cleared, or a store that is at another address. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { resolve } from '$app/paths';
  import { page } from '$app/state';
  import { counted } from '$lib/text/numbers';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import { archiving } from './archiving.svelte';
  import { storageState } from './storage-state.svelte';
  import { whereElse } from './whereabouts';

  let isAddressRead = $state(false);
  const rescued = $derived(Object.keys(storageState.rescued).length);
  const elsewhere = $derived(storageState.isEmpty && !isAddressRead ? whereElse() : undefined);
  const isAboutData = $derived(page.route.id === '/' || page.route.id === '/data');
</script>

{#snippet close(run: () => void)}
  <button class="quiet" aria-label="Dismiss" onclick={run}><X /></button>
{/snippet}

{#if storageState.trouble}
  <div>
    <Notice tone="error">
      {#if storageState.trouble === 'full'}
        <strong>The browser has no room left to store anything.</strong>
        Delete what you can spare and empty the trash, or free some disk space.
        {#if rescued > 0}What did not fit is in memory until this tab is closed.{/if}
      {:else}
        <strong>The browser has cleared Fieldbeam's storage.</strong>
        {#if rescued > 0}
          What was open, {counted(rescued, 'record')}, was still in memory and is kept. For the
          rest,
        {:else}To get your work back,{/if}
        restore an archive.
        {#if archiving.endedCopy}The copy in {archiving.endedCopy} is left as it was, and is no longer
          written.{/if}
      {/if}
      {#snippet actions()}
        {#if rescued > 0}
          <button onclick={() => archiving.export().catch(tellFailure)}>
            Save what is in memory
          </button>
        {/if}
        {#if page.route.id !== '/data'}<a class="button" href={resolve('/data/')}>Your data</a>{/if}
        {@render close(() => storageState.dismissTrouble())}
      {/snippet}
    </Notice>
  </div>
{:else if elsewhere && (isAboutData || elsewhere.certainty !== 'possible')}
  <div>
    <Notice>
      Nothing is stored at {location.host}: each address has a store of its own.
      {elsewhere.certainty === 'known' ? 'Your data is at' : 'Earlier work may be at'}
      <a href={elsewhere.address} rel="external">{elsewhere.address}</a>.
      {#snippet actions()}{@render close(() => (isAddressRead = true))}{/snippet}
    </Notice>
  </div>
{/if}

<style>
  div {
    padding: var(--space-1) var(--space-2);
    background: var(--surface);
    border-bottom: 1px solid var(--line);
  }
</style>
