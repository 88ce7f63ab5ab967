<!-- Arm, Play and the clock of the selected projector, and the master of all. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import SkipBack from '@lucide/svelte/icons/skip-back';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import type { OutputState } from '../output/output';
  import { frameAt, TRANSPORT_PARAMETERS } from '../picture/timing';
  import { askToArm } from './arming';
  import { clockText } from './clock-text';
  import type { ShowClient } from './show-client.svelte';

  const { show, output, atUs }: { show: ShowClient; output: OutputState; atUs: number } = $props();

  const { id, source, projector, isArmed, isPlaying } = $derived(output);
  const { durationUs, values } = $derived(source);
  // A single frame loops too fast for a slider.
  const positionUs = $derived(
    Math.round((durationUs * Number(values.framesPerS)) / 1e6) === 1 ? 0 : atUs,
  );
  const isTimeline = $derived(source.kind === 'timeline');
  const frame = $derived(
    values.framesPerS &&
      frameAt(Math.min(positionUs, durationUs - 1), Number(values.framesPerS)).frame + 1,
  );
  /** Where the slider is held. The clock does not move it from under the hand. */
  let heldMs = $state<number>();

  const seek = (toUs: number): unknown => show.act((worker) => worker.seek([id], toUs));
  const set = (change: { loops: boolean } | { speed: number }): unknown =>
    isTimeline ? show.timeline.edit(change) : show.act((worker) => worker.setValues(id, change));
</script>

<div class="row">
  {#if projector}
    <button class:primary={!isArmed} disabled={isArmed} onclick={() => askToArm(show, [output])}>
      Arm
    </button>
    {#if isPlaying}
      <button data-midi="pause" onclick={() => show.act((worker) => worker.pause([id]))}>
        <Pause />Pause
      </button>
    {:else}
      <button
        data-midi="play"
        class:primary={isArmed}
        disabled={!isArmed}
        onclick={() => show.act((worker) => worker.play([id]))}
      >
        <Play />Play
      </button>
    {/if}
  {/if}
  <span class="muted">Master</span>
  <input
    class="grow"
    type="range"
    aria-label="Master"
    data-midi="live/master"
    value={show.live.master}
    oninput={({ currentTarget }) => show.setLive({ master: currentTarget.valueAsNumber })}
  />
  <span class="figures master">{show.live.master} %</span>
</div>
<fieldset class="stack" disabled={durationUs === 0}>
  <div class="row">
    <button class="quiet" aria-label="To the start" onclick={() => seek(0)}><SkipBack /></button>
    <input
      class="grow"
      type="range"
      aria-label="Position"
      aria-valuetext={clockText(positionUs / 1e6)}
      max={Math.round(durationUs / 1000)}
      value={heldMs ?? Math.round(positionUs / 1000)}
      oninput={({ currentTarget }) => seek(1000 * (heldMs = currentTarget.valueAsNumber))}
      onchange={() => (heldMs = undefined)}
      onpointerup={() => (heldMs = undefined)}
    />
    <span class="figures">
      {clockText(positionUs / 1e6)} <span class="muted">/ {clockText(durationUs / 1e6)}</span>
    </span>
  </div>
  <div class="row wide">
    <label>
      <input
        type="checkbox"
        checked={Boolean(values.loops)}
        onchange={({ currentTarget }) => set({ loops: currentTarget.checked })}
      />Loop
    </label>
    <label>
      Speed
      <NumberInput
        label="Speed"
        unit="%"
        width="3.4rem"
        min={TRANSPORT_PARAMETERS.speed.min}
        max={TRANSPORT_PARAMETERS.speed.max}
        decimals={0}
        value={Number(values.speed ?? 100)}
        onchange={(speed) => set({ speed })}
      />
    </label>
    {#if source.hasSound}
      <label>
        <input
          type="checkbox"
          checked={show.isAudible}
          onchange={({ currentTarget }) => show.setAudible(currentTarget.checked)}
        />Sound on this computer
      </label>
    {/if}
    {#if show.shared.timeline.isRunning && !isTimeline}
      <button onclick={() => show.act((worker) => worker.follow([id]))}>
        Back to the timeline
      </button>
    {:else if frame}<span class="muted figures">Frame {frame}</span>{/if}
  </div>
</fieldset>

<style>
  fieldset {
    gap: var(--space-1);
  }
  .master {
    min-width: 5ch;
    text-align: right;
  }
</style>
