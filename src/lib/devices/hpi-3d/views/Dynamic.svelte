<!-- Dynamic measurement: the scope, the spectrum, and recording. -->
<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle';
  import { untrack } from 'svelte';
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { counted, grouped } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import Empty from '$lib/ui/Empty.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { InterferometerState, InterferometerTasks } from '../driver';
  import { HISTORY_SAMPLES } from '../dynamic/history';
  import { QUANTITIES, QUANTITY_IDS } from '../dynamic/motion';
  import { RATES_HZ, showRate } from '../dynamic/rates';
  import { isMisread } from '../dynamic/stream';
  import SpectrumPanel from './SpectrumPanel.svelte';

  const { connection }: DeviceViewProps = $props();

  const SPANS_S = [0.001, 0.01, 0.1, 1, 10, 60, 600];
  const REACHES = [1, 5, 25];

  const attempt = new Attempt();
  const tasks = $derived(connection.tasks<InterferometerTasks>());
  const own = $derived(connection.own<InterferometerState>());
  const run = $derived(own?.dynamic);
  const isRunning = $derived(connection.isOpen && own?.mode === 'dynamic');
  const isRecording = $derived(isRunning && own?.recordingId !== undefined);
  const isLocked = $derived(!connection.isOpen || attempt.isBusy);
  const runningHz = $derived(run?.rateHz ?? 0);
  // The plots ask again when this changes, and so rest while nothing does.
  const version = $derived(run?.isHeld ? 'held' : `${runningHz}/${run?.frames}/${run?.gaps}`);

  let rateHz = $state(untrack(() => runningHz) || 1000);
  let pickedS = $state<number>();
  let reach = $state(1);
  const spansS = $derived(
    SPANS_S.filter((each) => each * runningHz >= 10 && each * runningHz <= HISTORY_SAMPLES),
  );
  const spanS = $derived(
    spansS.find((each) => each === pickedS) ??
      spansS.find((each) => each >= 0.1 && each * runningHz >= 100) ??
      1,
  );

  function latest<T>(ask: () => Promise<T>): Promise<T> {
    void version;
    return ask();
  }

  const start = (): Promise<void> =>
    attempt.run(() => tasks.measure(rateHz, connection.line.baudRate));

  /** From a standstill, the recording begins with the first sample. */
  const record = (): Promise<void> =>
    attempt.run(() =>
      isRunning ? tasks.record() : tasks.measure(rateHz, connection.line.baudRate, true),
    );
</script>

<Panel>
  <div class="row">
    <label>
      Sample rate
      <select bind:value={rateHz} disabled={isRecording} onchange={() => isRunning && start()}>
        {#each RATES_HZ as each (each)}<option value={each}>{showRate(each)}</option>{/each}
      </select>
    </label>
    {#if isRunning}
      <button disabled={isLocked} onclick={() => attempt.run(() => tasks.report('distance'))}>
        End measurement
      </button>
    {:else}
      <button class="primary" disabled={isLocked} onclick={start}>Start</button>
    {/if}
    {#if isRecording}
      <button disabled={isLocked} onclick={() => attempt.run(() => tasks.endRecording())}>
        End recording
      </button>
      <Badge tone="note">Recording</Badge>
    {:else}
      <button disabled={isLocked} onclick={record}><Circle />Record</button>
    {/if}
  </div>
  <Outcome {attempt} />
  {#if run}
    <Facts
      headline
      facts={[
        ['Rate', showRate(run.rateHz)],
        ['Samples', grouped(run.samples)],
        ['Gaps', grouped(run.gaps)],
        ['Under an error flag', grouped(run.marked)],
      ]}
    />
  {/if}
</Panel>

{#if run && isMisread(run)}
  <Notice tone="error">
    The position jumps between frames: {grouped(run.jumps)} of {counted(run.frames, 'frame')} did not
    join up. This laser may pack its samples in another way than Fieldbeam assumes, so do not trust them.
    Try another rate, and save the traffic log.
  </Notice>
{:else if run?.gaps}
  <Notice tone="warning">
    {counted(run.gaps, 'gap')}, where bytes were lost or the position jumped. Nothing is drawn
    across a gap, and its length is an estimate. Check the cable, or choose a lower rate.
  </Notice>
{/if}

{#if run}
  <div class="with-side" style:--side="26rem">
    <Panel title={isRunning ? 'Scope' : 'Scope, ended'}>
      {#snippet actions()}
        <select
          aria-label="Time shown"
          value={spanS}
          onchange={({ currentTarget }) => (pickedS = Number(currentTarget.value))}
        >
          {#each spansS as each (each)}
            <option value={each}>Last {each < 1 ? `${each * 1000} ms` : `${each} s`}</option>
          {/each}
        </select>
        <select aria-label="Smoothing of velocity and acceleration" bind:value={reach}>
          {#each REACHES as each (each)}
            <option value={each}>{each === 1 ? 'No smoothing' : `Over ${2 * each} samples`}</option>
          {/each}
        </select>
        <button
          aria-pressed={run.isHeld}
          onclick={() => tasks.hold(!run.isHeld).catch(tellFailure)}
        >
          Hold
        </button>
      {/snippet}
      {#each QUANTITY_IDS as quantity (quantity)}
        <Plot
          xLabel="Time (s)"
          yLabel="{QUANTITIES[quantity].label} ({QUANTITIES[quantity].unit})"
          heightPx={165}
          empty="No sample yet."
          source={(view) => latest(() => tasks.trace(quantity, { ...view, spanS, reach }))}
        />
      {/each}
    </Panel>
    <SpectrumPanel source={(quantity, view) => latest(() => tasks.spectrum(quantity, view))} />
  </div>
{:else}
  <Panel>
    <Empty title="No measurement yet">
      Connect, choose a sample rate and press Start. Position, velocity, acceleration and their
      spectrum are then drawn here.
    </Empty>
  </Panel>
{/if}
