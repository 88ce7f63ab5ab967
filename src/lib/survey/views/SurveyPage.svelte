<script lang="ts">
  import Bluetooth from '@lucide/svelte/icons/bluetooth';
  import Usb from '@lucide/svelte/icons/usb';
  import { onMount } from 'svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import { claimDrops } from '$lib/ui/drops';
  import Notice from '$lib/ui/Notice.svelte';
  import Page from '$lib/ui/Page.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import { onTrial } from '$lib/ui/trial';
  import type { Cavway } from './cavway.svelte';
  import { handed } from './handed';
  import InstrumentPanel from './InstrumentPanel.svelte';
  import SurveyBar from './SurveyBar.svelte';
  import Workspace from './Workspace.svelte';

  const { cavway }: { cavway: Cavway } = $props();
  const { client, phase } = $derived(cavway);

  onTrial(() => cavway.trySimulator());
  onMount(() => {
    client.start();
    for (const { name, survey, warnings } of handed.splice(0))
      void client.take(name, survey, warnings);
    if (location.hash === '#resume') void cavway.resume();
    return claimDrops(async (files) => (await client.import(files)).map(({ file }) => file));
  });
</script>

<Page title="Survey" lead="From the shots of a Cavway X1 to a closed, exported cave survey.">
  {#snippet actions()}
    {#if phase === 'connected'}
      <Badge tone={cavway.name === 'Simulator' ? 'note' : 'ok'}>{cavway.name}</Badge>
      <button onclick={() => cavway.disconnect()}>Disconnect</button>
    {:else if phase === 'connecting'}
      <Badge>Connecting to {cavway.name}</Badge>
      <button onclick={() => cavway.disconnect()}>Cancel</button>
    {:else}
      <button class="primary" onclick={() => cavway.connectByBluetooth()}>
        <Bluetooth />Connect by Bluetooth
      </button>
      <button onclick={() => cavway.connectByUsb()}><Usb />Connect by USB</button>
      <button onclick={() => cavway.trySimulator()}>Try the simulator</button>
    {/if}
  {/snippet}

  {#if phase === 'connected'}
    {#if cavway.state.problem}<Notice tone="error">{cavway.state.problem}</Notice>{/if}
    <InstrumentPanel {cavway} />
  {:else if phase === 'waiting'}
    <Notice>
      {cavway.cause} Waiting for {cavway.name}: it reconnects by itself once it is awake. If it does
      not, connect it again.
      {#snippet actions()}<button onclick={() => cavway.disconnect()}>
          Stop waiting
        </button>{/snippet}
    </Notice>
  {:else if cavway.cause}
    <Notice tone="error">{cavway.cause}</Notice>
  {/if}
  {#if client.overview}
    {#if client.overview.problem}<Notice tone="error">{client.overview.problem}</Notice>{/if}
    <SurveyBar {client} overview={client.overview} />
    <Workspace {cavway} overview={client.overview} />
  {/if}
  <SafetyNote />
</Page>
