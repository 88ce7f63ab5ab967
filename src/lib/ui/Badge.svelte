<script lang="ts">
  import type { Snippet } from 'svelte';
  import { TONE_ICONS, type Tone } from './tone';

  const { tone, children }: { tone?: Tone; children: Snippet } = $props();
  const Icon = $derived(tone && TONE_ICONS[tone]);
</script>

<span
  style:color="var(--{tone ?? 'muted'})"
  style:background={tone ? `var(--${tone}-soft)` : 'var(--sunken)'}
>
  {#if Icon}<Icon size="1em" />{/if}{@render children()}
</span>

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: 0.3rem;
    padding: 0.1rem var(--space-2);
    border-radius: 1rem;
    font-size: var(--text-small);
    font-weight: 520;
    line-height: 1.45;
    vertical-align: middle;
  }
</style>
