<!-- What is wrong, at the top of the page: with the link first, and then with the machine. -->
<script lang="ts">
  import { counted } from '$lib/text/numbers';
  import Notice from '$lib/ui/Notice.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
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
  {#if live.isUnidentified}
    <Notice tone="warning">
      The port is open, but nothing on it has been identified. Only Traffic, the raw command and
      Check work.
    </Notice>
  {:else if live.caveat}
    <Notice tone="warning">Readings are unchecked. {live.caveat}</Notice>
  {/if}
  {#if live.misfit}
    {@const [remedy] = live.misfit.remedies}
    <Notice tone="warning">
      {live.misfit.text}
      {#snippet actions()}
        <button onclick={() => connection.useSwitches(remedy).catch(tellFailure)}>
          Switch and reconnect
        </button>
      {/snippet}
    </Notice>
  {:else if silence}<Notice tone="warning">{silence}</Notice>{/if}
  {#if live.warning}<Notice tone="warning">{live.warning}</Notice>{/if}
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
