<!-- The way on when the device was not found. -->
<script lang="ts">
  import type { DeviceViewProps } from './connection.svelte';

  const { connection, onopen }: DeviceViewProps & { onopen: () => void } = $props();
</script>

<div class="row">
  <button onclick={() => connection.openUnidentified().then(onopen)}>
    Open without identifying
  </button>
  <span class="muted small">For the traffic log and the raw command.</span>
</div>
