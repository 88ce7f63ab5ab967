<script lang="ts" generics="Id extends string">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    tabs: readonly { id: Id; label: string; count?: string | number }[];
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
  <div role="tablist" aria-label={label}>
    {#each tabs as tab (tab.id)}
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
  button[aria-selected='true'] {
    border-color: var(--accent);
    color: var(--text);
  }
</style>
