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
  <div class="grow">{@render children()}</div>
  {@render actions?.()}
</div>

<style>
  .notice {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
  }
  .notice > :global(svg) {
    color: var(--tone);
  }
</style>
