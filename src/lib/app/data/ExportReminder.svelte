<!-- A quiet line at the foot of the page whose work exists nowhere else. -->
<script lang="ts">
  import Archive from '@lucide/svelte/icons/archive';
  import { page } from '$app/state';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import { archiving } from './archiving.svelte';
  import { storageState } from './storage-state.svelte';

  const work = $derived(
    storageState.unexported.find(({ path }) => `${page.route.id}/`.startsWith(path)),
  );
</script>

<!-- A copy in a folder follows each change by itself. -->
{#if work && (!archiving.copying || archiving.copyProblem)}
  <aside class="row small muted" aria-label="Reminder">
    <Archive size={15} />
    <span>
      Not exported yet: your {work.name} are only in this browser.
      {#if !storageState.isLasting}<span class="more">It may clear them.</span>{/if}
    </span>
    <button class="quiet" onclick={() => archiving.export().catch(tellFailure)}>Keep a copy</button>
  </aside>
{/if}

<style>
  /* It lies in the margin below the page, and stays in sight when the page is longer. */
  aside {
    position: sticky;
    bottom: 0;
    z-index: 5;
    flex-wrap: nowrap;
    justify-content: center;
    min-height: 2.25rem;
    margin-top: -2.25rem;
    padding: 0 var(--space-2);
    border-top: 1px solid var(--line);
    background: var(--surface);
    line-height: 1.15;
  }
  button {
    flex: none;
    min-height: 2rem;
    color: var(--accent);
  }
  :global(html):has(aside) {
    scroll-padding-bottom: 3rem;
  }
  @media (max-width: 46rem) {
    .more,
    aside > :global(svg) {
      display: none;
    }
  }
  @media print {
    aside {
      display: none;
    }
  }
</style>
