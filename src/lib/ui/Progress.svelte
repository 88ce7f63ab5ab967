<script lang="ts">
  /** Without a fraction the bar only shows that work goes on. */
  interface Props {
    label: string;
    fraction?: number;
    oncancel?: () => void;
  }
  const { label, fraction, oncancel }: Props = $props();
</script>

<div class="row">
  <span>{label}</span>
  {#if fraction === undefined}
    <progress class="grow" aria-label={label}></progress>
  {:else}
    <progress class="grow" aria-label={label} value={fraction}></progress>
    <span class="muted">{Math.floor(fraction * 100)} %</span>
  {/if}
  {#if oncancel}<button onclick={oncancel}>Cancel</button>{/if}
</div>
