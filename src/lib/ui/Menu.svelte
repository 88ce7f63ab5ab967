<script lang="ts">
  import type { Component, Snippet } from 'svelte';

  interface Props {
    label: string;
    icon: Component;
    /** For a list of commands. Any other menu stays open while it is used. */
    closesOnClick?: boolean;
    children: Snippet;
  }
  const { label, icon: Icon, closesOnClick = false, children }: Props = $props();
  const uid = $props.id();
  let button: HTMLElement;
  let menu: HTMLElement;
  let corner = $state({ left: 0, bottom: 0 });
</script>

<button class="quiet" title={label} popovertarget={uid} bind:this={button}>
  <Icon /><span class="word">{label}</span>
</button>
<!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions -->
<div
  id={uid}
  popover
  class:list={closesOnClick}
  style:--left="{corner.left}px"
  style:--top="{corner.bottom + 4}px"
  bind:this={menu}
  onbeforetoggle={() => (corner = button.getBoundingClientRect())}
  onclick={({ target }) =>
    closesOnClick && (target as Element).closest('button, input') && menu.hidePopover()}
>
  {@render children()}
</div>

<style>
  [popover] {
    inset: var(--top) auto auto clamp(0.5rem, var(--left), 100vw - 24rem);
    max-width: calc(100vw - 1rem);
    max-height: calc(100dvh - var(--top) - 0.5rem);
  }
  .list {
    left: clamp(0.5rem, var(--left), 100vw - 14rem);
  }
  .list > :global(:is(button, .button)) {
    display: flex;
    justify-content: start;
    width: 100%;
    gap: var(--space-2);
    border-color: transparent;
  }
  [popover] :global(hr) {
    width: 100%;
    margin: var(--space-1) 0;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
