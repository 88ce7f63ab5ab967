<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Undo2 from '@lucide/svelte/icons/undo-2';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import type { Snippet } from 'svelte';
  import { download } from '$lib/ui/download';
  import { tellWarnings } from '$lib/ui/messages.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { Tapper, TEMPO } from '../picture/tempo';
  import { SCAN_RATE } from '../picture/timing';
  import { endOf, LONGEST_S } from '../timeline/timeline';
  import ClipFields from './ClipFields.svelte';
  import { clockText } from './clock-text';
  import { polled } from './polled.svelte';
  import type { ShowClient } from './show-client.svelte';
  import TimelineTracks from './TimelineTracks.svelte';

  const { show, modes }: { show: ShowClient; modes: Snippet } = $props();

  const SNAPS = [
    [4, 'Snap to bars'],
    [1, 'Snap to beats'],
    [0.5, 'Snap to ½ beats'],
    [0.25, 'Snap to ¼ beats'],
    [0, 'No snapping'],
  ] as const;
  const { timeline: editor, cues } = $derived(show);
  const { isRunning } = $derived(show.shared.timeline);
  const cursor = polled(
    () => show.ask((worker) => worker.timelineUs()),
    () => show.shared.timeline.isRunning,
    30,
  );
  const cursorS = $derived((cursor.value ?? 0) / 1e6);
  const tapper = new Tapper();
  let zoom = $state(1);
  let cueId = $state('');
  const cue = $derived(cues.all.find(({ id }) => id === cueId) ?? cues.all.at(0));

  const seek = (toS: number): unknown => show.act((worker) => worker.seekTimeline(1e6 * toS));

  /** To the music, the taps place the beats too. */
  async function tap(): Promise<void> {
    const timeS = isRunning
      ? (await show.ask((worker) => worker.timelineUs())) / 1e6
      : performance.now() / 1000;
    const tempo = tapper.tap(timeS);
    if (tempo) editor.edit(isRunning ? tempo : { bpm: tempo.bpm });
  }

  function place(): void {
    const clip = cue && editor.place(cue, cursorS);
    if (clip && !isRunning) seek(endOf(clip));
  }

  async function exportAsIdn(): Promise<void> {
    const pointsPerS = show.selected?.settings.pointsPerS ?? SCAN_RATE.usual;
    const exported = await show.attempt(() => editor.export(pointsPerS), 'Writing the IDN file');
    if (!exported) return;
    download(`${editor.value.name}.idn`, exported.content);
    tellWarnings('The timeline is saved, with warnings:', exported.warnings);
  }
</script>

<div class="row">
  {@render modes()}
  {#if isRunning}
    <button
      aria-label="Pause the timeline"
      onclick={() => show.act((worker) => worker.pauseTimeline())}
    >
      <Pause /><span class="figures">{clockText(cursorS)}</span>
    </button>
  {:else}
    <button
      class="primary"
      aria-label="Play the timeline"
      onclick={() => show.act((worker) => worker.playTimeline())}
    >
      <Play /><span class="figures">{clockText(cursorS)}</span>
    </button>
  {/if}
  <select
    class="cues"
    aria-label="Cue to place"
    disabled={!cue}
    value={cue?.id ?? ''}
    onchange={({ currentTarget }) => (cueId = currentTarget.value)}
  >
    {#each cues.all as { id, name } (id)}<option value={id}>{name}</option>{:else}<option value="">
        No cue yet
      </option>{/each}
  </select>
  <button disabled={!cue} onclick={place}>Place</button>
  <span class="grow"></span>
  <button onclick={tap}>Tap</button>
  <NumberInput
    label="Tempo"
    unit="BPM"
    width="4.2rem"
    min={TEMPO.min}
    max={TEMPO.max}
    value={editor.value.bpm}
    onchange={(bpm) => editor.edit({ bpm })}
  />
  <label>
    <span class="muted">First beat</span>
    <NumberInput
      label="First beat"
      unit="s"
      width="4.4rem"
      min={0}
      max={LONGEST_S}
      decimals={3}
      value={editor.value.firstBeatS}
      onchange={(firstBeatS) => editor.edit({ firstBeatS })}
    />
  </label>
  <select aria-label="Snapping" bind:value={editor.snapBeats}>
    {#each SNAPS as [value, name] (value)}<option {value}>{name}</option>{/each}
  </select>
  <span>
    <button
      class="quiet"
      aria-label="Undo the edit"
      disabled={editor.history.length === 0}
      onclick={() => editor.undo()}
    >
      <Undo2 />
    </button>
    <button
      class="quiet"
      aria-label="See more time"
      disabled={zoom <= 1}
      onclick={() => (zoom /= 2)}
    >
      <ZoomOut />
    </button>
    <button
      class="quiet"
      aria-label="See less time"
      disabled={zoom >= 512}
      onclick={() => (zoom *= 2)}
    >
      <ZoomIn />
    </button>
  </span>
  <button disabled={editor.value.clips.length === 0} onclick={exportAsIdn}>Export as IDN</button>
</div>
<TimelineTracks
  {show}
  {zoom}
  {cursorS}
  onseek={seek}
  onplace={(atS, track) => cue && editor.place(cue, atS, track)}
/>
{#if editor.selected}
  <ClipFields {editor} clip={editor.selected} />
{:else}
  <p class="muted small hint">
    {editor.value.music ? '' : 'Drop an audio file to set the show to music.'}
    {cue
      ? 'Choose a cue and place it at the cursor, or double-click a track.'
      : `${cues.showsSamples ? 'Keep the samples or add' : 'Add'} some cues under Live, and place them here.`}
  </p>
{/if}

<style>
  .cues {
    width: 9rem;
  }
  .hint {
    align-content: center;
    min-height: var(--control);
  }
</style>
