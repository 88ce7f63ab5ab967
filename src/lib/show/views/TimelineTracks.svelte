<!-- Drag a clip to move it, its ends to trim it, and its upper corners to fade it. Alt lifts the snapping. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import { clamp } from '$lib/maths/clamp';
  import {
    dragged,
    durationOf,
    endOf,
    timeOfGrip,
    type Clip,
    type Grip,
  } from '../timeline/timeline';
  import { clockText } from './clock-text';
  import type { ShowClient } from './show-client.svelte';
  import Waveform from './Waveform.svelte';

  interface Props {
    show: ShowClient;
    /** At 1, all of it is on screen. */
    zoom: number;
    cursorS: number;
    onseek: (toS: number) => void;
    onplace: (atS: number, track: number) => void;
  }
  const { show, zoom, cursorS, onseek, onplace }: Props = $props();

  const NAMES_PX = 120;
  const TRACK_PX = 34;
  const DRAG_PX = 4;
  const { timeline: editor, cues } = $derived(show);
  const { music, clips, bpm } = $derived(editor.value);
  const count = $derived(
    Math.max(
      editor.value.tracks,
      ...show.outputs.map(({ settings }) => settings.track),
      ...clips.map(({ track }) => track),
    ),
  );
  let scroller: HTMLElement;
  let outerPx = $state(0);
  let scrollPx = $state(0);
  const widthPx = $derived(Math.max(outerPx - NAMES_PX, 1));
  const spanS = $derived(Math.ceil((durationOf(editor.value) * 1.05 + 4) / 15) * 15);
  const pxPerS = $derived((zoom * widthPx) / spanS);

  let drag = $state.raw<{ before: Clip; grip: Grip; x: number; y: number; now?: Clip }>();
  const shown = $derived(
    clips
      .map((clip) => (clip.id === drag?.now?.id ? drag.now : clip))
      .sort((a, b) => a.startS - b.startS),
  );

  $effect(() => {
    const cursorPx = cursorS * untrack(() => pxPerS);
    void zoom;
    const isInView = cursorPx >= scroller.scrollLeft && cursorPx <= scroller.scrollLeft + widthPx;
    if (!isInView && !untrack(() => drag)) scroller.scrollLeft = cursorPx - widthPx / 10;
  });

  const timeAt = ({ clientX }: MouseEvent): number =>
    Math.max(
      (clientX - scroller.getBoundingClientRect().left - NAMES_PX + scroller.scrollLeft) / pxPerS,
      0,
    );
  const laserNames = (track: number): string =>
    show.connected
      .filter(({ settings }) => settings.track === track)
      .map(({ projector }) => projector?.name)
      .join(', ');

  function scrub(event: PointerEvent & { currentTarget: Element }): void {
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    if (event.currentTarget.hasPointerCapture(event.pointerId)) onseek(timeAt(event));
  }

  function take(event: PointerEvent & { currentTarget: Element }, before: Clip): void {
    const grip = ((event.target as HTMLElement).dataset.grip ?? 'body') as Grip;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag = { before, grip, x: event.clientX, y: event.clientY };
  }

  function move({ clientX, clientY, altKey }: PointerEvent): void {
    if (!drag || (!drag.now && Math.hypot(clientX - drag.x, clientY - drag.y) < DRAG_PX)) return;
    const { before, grip, x, y } = drag;
    const toS = timeOfGrip(before, grip) + (clientX - x) / pxPerS;
    const track = clamp(
      before.track + (grip === 'body' ? Math.round((clientY - y) / TRACK_PX) : 0),
      1,
      count,
    );
    drag = {
      ...drag,
      now: { ...dragged(before, grip, altKey ? toS : editor.snapped(toS)), track },
    };
  }

  function letGo(): void {
    if (drag?.now) editor.put(drag.now);
    drag = undefined;
  }

  const stepOf = ({ key }: KeyboardEvent): number =>
    (({ ArrowLeft: -1, ArrowRight: 1 })[key] ?? 0) * ((editor.snapBeats * 60) / bpm || 0.01);

  function onClipKey(event: KeyboardEvent, clip: Clip): void {
    const [stepS, grip] = [stepOf(event), event.shiftKey ? 'end' : 'body'] as const;
    const tracks = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (stepS) editor.put(dragged(clip, grip, editor.snapped(timeOfGrip(clip, grip) + stepS)));
    else if (tracks) editor.put({ ...clip, track: clamp(clip.track + tracks, 1, count) });
    else if (event.key === 'Delete' || event.key === 'Backspace') editor.remove(clip);
    else if (event.key === 'z' && (event.ctrlKey || event.metaKey)) editor.undo();
    else return;
    event.preventDefault();
  }

  function onCursorKey(event: KeyboardEvent): void {
    if (event.key !== 'Home' && !stepOf(event)) return;
    event.preventDefault();
    onseek(event.key === 'Home' ? 0 : editor.snapped(cursorS + stepOf(event)));
  }
</script>

<div
  class="scroller"
  bind:this={scroller}
  bind:clientWidth={outerPx}
  onscroll={() => (scrollPx = scroller.scrollLeft)}
