<script lang="ts">
  import Bluetooth from '@lucide/svelte/icons/bluetooth';
  import Download from '@lucide/svelte/icons/download';
  import Usb from '@lucide/svelte/icons/usb';
  import { counted, fixed } from '$lib/bytes/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Page from '$lib/ui/Page.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import { onTrial } from '$lib/ui/trial';
  import { localTimeText } from '../cavway/packet';
  import { bearingText, listShots, shots, shotsAsCsv, type ListedShot } from '../shots';
  import type { Cavway } from './cavway.svelte';

  const { cavway }: { cavway: Cavway } = $props();

  const COLUMNS = [
    { label: 'Time', width: 19 },
    { label: 'Kind', width: 10 },
    { label: 'Distance (m)', width: 11, isNumber: true },
    { label: 'Azimuth (°)', width: 10, isNumber: true },
    { label: 'Inclination (°)', width: 12, isNumber: true },
    { label: 'Instrument', width: 15 },
    { label: 'Out of tolerance', width: 30, grows: true },
  ];

  let changes = $state(0);
  const answer = answerTo(() => (void changes, listShots()));
  const listed = $derived(answer.value ?? []);
  $effect(() => shots.watch(() => changes++));
  onTrial(() => cavway.trySimulator());

  const cellsOf = (shot: ListedShot): string[] => [
    localTimeText(shot.localTimeS).replace('T', ' '),
    shot.kind,
    fixed(shot.distanceM, 3),
    bearingText(shot.azimuthDeg),
    fixed(shot.inclinationDeg, 2),
    shot.instrument,
    shot.errors.join(', '),
  ];
</script>

<Page title="Survey" lead="Shots from a Cavway X1. Each is stored before it is acknowledged.">
  {#snippet actions()}
    {#if cavway.state.instrument}
      <Badge tone="ok">{cavway.state.instrument}</Badge>
      <button onclick={() => cavway.disconnect().catch(tellFailure)}>Disconnect</button>
    {:else}
      <fieldset class="row" disabled={cavway.isConnecting}>
        <button class="primary" onclick={() => cavway.connectByBluetooth()}>
          <Bluetooth />Connect by Bluetooth
        </button>
        <button onclick={() => cavway.connectByUsb()}><Usb />Connect by USB</button>
        <button onclick={() => cavway.trySimulator()}>Try the simulator</button>
      </fieldset>
    {/if}
  {/snippet}

  {#if cavway.state.problem}<Notice tone="error">{cavway.state.problem}</Notice>{/if}
  {#if listed.length > 0}
    <Panel title={counted(listed.length, 'shot')} flush>
      {#snippet actions()}
        <button onclick={() => download('shots.csv', [...shotsAsCsv(listed)].join(''))}>
          <Download />Export CSV
        </button>
      {/snippet}
      <DataTable
        label="Shots"
        columns={COLUMNS}
        count={listed.length}
        rows={(first, count) => listed.slice(first, first + count).map(cellsOf)}
        visibleRows={18}
        follow
      />
    </Panel>
  {:else if answer.value}
    <Empty title="No shots yet">
      Switch the X1 on and connect. Unsent shots come by themselves.
    </Empty>
  {/if}
  <SafetyNote />
</Page>
