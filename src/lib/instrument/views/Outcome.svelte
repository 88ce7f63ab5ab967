<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import type { Attempt } from './attempt.svelte';

  const { attempt, help }: { attempt: Attempt; help?: string } = $props();
</script>

{#if attempt.problem}
  <p class="problem small" role="alert">{attempt.problem}</p>
{:else if attempt.doubt}
  <p class="doubt small" role="status">{attempt.doubt}</p>
{:else if attempt.done}
  <p class="done small" role="status"><Check size={13} />&nbsp;{attempt.done}</p>
{:else if help}
  <p class="muted small">{help}</p>
{/if}

<style>
  p {
    grid-column: 1 / -1;
    overflow-wrap: anywhere;
  }
  .problem {
    color: var(--error);
  }
  .doubt {
    color: var(--warning);
  }
  .done {
    color: var(--ok);
    white-space: pre-line;
  }
</style>
