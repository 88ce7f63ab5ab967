<script lang="ts">
  import { resolve } from '$app/paths';
  import { formats } from '$lib/catalogue';
</script>

<div class="row small">
  <span class="muted">Try a sample:</span>
  {#each formats as { id, label } (id)}
    <a href={resolve(`/inspect/#try-${id}`)}>{label}</a>
  {/each}
</div>

<style>
  div {
    gap: 0 var(--space-3);
    line-height: 1.5rem;
  }
</style>
