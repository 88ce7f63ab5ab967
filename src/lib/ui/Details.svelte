<!-- The lines under a notice. Many of them scroll, so that they do not cover the work. -->
<script lang="ts">
  const { lines }: { lines: readonly string[] } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<ul class="small" tabindex="0">
  {#each lines as line, i (i)}<li>{line}</li>{/each}
</ul>

<style>
  ul {
    max-height: 11rem;
    margin: var(--space-1) 0 0;
    padding-left: 1.2em;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
</style>