>
  <div
    class="sheet"
    style:width="{NAMES_PX + zoom * widthPx}px"
    style:--names="{NAMES_PX}px"
    style:--track="{TRACK_PX}px"
  >
    <div class="line ruler">
      <div class="name small">
        <span class="grow" title={music?.name}>{music?.name ?? 'No music'}</span>
        {#if music && !show.isUnderWay}
          <button
            class="quiet"
            aria-label="Remove the music"
            onclick={() => show.attempt(() => editor.setMusic())}
          >
            <X />
          </button>
        {/if}
      </div>
      <div
        class="wave"
        role="slider"
        tabindex="0"
        aria-label="Timeline cursor"
        aria-valuemin={0}
        aria-valuemax={spanS}
        aria-valuenow={cursorS}
        aria-valuetext={clockText(cursorS)}
        onpointerdown={scrub}
        onpointermove={scrub}
        onkeydown={onCursorKey}
      >
        <Waveform
          peaks={editor.peaks}
          tempo={editor.value}
          fromS={scrollPx / pxPerS}
          {pxPerS}
          {widthPx}
        />
      </div>
    </div>
    {#each { length: count }, i}
      <div class="line track">
        <button
          class="name small"
          aria-pressed={editor.track === i + 1}
          title={laserNames(i + 1)}
          onclick={() => (editor.track = i + 1)}
        >
          <span class="grow">{i + 1} {laserNames(i + 1) || 'No projector'}</span>
        </button>
        <div
          class="grow"
          role="presentation"
          onclick={() => ([editor.track, editor.selectedId] = [i + 1, ''])}
          ondblclick={(event) => onplace(timeAt(event), i + 1)}
        ></div>
      </div>
    {/each}
    {#each shown as clip (clip.id)}
      {@const cue = cues.all.find(({ id }) => id === clip.cueId)}
      {@const name = !cue
        ? 'Missing cue'
        : cues.facts.get(cue.id)?.problem
          ? `Unreadable: ${cue.name}`
          : cue.name}
      {@const [fadeIn, fadeOut] = [clip.fadeInS, clip.fadeOutS].map(
        (each) => (100 * each) / clip.lengthS,
      )}
      <button
        class="clip small"
        class:broken={name !== cue?.name}
        aria-label="{name}, track {clip.track}, {clockText(clip.startS)} to {clockText(
          endOf(clip),
        )}"
        aria-pressed={clip.id === editor.selectedId}
        style:left="{NAMES_PX + clip.startS * pxPerS}px"
        style:width="{clip.lengthS * pxPerS}px"
        style:--row={clip.track - 1}
        onfocus={() => (editor.selectedId = clip.id)}
        onpointerdown={(event) => take(event, clip)}
        onpointermove={move}
        onpointerup={letGo}
        onpointercancel={() => (drag = undefined)}
        onkeydown={(event) => onClipKey(event, clip)}
      >
        <span
          class="level"
          style:clip-path="polygon(0 100%, {fadeIn}% 0, {100 - fadeOut}% 0, 100% 100%)"
        ></span>
        <span class="label">{name}</span>
        <span data-grip="start"></span>
        <span data-grip="end"></span>
        <span data-grip="fadeIn" style:left="{fadeIn}%"></span>
        <span data-grip="fadeOut" style:right="{fadeOut}%"></span>
      </button>
    {/each}
    <div class="cursor" style:left="{NAMES_PX + Math.min(cursorS, spanS) * pxPerS - 1}px"></div>
  </div>
</div>

<style>
  .scroller {
    flex: 1 1 auto;
    min-height: 5rem;
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--sunken);
    user-select: none;
  }
  .sheet {
    position: relative;
  }
  .line {
    display: flex;
    border-bottom: 1px solid var(--line);
  }
  .ruler {
    height: 45px;
  }
  .track {
    height: var(--track);
  }
  .name {
    position: sticky;
    left: 0;
    z-index: 2;
    display: flex;
    flex: none;
    align-items: center;
    width: var(--names);
    min-height: 0;
    padding: 0 var(--space-2);
    border: 0;
    border-right: 1px solid var(--line);
    border-radius: 0;
    text-align: left;
    outline-offset: -2px;
  }
  .name:not([aria-pressed='true']) {
    background: var(--surface);
  }
  .name span,
  .label {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .wave {
    position: sticky;
    left: var(--names);
    outline-offset: -2px;
    cursor: col-resize;
    touch-action: none;
  }
  .clip {
    position: absolute;
    top: calc(47px + var(--row) * var(--track));
    justify-content: start;
    min-width: 3px;
    max-width: none;
    height: calc(var(--track) - 5px);
    min-height: 0;
    padding: 0;
    overflow: clip;
    cursor: grab;
    touch-action: none;
  }
  .broken {
    border: 1px dashed var(--error);
  }
  .level {
    position: absolute;
    inset: 0;
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }
  .label {
    padding: 0 var(--space-3);
  }
  [data-grip] {
    position: absolute;
    width: min(0.5rem, 25%);
    cursor: ew-resize;
  }
  [data-grip='start'] {
    inset: 0 auto 0 0;
  }
  [data-grip='end'] {
    inset: 0 0 0 auto;
  }
  [data-grip^='fade'] {
    top: 0;
    height: 0.5rem;
    border-radius: 0 0 2px 2px;
    background: var(--line-strong);
    cursor: pointer;
  }
  .cursor {
    position: absolute;
    inset-block: 0;
    z-index: 1;
    width: 1px;
    background: var(--text);
    pointer-events: none;
  }
</style>
