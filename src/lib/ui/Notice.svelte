<script lang="ts">
  import type { Snippet } from 'svelte';
  import { TONE_ICONS, type Tone } from './tone';

  interface Props {
    tone?: Tone;
    actions?: Snippet;
    children: Snippet;
  }
  const { tone = 'note', actions, children }: Props = $props();
  const Icon = $derived(TONE_ICONS[tone]);
</script>

<div
  class="notice"
  role={tone === 'error' ? 'alert' : 'status'}
  style:--tone="var(--{tone})"
  style:background="var(--{tone}-soft)"
>
  <Icon size={17} aria-label={tone} role="img" />
  <div class="row grow">
    <div class="text">{@render children()}</div>
    {@render actions?.()}
  </div>
</div>

<style>
  .notice {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
  }
  /* On a phone, the buttons go below the text. */
  .text {
    flex: 1 1 16rem;
    min-width: 0;
  }
  .notice > :global(svg) {
    color: var(--tone);
  }
</style>
