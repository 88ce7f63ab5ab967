<!-- Plays frames at a steady rate. Of several projectors' frames, it keeps to those of the one on screen. -->
<script lang="ts" generics="Frame extends { points: Points }">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import { untrack, type Snippet } from 'svelte';
  import { grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Points } from '../picture/points';
  import type { Scanner, ScannerReport } from '../picture/scanner-check';
  import { FRAME_RATE, SCAN_RATE, scansPerSecond } from '../picture/timing';
  import BeamCanvas from './BeamCanvas.svelte';
  import type { Look } from './draw-beam';
  import ScannerCheck from './ScannerCheck.svelte';

  interface Props {
    /** How many points each frame has. */
    sizes: Uint32Array;
    projectors?: Uint8Array;
    frame: (index: number) => Promise<Frame>;
    turns?: boolean;
    /** More about the frame on screen. */
    details?: Snippet<[frame: Frame]>;
    check: (pointsPerS: number, scanner: Scanner) => Promise<ScannerReport>;
  }
  const { sizes, projectors, frame, turns, details, check }: Props = $props();

  let index = $state(0);
  let isPlaying = $state(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  let pointsPerS = $state<number>(SCAN_RATE.usual);
  let framesPerS = $state(FRAME_RATE.initial);
  const look = $state<Look>({ showPoints: false, showTravel: false, swapColours: false });
  const shown = answerTo(() => frame(index));

  $effect(() => {
    if (!isPlaying || sizes.length < 2) return;
    let sinceMs = performance.now();
    let request = requestAnimationFrame(function advance(nowMs) {
      sinceMs = Math.max(sinceMs, nowMs - 5000);
      untrack(() => {
        for (const projector = projectors?.[index]; nowMs - sinceMs >= 1000 / framesPerS;) {
          sinceMs += 1000 / framesPerS;
          do index = (index + 1) % sizes.length;
          while (projectors?.[index] !== projector);
        }
      });
      request = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(request);
  });
</script>

<div class="with-side">
  <Panel flush>
    <BeamCanvas
      label="Frame {index + 1} as a projector would draw it"
      points={shown.value?.points}
      {look}
      {turns}
    />
    {#if sizes.length > 1}
      <div class="row transport">
        <button aria-label={isPlaying ? 'Pause' : 'Play'} onclick={() => (isPlaying = !isPlaying)}>
          {#if isPlaying}<Pause />{:else}<Play />{/if}
        </button>
        <input
          class="grow"
          type="range"
          aria-label="Frame"
          min="0"
          max={sizes.length - 1}
          bind:value={index}
          oninput={() => (isPlaying = false)}
        />
        <span style:min-width="{2 * String(sizes.length).length + 3}ch">
          {index + 1} of {sizes.length}
        </span>
      </div>
    {/if}
  </Panel>
  <div class="stack">
    <Panel title="View">
      <label><input type="checkbox" bind:checked={look.showPoints} />Show points</label>
      <label><input type="checkbox" bind:checked={look.showTravel} />Show blanked travel</label>
      <label><input type="checkbox" bind:checked={look.swapColours} />Swap red and blue</label>
      <label>
        Scan rate <NumberInput
          label="Scan rate"
          unit="points/s"
          min={SCAN_RATE.min}
          max={SCAN_RATE.max}
          decimals={0}
          bind:value={pointsPerS}
        />
      </label>
      <label>
        Frame rate <NumberInput
          label="Frame rate"
          unit="fps"
          min={FRAME_RATE.min}
          max={FRAME_RATE.max}
          bind:value={framesPerS}
        />
      </label>
    </Panel>
    <Panel title="This frame">
      <Facts
        facts={[
          ['Points', grouped(sizes[index])],
          ['Scanned at', `${grouped(scansPerSecond(sizes[index], pointsPerS), 1)} Hz`],
        ]}
      />
      {#if shown.value}{@render details?.(shown.value)}{/if}
    </Panel>
  </div>
</div>
<ScannerCheck
  check={(scanner) => check(pointsPerS, scanner)}
  nameOf={(at) => `frame ${at + 1}`}
  ongo={(at) => ([index, isPlaying] = [at, false])}
/>

<style>
  .transport {
    padding: var(--space-2) var(--space-3);
  }
  span {
    text-align: right;
  }
</style>
