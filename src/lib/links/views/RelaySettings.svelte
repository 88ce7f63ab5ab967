<script lang="ts">
  import { relaySettings } from './relay.svelte';
</script>

<details>
  <summary>Relay settings</summary>
  <div class="stack">
    <p class="muted small">
      A browser reaches the network through the <code>fieldbeam</code> program. If that serves this page,
      leave these empty.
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

<style>
  .stack {
    margin-top: var(--space-2);
  }
</style>
