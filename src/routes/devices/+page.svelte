<script lang="ts">
  import { resolve } from '$app/paths';
  import { devices } from '$lib/catalogue';
  import { isConnected } from '$lib/instrument/views/connection.svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import Page from '$lib/ui/Page.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
</script>

<Page title="Devices" lead="Pick your device. Each has a simulator, so you can try it first.">
  <ul>
    {#each devices as { id, name, purpose } (id)}
      <li>
        <a class="stack" href={resolve(`/devices/${id}/`)}>
          <h2 class="row">
            {name}
            {#if isConnected(id)}<Badge tone="ok">Connected</Badge>{/if}
          </h2>
          <span class="muted">{purpose}</span>
        </a>
      </li>
    {/each}
  </ul>
  <SafetyNote />
</Page>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr));
    gap: var(--space-3);
    padding: 0;
    list-style: none;
  }
  a {
    gap: var(--space-1);
    height: 100%;
    padding: var(--space-4);
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
    color: inherit;
    text-decoration: none;
  }
  a:hover {
    border-color: var(--accent);
  }
  h2 {
    font-size: var(--text-large);
  }
</style>
