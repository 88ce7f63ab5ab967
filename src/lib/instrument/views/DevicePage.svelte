<!-- The panel that renders any device's table. -->
<script lang="ts">
  import OctagonX from '@lucide/svelte/icons/octagon-x';
  import Usb from '@lucide/svelte/icons/usb';
  import { onMount, type Component } from 'svelte';
  import { fragment } from '$lib/ui/address';
  import Badge from '$lib/ui/Badge.svelte';
  import { claimDrops } from '$lib/ui/drops';
  import FaultSwitches from '$lib/ui/FaultSwitches.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import Page from '$lib/ui/Page.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import { onTrial } from '$lib/ui/trial';
  import { isBackedUp } from '../backup/snapshot';
  import { settingsOf } from '../device';
  import AssumptionsTab from './AssumptionsTab.svelte';
  import BackupTab from './BackupTab.svelte';
  import CheckTab from './CheckTab.svelte';
  import ConditionBanner from './ConditionBanner.svelte';
  import type { DeviceViewProps } from './connection.svelte';
  import ConnectPanel from './ConnectPanel.svelte';
  import DeviceNotices from './DeviceNotices.svelte';
  import GroupPanel from './GroupPanel.svelte';
  import { openDeviceFile } from './open-file';
  import OpenUnidentified from './OpenUnidentified.svelte';
  import RecordTab from './RecordTab.svelte';
  import ReplayBar from './ReplayBar.svelte';
  import SearchPanel from './SearchPanel.svelte';
  import ServiceReport from './ServiceReport.svelte';
  import TrafficTab from './TrafficTab.svelte';
  import Trends from './Trends.svelte';

  interface Props extends DeviceViewProps {
    /** The device's own view, for what a table cannot show. */
    View?: Component<DeviceViewProps>;
  }
  const { connection, View }: Props = $props();

  const { entry, device, state: live } = $derived(connection);
  const ownTabs = $derived(device.tabs ?? ['Overview']);
  const hasBackup = $derived(
    !device.isHarmless || settingsOf(device).some(([, row]) => isBackedUp(row)),
  );
  /** By what a user comes to do. */
  const purposes = $derived(
    Object.entries({
      Operate: ownTabs.filter((name) => !device.setUpTabs?.includes(name)),
      'Set up': device.setUpTabs ?? [],
      Document: ['Record', ...(hasBackup ? ['Backup'] : []), 'Report'],
      Diagnose: ['Check', 'Traffic', 'Assumptions'],
    }),
  );
  const names = $derived(purposes.flatMap(([, labels]) => labels));
  const idOf = (name: string): string => name.toLowerCase().replace(/\W+/g, '-');

  let wanted = $state('');
  let backupId = $state('');
  const tab = $derived(names.find((name) => idOf(name) === wanted) ?? names[0]);
  const groups = $derived(
    device.groups.filter((group) => (group.tab ?? ownTabs[0]) === tab && group.style !== 'hidden'),
  );

  onTrial(() => connection.trySimulator());
  onMount(() => {
    wanted = fragment().replace(/^try-|=.*/g, '');
    if (fragment() === 'resume') void connection.resume();
    return claimDrops(async (files) => {
      const others: File[] = [];
      for (const file of files) if (!(await take(file))) others.push(file);
      return others;
    });
  });

  async function take(file: File): Promise<boolean> {
    try {
      const opened = await openDeviceFile(file, connection);
      if (opened)
        [wanted, backupId] = opened.backupId ? ['backup', opened.backupId] : ['', backupId];
      return opened !== undefined || ((await connection.takeFile?.(file)) ?? false);
    } catch (thrown) {
      tellFailure(thrown);
      return true;
    }
  }

  async function onfile(file: File): Promise<void> {
    if (await take(file)) return;
    tell('error', `${file.name} is neither a backup nor a traffic log of ${entry.name}.`);
  }
</script>

<Page title={entry.name} lead={entry.purpose}>
  {#snippet actions()}
    {#if live?.recording}<Badge tone="note">Recording</Badge>{/if}
    {#if connection.isOpen && live}
      <Badge tone={live.isUnidentified ? 'warning' : live.faults || live.replay ? 'note' : 'ok'}>
        {live.isUnidentified
          ? 'Not identified'
          : live.faults
            ? 'Simulator'
            : live.replay
              ? 'Replay'
              : live.via
                ? `Connected, ${live.via}`
                : 'Connected'}
      </Badge>
      {#if !live.isArmed && !live.replay && !device.isHarmless}
        <button onclick={() => connection.arm().catch(tellFailure)}>Arm</button>
        <!-- Otherwise it is on the bar above every page. -->
        {#if !live.needsStop}
          <button class="danger" onclick={() => connection.stop().catch(tellFailure)}>
            <OctagonX />Stop
          </button>
        {/if}
      {/if}
      <button onclick={() => connection.disconnect().catch(tellFailure)}>Disconnect</button>
    {:else}
      {#if connection.isConnecting}<span class="muted" role="status">Connecting…</span>{/if}
      {#if connection.way}
        <button disabled={connection.isConnecting} onclick={() => connection.resume(true)}>
          Reconnect
        </button>
      {/if}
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

  {#if connection.isOpen && live && !device.isHarmless}
    <ConditionBanner
      condition={live.condition}
      isArmed={live.isArmed || live.replay !== undefined}
      stopWarning={device.stopWarning}
    />
  {/if}
  <DeviceNotices {connection} />
  {#if !connection.isOpen}
    {#if connection.searching.view}
      <SearchPanel
        {connection}
        search={connection.searching.view}
        onopen={() => (wanted = 'traffic')}
      />
    {:else if connection.isStrangeAddress}
      <OpenUnidentified {connection} onopen={() => (wanted = 'traffic')} />
    {/if}
    <ConnectPanel {connection} />
  {:else if live?.replay}
    <ReplayBar {connection} replay={live.replay} />
  {/if}

  <Tabs
    label="{entry.name} views"
    tabs={purposes.flatMap(([group, labels]) =>
      labels.map((label) => ({ id: idOf(label), label, group })),
    )}
    bind:selected={() => idOf(tab), (id) => (wanted = id)}
  >
    {#if ownTabs.includes(tab)}
      {#if View}<View {connection} {tab} />{/if}
      {#if groups.length > 0}
        <div class="columns" style:--column="23rem">
          {#each groups as group (group.title)}<GroupPanel {connection} {group} />{/each}
        </div>
      {/if}
      {#if live && tab === ownTabs[0]}<Trends {connection} />{/if}
    {:else if tab === 'Record'}
      <RecordTab {connection} />
    {:else if tab === 'Backup'}
      <BackupTab {connection} {onfile} bind:picked={backupId} />
    {:else if tab === 'Report'}
      <ServiceReport {connection} />
    {:else if tab === 'Traffic'}
      <TrafficTab {connection} {onfile} />
    {:else if tab === 'Check'}
      <CheckTab {connection} />
    {:else}
      <AssumptionsTab {connection} />
    {/if}
  </Tabs>

  {#if connection.isOpen && live?.faults}
    <FaultSwitches
      faults={live.faults}
      onchange={(id, isOn) => connection.ask((api) => api.setFault(id, isOn)).catch(tellFailure)}
    />
  {/if}
  {#if live?.identity.length}
    <p class="muted small">{live.identity.map((fact) => fact.join(': ')).join(' · ')}</p>
  {/if}
  <SafetyNote />
</Page>
