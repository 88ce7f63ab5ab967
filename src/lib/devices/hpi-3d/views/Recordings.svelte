<!-- Stored dynamic measurements. They open without the laser. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { onDestroy } from 'svelte';
  import type { PlotView, Series } from '$lib/columns/reduce';
  import { localTime } from '$lib/instrument/clock';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import { storedUnder } from '$lib/instrument/views/live-records.svelte';
  import { grouped } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import { showBusy } from '$lib/ui/busy.svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import Empty from '$lib/ui/Empty.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import { onLinkedRecord } from '$lib/ui/linked-record';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import { WorkerEnded } from '$lib/ui/worker';
  import type { InterferometerState } from '../driver';
  import { QUANTITIES, type Quantity } from '../dynamic/motion';
  import { showRate } from '../dynamic/rates';
  import type { Spectrum } from '../dynamic/spectrum';
  import { recordings, RECORDINGS, type Recording } from '../recording/store';
  import { exportCsv, startPlayback } from './playback';
  import QuantityChoice from './QuantityChoice.svelte';
  import SpectrumPanel from './SpectrumPanel.svelte';

  const { connection }: DeviceViewProps = $props();

  const stored = storedUnder(recordings, () => RECORDINGS);
  const playback = startPlayback();
  onDestroy(() => playback.terminate());

  let picked = $state('');
  onLinkedRecord('dynamic-recordings', (id) => (picked = id));
  let quantity = $state<Quantity>('position');
  let stretchS = $state.raw<PlotView['zoom']>();
  let exporting = $state.raw<{ fraction: number; cancel(): void }>();
  const shown = $derived(stored.all.find(({ id }) => id === picked) ?? stored.all.at(0));
  const runningId = $derived(
    connection.isOpen && connection.own<InterferometerState>()?.recordingId,
  );
  const durationOf = ({ length, rateHz }: Recording): string => `${grouped(length / rateHz, 1)} s`;

  async function trace(view: PlotView): Promise<Series[]> {
    const [recording, wanted] = [shown, quantity];
    if (!recording) return [];
    const series = await playback.call((api) => api.trace(recording, wanted, view));
    stretchS = view.zoom;
    return series;
  }

  async function spectrum(wanted: Quantity, view: PlotView): Promise<Spectrum | undefined> {
    const [recording, stretch] = [shown, stretchS];
    return recording && playback.call((api) => api.spectrum(recording, stretch, wanted, view));
  }

  /** It has a worker to itself, so it can be cancelled, and goes on while another tab is open. */
  async function save(recording: Recording): Promise<void> {
    const worker = startPlayback();
    const cancel = (): void => worker.terminate();
    exporting = { fraction: 0, cancel };
    showBusy('CSV export', true);
    try {
      await exportCsv(worker, recording, (fraction) => void (exporting &&= { fraction, cancel }));
    } catch (thrown) {
      if (!(thrown instanceof WorkerEnded)) tellFailure(thrown);
    } finally {
      cancel();
      exporting = undefined;
      showBusy('CSV export', false);
    }
  }

  function remove({ id, startMs }: Recording): Promise<void> {
    return discardWithUndo(`The recording of ${localTime(startMs)}`, [
      { store: 'recordings', id },
      { store: 'recordingChunks', prefix: `${id}/` },
    ]);
  }
</script>

{#if shown}
  <Panel>
    <div class="row">
      <select
        aria-label="Recording"
        value={shown.id}
        onchange={({ currentTarget }) => (picked = currentTarget.value)}
      >
        {#each stored.all as each (each.id)}
          <option value={each.id}>{localTime(each.startMs)}, {durationOf(each)}</option>
        {/each}
      </select>
      <button disabled={!!exporting} onclick={() => save(shown)}><Download />Export CSV</button>
      <button
        class="quiet"
        disabled={shown.id === runningId || !!exporting}
        onclick={() => remove(shown).catch(tellFailure)}
      >
        Delete
      </button>
      {#if shown.id === runningId}<Badge tone="note">Recording</Badge>{/if}
    </div>
    {#if exporting}
      <Progress label="Writing the CSV" fraction={exporting.fraction} oncancel={exporting.cancel} />
    {/if}
    <Facts
      headline
      facts={[
        ['Rate', showRate(shown.rateHz)],
        ['Length', durationOf(shown)],
        ['Samples', grouped(shown.samples)],
        ['Gaps', grouped(shown.gaps)],
        ['Under an error flag', grouped(shown.marked)],
      ]}
    />
  </Panel>
  {#if shown.caveat}<Notice tone="warning">Its samples are unchecked. {shown.caveat}</Notice>{/if}
  {#if !shown.isFinished && shown.id !== runningId}
    <Notice>
      This recording was not ended. It holds every second that had been stored by then.
    </Notice>
  {/if}
  {#key shown.id}
    <div class="with-side" style:--side="26rem">
      <Panel title="Samples">
        {#snippet actions()}<QuantityChoice label="Quantity" bind:quantity />{/snippet}
        <Plot
          xLabel="Time (s)"
          yLabel="{QUANTITIES[quantity].label} ({QUANTITIES[quantity].unit})"
          heightPx={360}
          source={trace}
        />
        <p class="muted small">
          Drag to zoom, down to single samples. The spectrum is of the start of what is shown.
        </p>
      </Panel>
      <SpectrumPanel source={spectrum} />
    </div>
  {/key}
{:else}
  <Panel>
    <Empty title="No dynamic recording yet">
      Press Record on the Dynamic tab. Every sample is then stored in this browser as it comes.
    </Empty>
  </Panel>
{/if}
