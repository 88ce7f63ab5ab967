<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle';
  import Download from '@lucide/svelte/icons/download';
  import type { PlotView, Series } from '$lib/columns/reduce';
  import { counted } from '$lib/text/numbers';
  import { discardWithUndo } from '$lib/ui/discard';
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import { onLinkedRecord } from '$lib/ui/linked-record';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { datedName } from '../backup/file';
  import { localTime } from '../clock';
  import { shownSettingsOf } from '../device';
  import { recordings, recordingsOf, type Recording } from '../recording/store';
  import type { DeviceViewProps } from './connection.svelte';
  import { storedUnder } from './live-records.svelte';

  const { connection }: DeviceViewProps = $props();

  const INTERVALS_S = [0.5, 1, 5, 10, 60];
  const stored = storedUnder(recordings, () => recordingsOf(connection.entry.id));
  const settings = $derived(shownSettingsOf(connection.device));
  const runningId = $derived(connection.state?.recording?.id);

  let ticks = $state<Record<string, boolean>>({});
  let intervalS = $state(1);
  let picked = $state('');
  onLinkedRecord('record', (id) => (picked = id));
  const ids = $derived(
    settings.filter(([id, { isPlotted }]) => ticks[id] ?? isPlotted).map(([id]) => id),
  );
  const shown = $derived(stored.all.find(({ id }) => id === picked) ?? stored.all.at(0));

  function start(): void {
    picked = '';
    connection.ask((worker) => worker.startRecording(ids, intervalS)).catch(tellFailure);
  }

  async function curve(recording: Recording, column: number, view: PlotView): Promise<Series[]> {
    const points = await connection.ask((worker) => worker.recorded(recording, column, view));
    return [{ label: recording.columns[column].label, ...points }];
  }

  async function save(recording: Recording): Promise<void> {
    const name = datedName(connection.entry.id, 'readings', recording.startMs, 'csv');
    download(name, await connection.ask((worker) => worker.recordingAsCsv(recording)));
  }

  function remove({ id, startMs }: Recording): Promise<void> {
    return discardWithUndo(`The recording of ${localTime(startMs)}`, [
      { store: 'recordings', id },
      { store: 'recordingChunks', prefix: `${id}/` },
    ]);
  }
</script>

<div class="with-side">
  {#if shown}
    <Panel title="Recordings">
      {#snippet actions()}
        <select
          aria-label="Recording"
          value={shown.id}
          onchange={({ currentTarget }) => (picked = currentTarget.value)}
        >
          {#each stored.all as { id, startMs, rows } (id)}
            <option value={id}>{localTime(startMs)}, {counted(rows, 'row')}</option>
          {/each}
        </select>
        <button onclick={() => save(shown).catch(tellFailure)}><Download />Export CSV</button>
        <button
          class="quiet"
          disabled={shown.id === runningId}
          onclick={() => remove(shown).catch(tellFailure)}
        >
          Delete
        </button>
      {/snippet}
      {#each shown.columns as { label, unit, isWords }, column (`${shown.id}/${column}`)}
        {#if isWords}
          <p class="muted">{label} is recorded in words. The CSV holds them.</p>
        {:else}
          <Plot
            xLabel="Time"
            yLabel={unit ? `${label} (${unit})` : label}
            time="local"
            heightPx={150}
            span={[shown.startMs / 1000, Math.max(shown.endMs, shown.startMs + 1000) / 1000]}
            empty="No reading yet."
            source={(view) => (shown ? curve(shown, column, view) : [])}
          />
        {/if}
      {/each}
    </Panel>
  {:else}
    <Panel>
      <Empty title="No recording yet">
        Connect, tick the readings that you want and press Record. It goes on while you are on other
        pages.
      </Empty>
    </Panel>
  {/if}
  <Panel title="What to record">
    <div class="row">
      <label>
        Every
        <select bind:value={intervalS} disabled={!!runningId}>
          {#each INTERVALS_S as seconds (seconds)}<option value={seconds}>
              {seconds} s
            </option>{/each}
        </select>
      </label>
      {#if runningId}
        <button
          onclick={() => connection.ask((worker) => worker.stopRecording()).catch(tellFailure)}
        >
          End recording
        </button>
      {:else}
        <button class="primary" disabled={!connection.isOpen || ids.length === 0} onclick={start}>
          <Circle />Record
        </button>
      {/if}
    </div>
    <fieldset aria-label="Readings" disabled={!!runningId}>
      {#each settings as [id, { label }] (id)}
        <label>
          <input
            type="checkbox"
            checked={ids.includes(id)}
            onchange={({ currentTarget }) => (ticks[id] = currentTarget.checked)}
          />
          {label}
        </label>
      {/each}
    </fieldset>
  </Panel>
</div>

<style>
  fieldset {
    display: grid;
    gap: var(--space-2);
  }
</style>
