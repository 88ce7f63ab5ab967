<!-- The panel that renders any device's table. -->
<script lang="ts">
  import OctagonX from '@lucide/svelte/icons/octagon-x';
  import Usb from '@lucide/svelte/icons/usb';
  import type { Component } from 'svelte';
  import { counted } from '$lib/bytes/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import { confirm } from '$lib/ui/confirm.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Page from '$lib/ui/Page.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import { onTrial } from '$lib/ui/trial';
  import { settingsOf } from '../device';
  import type { DeviceViewProps } from './connection.svelte';
  import FaultSwitches from './FaultSwitches.svelte';
  import SettingRow from './SettingRow.svelte';
  import TrafficView from './TrafficView.svelte';
  import Trends from './Trends.svelte';

  interface Props extends DeviceViewProps {
    /** The device's own view, for what a table cannot show. */
    View?: Component<DeviceViewProps>;
  }
  const { connection, View }: Props = $props();

  const TABS = [
    { id: 'settings', label: 'Settings' },
    { id: 'traffic', label: 'Traffic' },
    { id: 'assumptions', label: 'Assumptions' },
  ];
  let tab = $state('settings');

  const { entry, device } = $derived(connection);
  const bench = $derived(connection.state);
  const settings = $derived(settingsOf(device));
  const silence = $derived(
    settings.map(([id, { isLive }]) => isLive && bench?.readings[id].problem).find(Boolean),
  );
  const foundOn = $derived(
    settings.find(([id, { hazard }]) => hazard && bench?.readings[id].value === true)?.[1],
  );

  onTrial(() => connection.trySimulator());

  async function arm(): Promise<void> {
    const isAgreed = await confirm({
      title: `Arm ${entry.name}?`,
      text: 'Commands that emit or move will be sent. Check that the beam path is safe and that everyone near it wears eye protection. Escape stops at any time.',
      action: 'Arm',
    });
    if (isAgreed) await connection.ask((api) => api.arm());
  }
</script>

<Page title={entry.name} lead={entry.purpose}>
  {#snippet actions()}
    {#if connection.isOpen}
      <Badge tone={bench?.faults ? 'note' : 'ok'}>
        {bench?.faults ? 'Simulator' : 'Connected'}
      </Badge>
      {#if !bench?.isArmed}
        <button onclick={() => arm().catch(tellFailure)}>Arm</button>
        <button class="danger" onclick={() => connection.stop().catch(tellFailure)}>
          <OctagonX />Stop
        </button>
      {/if}
      <button onclick={() => connection.ask((api) => api.close()).catch(tellFailure)}>
        Disconnect
      </button>
    {:else}
      {#if connection.isConnecting}<span class="muted" role="status">Connecting…</span>{/if}
      <button
        class="primary"
        disabled={connection.isConnecting}
        onclick={() => connection.connectByUsb()}
      >
        <Usb />Connect by USB
      </button>
      <button disabled={connection.isConnecting} onclick={() => connection.trySimulator()}>
        Try the simulator
      </button>
    {/if}
  {/snippet}

  {#if connection.problem}
    <Notice tone="error">{connection.problem}</Notice>
  {:else if !connection.isOpen}
    <Notice tone="note">
      Plug the device in and connect, or try the simulator. Connecting only reads.
    </Notice>
  {:else if silence}
    <Notice tone="warning">{silence}</Notice>
  {:else if foundOn && !bench?.isArmed}
    <Notice tone="warning">{foundOn.label} is on. Stop turns it off.</Notice>
  {/if}
  {#if connection.isOpen && bench?.lineErrors}
    <Notice tone="warning">
      {counted(bench.lineErrors, 'line error')} so far. Check the baud rate and the cable.
    </Notice>
  {/if}

  <Tabs label="{entry.name} views" tabs={TABS} bind:selected={tab}>
    {#if tab === 'settings'}
      {#if View}<View {connection} />{/if}
      {#if bench}<Trends {connection} />{/if}
      <div class="columns" style:--column="23rem">
        {#each device.groups as { title, rows } (title)}
          <Panel {title}>
            {#each Object.entries(rows) as [id, row] (id)}<SettingRow
                {connection}
                {id}
                {row}
              />{/each}
          </Panel>
        {/each}
      </div>
    {:else if tab === 'traffic'}
      <TrafficView
        counts={bench?.traffic ?? { all: 0, withoutReads: 0, ever: 0 }}
        rows={(...window) => connection.ask((api) => api.traffic(...window))}
        isText={device.protocol.isText}
      />
    {:else}
      <Panel title="What the documents leave open">
        <ul class="stack">
          {#each device.assumptions as assumption (assumption)}<li>{assumption}</li>{/each}
        </ul>
      </Panel>
    {/if}
  </Tabs>

  {#if connection.isOpen && bench?.faults}
    <FaultSwitches
      faults={bench.faults}
      onchange={(id, isOn) => connection.ask((api) => api.setFault(id, isOn)).catch(tellFailure)}
    />
  {/if}
  {#if bench?.identity.length}
    <p class="muted small">{bench.identity.map((fact) => fact.join(': ')).join(' · ')}</p>
  {/if}
  <SafetyNote />
</Page>
