<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { datedName } from '$lib/instrument/backup/file';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Fetched from '$lib/instrument/views/Fetched.svelte';
  import { download } from '$lib/ui/download';
  import HexView from '$lib/ui/HexView.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import type { Ds4Tasks } from '../driver';
  import Sequences from './Sequences.svelte';

  const { connection, tab }: DeviceViewProps = $props();
</script>

{#if connection.isOpen && connection.optionsInForce.machine === 'auto'}
  <Notice tone="warning">
    The board does not say which machine it is in, so its anomalies have no names. Disconnect and
    pick the machine.
  </Notice>
{/if}
{#if tab === 'Diagnosis'}
  <Sequences {connection} />
{:else if tab === 'EEPROM'}
  <Fetched {connection} title="EEPROM" fetch={() => connection.tasks<Ds4Tasks>().eeprom()}>
    {#snippet tools(bytes)}
      <button
        onclick={() =>
          download(datedName('ds4', 'eeprom', Date.now(), 'bin'), new Blob([bytes.slice()]))}
      >
        <Download />Save
      </button>
    {/snippet}
    {#snippet children(bytes)}
      <HexView
        size={bytes.length}
        bytes={(offset, length) => bytes.subarray(offset, offset + length)}
      />
    {/snippet}
  </Fetched>
{/if}
