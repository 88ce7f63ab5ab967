<!-- Safe, active or unknown: what the device's own readings say, and what follows from that. -->
<script lang="ts">
  import CircleHelp from '@lucide/svelte/icons/circle-help';
  import Zap from '@lucide/svelte/icons/zap';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import type { Condition } from '../gate';

  interface Props {
    condition: Condition;
    isArmed: boolean;
    /** Why Stop cannot end it, if so. */
    stopWarning?: string;
  }
  const { condition, isArmed, stopWarning }: Props = $props();

  const LOOKS = {
    safe: { word: 'Safe', tone: 'ok', Icon: ShieldCheck },
    active: { word: 'Active', tone: 'error', Icon: Zap },
    unknown: { word: 'Unknown', tone: 'warning', Icon: CircleHelp },
  };
  const { word, tone, Icon } = $derived(LOOKS[condition.state]);
</script>

<section aria-label="Condition" style:--tone="var(--{tone})" style:background="var(--{tone}-soft)">
  <strong role="status"><Icon size="1.1em" />{word}</strong>
  <p>
    {condition.reason}
    {#if condition.state !== 'safe' && !isArmed}Changes need arming.{/if}
    {stopWarning}
  </p>
</section>

<style>
  section {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 var(--space-4);
    padding: var(--space-2) var(--space-3);
    border-left: 0.375rem solid var(--tone);
    border-radius: var(--radius);
  }
  strong {
    display: inline-flex;
    align-items: center;
    gap: var(--space-2);
    color: var(--tone);
    font-size: 1.75rem;
    font-weight: 700;
    line-height: 1.3;
  }
  p {
    flex: 1 1 18rem;
    min-width: 0;
  }
</style>
