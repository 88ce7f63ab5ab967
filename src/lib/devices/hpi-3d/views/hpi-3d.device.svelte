<script lang="ts">
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import type { InterferometerState } from '../driver';
  import AxisTests from './AxisTests.svelte';
  import Conditions from './Conditions.svelte';
  import Dynamic from './Dynamic.svelte';
  import Readout from './Readout.svelte';
  import Recordings from './Recordings.svelte';

  const { connection, tab }: DeviceViewProps = $props();

  const problem = $derived(connection.own<InterferometerState>()?.recordingProblem);
</script>

<Conditions {connection} />
{#if problem}<Notice tone="error">{problem}</Notice>{/if}
{#if tab === 'Readout'}
  <Readout {connection} />
{:else if tab === 'Axis test'}
  <AxisTests {connection} />
{:else if tab === 'Dynamic'}
  <Dynamic {connection} />
{:else if tab === 'Dynamic recordings'}
  <Recordings {connection} />
{/if}
