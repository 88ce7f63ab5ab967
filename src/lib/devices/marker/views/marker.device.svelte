<script lang="ts">
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import BatchTab from './BatchTab.svelte';
  import BitmapField from './BitmapField.svelte';
  import Discovery from './Discovery.svelte';
  import FileManager from './FileManager.svelte';
  import MessagePreview from './MessagePreview.svelte';

  const { connection, tab }: DeviceViewProps = $props();
</script>

{#if tab === 'Overview'}
  {#if connection.isOpen}<MessagePreview {connection} />{:else}<Discovery {connection} />{/if}
{:else if tab === 'Batch'}
  <BatchTab {connection} />
{:else if tab === 'Files'}
  <FileManager {connection} />
  {#if connection.optionsInForce.transport === 'network'}<BitmapField {connection} />{/if}
{/if}
