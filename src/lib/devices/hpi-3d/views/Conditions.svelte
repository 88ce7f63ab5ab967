<!-- What spoils the measurement now, and what to do about it. -->
<script lang="ts">
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import { conditionsIn, MARK } from '../wire/conditions';

  const { connection }: DeviceViewProps = $props();

  const reading = $derived(connection.state?.readings.state);
  const marks = $derived(connection.isOpen && !reading?.isStale ? Number(reading?.value) : 0);

  function reset(): void {
    connection.ask((worker) => worker.run('reset', false)).catch(tellFailure);
  }
</script>

{#snippet resetting()}<button onclick={reset}>Reset and zero</button>{/snippet}

{#each conditionsIn(marks) as { mark, name, remedy } (mark)}
  <Notice
    tone={mark === MARK.warmingUp ? 'warning' : 'error'}
    actions={mark & (MARK.weakSignal | MARK.overflow) ? resetting : undefined}
  >
    <strong>{name}.</strong>
    {remedy}
  </Notice>
{/each}
