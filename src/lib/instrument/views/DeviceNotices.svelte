<!-- What is wrong, at the top of the page: with the link first, and then with the machine. -->
<script lang="ts">
  import { counted } from '$lib/text/numbers';
  import Notice from '$lib/ui/Notice.svelte';
  import { settingsOf } from '../device';
  import { activeAlarms } from './alarms';
  import type { DeviceViewProps } from './connection.svelte';

  const { connection }: DeviceViewProps = $props();

  const live = $derived(connection.state);
  const rows = $derived(
    settingsOf(connection.device).map(([id, setting]) => ({ ...setting, ...live?.readings[id] })),
  );
  const silence = $derived(
    rows.find(({ isLive, problem, isMissing }) => isLive && problem && !isMissing)?.problem,
  );
  const alarms = $derived(activeAlarms(connection.device, live));
</script>

{#if connection.problem}
  <Notice tone="error">
    {connection.problem}
    {#if connection.awaitsReplug}Fieldbeam reconnects, disarmed, when it is plugged in again.{/if}
  </Notice>
{/if}
{#if connection.isOpen && live}
  {#if silence}<Notice tone="warning">{silence}</Notice>{/if}
  {#if alarms.length > 0}
    <Notice tone="error">
      <strong>{counted(alarms.length, 'alarm')}:</strong>
      {alarms.join(' · ')}
    </Notice>
  {/if}
  {#if live.lineErrors}
    <Notice tone="warning">
      {counted(live.lineErrors, 'line error')} so far. Check the baud rate and the cable.
    </Notice>
  {/if}
{/if}
{#if live?.recording?.problem}
  <Notice tone="error">The recording is not being saved. {live.recording.problem}</Notice>
{/if}
