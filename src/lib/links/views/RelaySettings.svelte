<script lang="ts">
  import { isSingleFile } from '$lib/ui/address';
  import { NO_RELAY_IN_A_FILE, relaySettings } from './relay.svelte';
</script>

{#if isSingleFile}<p class="muted small">{NO_RELAY_IN_A_FILE}</p>{:else}
  <details>
    <summary>Relay settings</summary>
    <div class="stack">
      <p class="muted small">
        A browser reaches the network through the <code>fieldbeam</code> program. If that serves this
        page, leave these empty.
      </p>
      <label class="field">
        Relay address
        <input
          placeholder="http://localhost:4173"
          autocomplete="off"
          bind:value={relaySettings.url}
        />
      </label>
      <label class="field">
        Pairing token
        <input autocomplete="off" spellcheck="false" bind:value={relaySettings.token} />
      </label>
      <label>
        <input type="checkbox" bind:checked={relaySettings.usesWebSocket} />
        Use WebSocket, not WebTransport
      </label>
    </div>
  </details>
{/if}

<style>
  .stack {
    margin-top: var(--space-2);
  }
</style>
