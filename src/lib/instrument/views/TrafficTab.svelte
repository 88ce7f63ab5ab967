<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { download } from '$lib/ui/download';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import { datedName } from '../backup/file';
  import type { DeviceViewProps } from './connection.svelte';
  import RawCommand from './RawCommand.svelte';
  import TrafficView from './TrafficView.svelte';

  const { connection, onfile }: DeviceViewProps & { onfile: (file: File) => void } = $props();
  const { protocol } = $derived(connection.device);
  const counts = $derived(connection.state?.traffic ?? { all: 0, withoutReads: 0, ever: 0 });

  async function save(): Promise<void> {
    const name = datedName(connection.entry.id, 'traffic', Date.now(), 'log');
    download(name, await connection.ask((worker) => worker.trafficAsFile()));
  }
</script>

<TrafficView
  {counts}
  rows={(...window) => connection.ask((worker) => worker.traffic(...window))}
  isText={protocol.isText}
>
  {#snippet tools()}
    {#if !connection.isOpen}<FileButton
        label="Replay a log"
        onfiles={([file]) => onfile(file)}
      />{/if}
    <button disabled={counts.ever === 0} onclick={() => save().catch(tellFailure)}>
      <Download />Save the log
    </button>
  {/snippet}
</TrafficView>
{#if protocol.raw}<RawCommand {connection} raw={protocol.raw} />{/if}
