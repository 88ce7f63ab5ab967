<script lang="ts" generics="Id extends string">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    /** Tabs with a `group` stand in one row under its name. The row scrolls if it must. */
    tabs: readonly { id: Id; label: string; count?: string | number; group?: string }[];
    selected: Id;
    children: Snippet;
  }
  let { label, tabs, selected = $bindable(), children }: Props = $props();
  const uid = $props.id();

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowRight: 1, ArrowLeft: tabs.length - 1 }[event.key];
    if (!step) return;
    selected = tabs[(tabs.findIndex(({ id }) => id === selected) + step) % tabs.length].id;
    document.getElementById(`${uid}-${selected}`)?.focus();
  }
</script>

<div class="stack">
  <div role="tablist" aria-label={label} class:grouped={tabs[0]?.group}>
    {#each tabs as tab, i (tab.id)}
      {#if tab.group && tab.group !== tabs[i - 1]?.group}
        <span class="group muted small" aria-hidden="true"><span>{tab.group}</span></span>
      {/if}
      <button
        role="tab"
        id="{uid}-{tab.id}"
        aria-selected={tab.id === selected}
        tabindex={tab.id === selected ? 0 : -1}
        onclick={() => (selected = tab.id)}
        {onkeydown}
      >
        {tab.label}
        {#if tab.count !== undefined}<span class="muted small">{tab.count}</span>{/if}
      </button>
    {/each}
  </div>
  <div class="stack" role="tabpanel" aria-labelledby="{uid}-{selected}">{@render children()}</div>
</div>

<style>
  [role='tablist'] {
    display: flex;
    flex-wrap: wrap;
    box-shadow: inset 0 -1px var(--line);
  }
  button {
    min-height: calc(var(--control) + 0.25rem);
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: var(--radius) var(--radius) 0 0;
    background: none;
    color: var(--muted);
    outline-offset: -2px;
  }
  .grouped {
    flex-wrap: nowrap;
    overflow-x: auto;
    padding-top: 1.1rem;
    scrollbar-width: thin;
    white-space: nowrap;
  }
  .grouped button {
    flex: none;
  }
  .group {
    position: relative;
    flex: none;
    margin-top: -1.1rem;
  }
  .group:not(:first-child) {
    margin-left: var(--space-2);
    border-left: 1px solid var(--line);
  }
  .group span {
    position: absolute;
    left: var(--space-3);
    font-size: 0.7rem;
    letter-spacing: 0.06em;
    text-transform: uppercase;
  }
  button[aria-selected='true'] {
    border-color: var(--accent);
    color: var(--text);
  }
</style>
