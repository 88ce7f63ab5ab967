<!-- One recording: picture, DMX and sound at one moment, and the tracks to pick that moment from. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import { untrack, type Snippet } from 'svelte';
  import type { Place } from '$lib/inspection/finding';
  import type { Ask } from '$lib/inspection/view';
  import { fixed } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Outline, TimelineQueries } from '../inspect/recording-queries';
  import BeamCanvas from './BeamCanvas.svelte';
  import DmxLevels from './DmxLevels.svelte';
  import type { Look } from './draw-beam';
  import MessageList from './MessageList.svelte';
  import ScannerCheck from './ScannerCheck.svelte';
  import { Speaker } from './speaker';

  interface Props {
    ask: Ask<TimelineQueries>;
    recording: number;
    outline: Outline;
    isCapture: boolean;
    reveal: (place: Place) => void;
    /** More for the side panel. */
    children: Snippet;
  }
  const { ask, recording, outline, isCapture, reveal, children }: Props = $props();

  const SPANS = 300;
  const FRAME_MS = 30;
  const SERIES = { laser: 1, dmx: 2, audio: 3 };
  const { durationUs, beams, tracks, messages } = $derived(outline);

  let timeUs = $state(untrack(() => outline.firstPictureUs));
  let beam = $state(0);
  let selected = $state(0);
  let isPlaying = $state(false);
  let isAudible = $state(true);
  const look = $state<Look>({ showPoints: false, showTravel: false });
  const moment = answerTo(() => ask.moment(recording, beam, timeUs));
  const activity = answerTo(() => ask.activity(recording, SPANS));
  const hasSound = $derived(tracks.some(({ kind }) => kind === 'audio'));
  const seconds = (us: number): string => `${fixed(us / 1e6, 3)} s`;

  $effect(() => {
    if (!isPlaying) return;
    const startUs =
      untrack(() => (timeUs < durationUs - 1000 ? timeUs : 0)) - performance.now() * 1000;
    const nowUs = (): number => startUs + performance.now() * 1000;
    const sound = (fromUs: number, count: number): ReturnType<typeof ask.sound> =>
      ask.sound(recording, fromUs, count);
    const speaker = hasSound && isAudible ? new Speaker({ timeUs: nowUs, sound }) : undefined;
    const timer = setInterval(() => {
      timeUs = Math.min(nowUs(), durationUs - 1);
      isPlaying = nowUs() < durationUs;
    }, FRAME_MS);
    return () => (clearInterval(timer), speaker?.stop());
  });

  async function goTo(wantedUs: number): Promise<void> {
    [timeUs, isPlaying] = [wantedUs, false];
    selected = await ask.messageAt(recording, wantedUs);
  }

  async function select(index: number): Promise<void> {
    [selected, isPlaying] = [index, false];
    timeUs = await ask.timeOf(recording, index);
  }

  const barsOf = (strengths: Float32Array = new Float32Array()): string =>
    Array.from(strengths, (strength, i) => (strength ? `M${i + 0.5} 1v${-strength}` : '')).join('');
</script>

{#if tracks.length > 0}
  <div class="with-side">
    <Panel flush>
      {#if beams.length > 0}<BeamCanvas
          label="The picture at {seconds(timeUs)}"
          points={moment.value?.points}
          {look}
        />{/if}
      <div class="timeline">
        <button
          aria-label={isPlaying ? 'Pause' : 'Play'}
          onclick={() => (isPlaying ? goTo(timeUs) : (isPlaying = true))}
        >
          {#if isPlaying}<Pause />{:else}<Play />{/if}
          <span class="figures">{seconds(timeUs)}</span>
        </button>
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={seconds(timeUs)}
          max={Math.ceil(durationUs / 1000)}
          value={timeUs / 1000}
          oninput={({ currentTarget }) => goTo(currentTarget.valueAsNumber * 1000)}
        />
        {#each tracks as { kind, name, about }, i (i)}
          <span class="small name" title={about}>{name}</span>
          <svg
            role="img"
            aria-label="{name}: {about}"
            viewBox="0 0 {SPANS} 1"
            preserveAspectRatio="none"
          >
            <path d={barsOf(activity.value?.[i])} style:stroke="var(--series-{SERIES[kind]})" />
            <path class="cursor" d="M{(SPANS * timeUs) / (durationUs || 1)} 0v1" />
          </svg>
        {/each}
      </div>
    </Panel>
    <div class="stack">
      <Panel title="View">
        {#if beams.length > 1}
          <select aria-label="Laser track" bind:value={beam}>
            {#each beams as name, i (i)}<option value={i}>{name}</option>{/each}
          </select>
        {/if}
        {#if beams.length > 0}
          <p class="figures">{moment.value?.about}</p>
          <label><input type="checkbox" bind:checked={look.showPoints} />Show points</label>
          <label><input type="checkbox" bind:checked={look.showTravel} />Show blanked travel</label>
        {/if}
        {#if hasSound}<label>
            <input type="checkbox" bind:checked={isAudible} />Play the sound
          </label>{/if}
        {@render children()}
      </Panel>
      <Panel title="Tracks">
        {#each tracks as { name, about }, i (i)}<p>
            {name} <span class="muted small">{about}</span>
          </p>{/each}
        {#each tracks.filter(({ kind }) => kind === 'dmx') as { name }, i (i)}
          {#if moment.value}<DmxLevels label={name} levels={moment.value.levels[i]} />{/if}
        {/each}
      </Panel>
    </div>
  </div>
{/if}
{#if beams.length > 0}
  <ScannerCheck
    check={(scanner) => ask.scannerCheck(recording, beam, scanner)}
    nameOf={(at) => `at ${seconds(at)}`}
    ongo={goTo}
  />
{/if}
{#if messages > 0}
  <MessageList
    {ask}
    {recording}
    count={messages}
    {isCapture}
    {selected}
    onselect={select}
    {reveal}
  />
{/if}

<style>
  .timeline {
    display: grid;
    grid-template-columns: 7.5rem minmax(0, 1fr);
    align-items: center;
    gap: var(--space-1) var(--space-2);
    max-height: 16rem;
    padding: var(--space-2) var(--space-3) var(--space-3);
    overflow-y: auto;
  }
  .name {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  input {
    margin: 0;
  }
  /* Inset by half a slider's thumb, so that the cursor stands under it. */
  .timeline > svg {
    width: calc(100% - 1rem);
    height: 1.4rem;
    margin-inline: 0.5rem;
    background: var(--sunken);
  }
  .cursor {
    stroke: var(--text);
    stroke-width: 2;
    vector-effect: non-scaling-stroke;
  }
</style>
