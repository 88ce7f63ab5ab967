<!-- Points drawn as laser light. Drag to pan or turn; Ctrl and the wheel, or + and −, to zoom. -->
<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import type { Snippet } from 'svelte';
  import { clamp } from '$lib/maths/clamp';
  import { allocatePoints, FULL_SCALE, type Points } from '../picture/points';
  import { drawBeam, FIELD_SHARE, FRONT_VIEW, type Look } from './draw-beam';

  interface Props {
    label: string;
    points?: Points;
    look?: Look;
    /** Dragging turns the picture, and pans only with Shift. */
    turns?: boolean;
    /** SVG over the picture, in the coordinates of the field. */
    overlay?: Snippet;
  }
  const { label, points = allocatePoints(0), look = {}, turns = false, overlay }: Props = $props();

  let canvas: HTMLCanvasElement;
  let sizePx = $state(0);
  let camera = $state.raw(FRONT_VIEW);

  $effect(() => {
    const size = Math.round(sizePx * devicePixelRatio);
    if (canvas.width !== size) canvas.width = canvas.height = size;
    const context = canvas.getContext('2d', { alpha: false });
    if (context) drawBeam(context, points, camera, look);
  });

  function zoomBy(factor: number): void {
    camera = { ...camera, zoom: clamp(camera.zoom * factor, 0.5, 200) };
  }

  function move(rightPx: number, downPx: number, isPan: boolean): void {
    const { zoom, panX, panY, yawRad, pitchRad } = camera;
    const perPx = 2 / (sizePx * FIELD_SHARE * zoom);
    camera =
      isPan || !turns
        ? { ...camera, panX: panX + rightPx * perPx, panY: panY - downPx * perPx }
        : { ...camera, yawRad: yawRad + rightPx / 150, pitchRad: pitchRad + downPx / 150 };
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = {
      ArrowLeft: [-20, 0],
      ArrowRight: [20, 0],
      ArrowUp: [0, -20],
      ArrowDown: [0, 20],
    }[event.key];
    if (step) move(step[0], step[1], event.shiftKey);
    else if (event.key === '+' || event.key === '-') zoomBy(event.key === '+' ? 1.5 : 1 / 1.5);
    else if (event.key === '0') camera = FRONT_VIEW;
    else return;
    event.preventDefault();
  }

  function onwheel(event: WheelEvent): void {
    // The plain wheel scrolls the page, unless the picture has been clicked.
    if (!event.ctrlKey && document.activeElement !== canvas) return;
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / 400));
  }
</script>

<div class="stage">
  <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role -->
  <canvas
    role="img"
    tabindex="0"
    aria-label={label}
    bind:this={canvas}
    bind:clientWidth={sizePx}
    {onkeydown}
    {onwheel}
    style:touch-action={turns || camera.zoom > 1 ? 'none' : 'pan-y'}
    onpointerdown={({ pointerId }) => canvas.setPointerCapture(pointerId)}
    onpointermove={(event) =>
      canvas.hasPointerCapture(event.pointerId) &&
      move(event.movementX, event.movementY, event.shiftKey)}
  ></canvas>
  {#if overlay}
    <svg aria-hidden="true" viewBox="-1 -1 2 2" style:width="{sizePx}px">
      <g
        transform="scale({FIELD_SHARE * camera.zoom} {-FIELD_SHARE *
          camera.zoom}) translate({camera.panX} {camera.panY}) scale({1 / FULL_SCALE})"
      >
        {@render overlay()}
      </g>
    </svg>
  {/if}
  <div class="row tools">
    {#if turns}<span class="muted small">Drag to turn</span>{/if}
    {#if camera !== FRONT_VIEW}<button
        aria-label="Reset the view"
        onclick={() => (camera = FRONT_VIEW)}
      >
        <RotateCcw />
      </button>{/if}
    <button aria-label="Zoom out" onclick={() => zoomBy(1 / 1.5)}><ZoomOut /></button>
    <button aria-label="Zoom in" onclick={() => zoomBy(1.5)}><ZoomIn /></button>
  </div>
</div>

<style>
  .stage {
    position: relative;
    background: var(--stage);
  }
  canvas {
    display: block;
    width: min(100%, var(--beam, max(18rem, 58vh)));
    aspect-ratio: 1;
    margin: auto;
    outline-offset: -2px;
    cursor: grab;
  }
  svg {
    position: absolute;
    inset: 0;
    max-width: 100%;
    margin: auto;
    pointer-events: none;
    touch-action: none;
  }
  .tools {
    position: absolute;
    top: var(--space-2);
    right: var(--space-2);
    gap: var(--space-1);
  }
  button {
    padding: 0 var(--space-2);
  }
  span {
    color: var(--on-stop);
    opacity: 0.7;
  }
</style>
