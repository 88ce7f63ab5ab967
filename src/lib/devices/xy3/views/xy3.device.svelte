<script lang="ts">
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Backchannel from './Backchannel.svelte';
  import Generator from './Generator.svelte';

  const { connection, tab }: DeviceViewProps = $props();
</script>

{#if tab === 'Backchannel'}
  <Backchannel {connection} />
{:else if tab === 'Frame generator'}
  <Generator />
{/if}
