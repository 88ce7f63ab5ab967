<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { SvelteSet } from 'svelte/reactivity';
  import type { TreeNode } from '../drawing/tree';
  import SurveyTree from './SurveyTree.svelte';

  interface Props {
    nodes: TreeNode[];
    isHidden: (trip: number) => boolean;
    /** The colour of a trip, if the map is coloured by survey. */
    colourOf?: (trip: number) => string;
    ontoggle: (trips: number[], isShown: boolean) => void;
  }
  const { nodes, isHidden, colourOf, ontoggle }: Props = $props();
  /** Those that the user has opened or closed. A lone survey begins open. */
  const toggled = new SvelteSet<string>();
</script>

<ul>
  {#each nodes as { key, title, trips, children } (key)}
    {@const hidden = trips.filter(isHidden).length}
    {@const isOpen = toggled.has(key) !== (nodes.length === 1)}
    <li>
      <div class="row">
        {#if children.length > 0}
          <button
            class="quiet"
            aria-label="Inside {title}"
            aria-expanded={isOpen}
            onclick={() => toggled.delete(key) || toggled.add(key)}
          >
            {#if isOpen}<ChevronDown />{:else}<ChevronRight />{/if}
          </button>
        {:else}
          <i style:background={colourOf?.(trips[0])}></i>
        {/if}
        <label>
          <input
            type="checkbox"
            checked={hidden === 0}
            indeterminate={hidden > 0 && hidden < trips.length}
            onchange={({ currentTarget }) => ontoggle(trips, currentTarget.checked)}
          />{title}
        </label>
      </div>
      {#if isOpen && children.length > 0}
        <div class="inner"><SurveyTree nodes={children} {isHidden} {colourOf} {ontoggle} /></div>
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .row {
    flex-wrap: nowrap;
    gap: var(--space-1);
  }
  button,
  i {
    flex: none;
    width: 1.75rem;
    padding: 0;
  }
  i {
    height: 4px;
  }
  .inner {
    padding-left: var(--space-4);
  }
</style>
