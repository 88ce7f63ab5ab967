<!-- The cave, to pan, zoom, turn and pick from, by pointer or by keyboard. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { clamp } from '$lib/maths/clamp';
  import { colourOf } from '$lib/ui/theme.svelte';
  import type { Drawing } from '../drawing/drawing';
  import {
    boundsOf,
    project,
    rowAt,
    shownStations,
    stationAt,
    type ViewKind,
  } from '../drawing/projection';
  import { drawCave, drawOverlay, TOKENS } from './draw-cave';
  import type { Camera, Colours, Scene, Sheet } from './draw-cave';

  interface Props {
    drawing: Drawing;
    kind: ViewKind;
    label: string;
    withSplays: boolean;
    withLabels: boolean;
    withWalls: boolean;
    /** A colour for each row. */
    shades?: Uint8Array;
    marked: readonly number[];
    /** The stations that are picked. */
    pinned: readonly number[];
    onpick?: (row: number | undefined) => void;
    onstation: (station: number) => void;
  }
  const {
    drawing,
    kind,
    label,
    withSplays,
    withLabels,
    withWalls,
    shades,
    marked,
    pinned,
    onpick,
    onstation,
  }: Props = $props();

  /** A cave with more rows is moved as a picture, and drawn anew once it rests. */
  const LIGHT_ROWS = 2000;
  const REST_MS = 150;
  const PICK_PX = 12;
  const STATION_PX = 8;

  let canvas: HTMLCanvasElement;
  let [width, height] = $state([0, 0]);
  let turn = $state.raw({ bearingDeg: 30, tiltDeg: 30 });
  /** Until the user moves it, the camera takes in the whole cave as it grows. */
  let moved = $state.raw<Camera>();
  let isMoving = $state(false);
  let resting: ReturnType<typeof setTimeout>;
  let pointers: PointerEvent[] = [];
  let travelPx = 0;
  const picture = document.createElement('canvas');
  let pictured: { scene: Scene; camera: Camera; colours: Colours; size: string } | undefined;

  const view = $derived({ kind, ...turn });
  const colours = $derived(
    Object.fromEntries(TOKENS.map((each) => [each, colourOf(each)])) as Colours,
  );
  const lines = $derived(project(drawing.lines, view));
  const scene = $derived({
    drawing,
    lines,
    stations: project(drawing.stations, view),
    isShown: shownStations(drawing),
    walls: withWalls ? project(drawing.walls, view) : undefined,
    kind,
    shades,
    withSplays,
    withLabels,
  });
  const fitted = $derived.by(() => {
    const { left, top, right, bottom } = boundsOf(lines, drawing.kinds, withSplays);
    const pxPerM = Math.min((width - 90) / (right - left + 1), (height - 80) / (bottom - top + 1));
    return { x: (left + right) / 2, y: (top + bottom) / 2, pxPerM: Math.max(pxPerM, 1e-6) };
  });
  const camera = $derived(moved ?? fitted);

  export function fit(): void {
    moved = undefined;
  }

  function stir(): void {
    isMoving = true;
    clearTimeout(resting);
    resting = setTimeout(() => (isMoving = false), REST_MS);
  }

  function pan(xPx: number, yPx: number): void {
    const { x, y, pxPerM } = camera;
    moved = { x: x - xPx / pxPerM, y: y - yPx / pxPerM, pxPerM };
    stir();
  }

  function spin(xPx: number, yPx: number): void {
    turn = { bearingDeg: turn.bearingDeg + xPx / 2, tiltDeg: clamp(turn.tiltDeg + yPx / 2, 0, 90) };
    stir();
  }

  /** The point under the pointer stays where it is. */
  export function zoom(factor: number, xPx = width / 2, yPx = height / 2): void {
    const [x, y] = metresAt(xPx, yPx);
    const pxPerM = clamp(camera.pxPerM * factor, fitted.pxPerM / 10, 2000);
    moved = { x: x - (xPx - width / 2) / pxPerM, y: y - (yPx - height / 2) / pxPerM, pxPerM };
    stir();
  }

  function metresAt(xPx: number, yPx: number): number[] {
    return [
      camera.x + (xPx - width / 2) / camera.pxPerM,
      camera.y + (yPx - height / 2) / camera.pxPerM,
    ];
  }

  function onpointerdown(event: PointerEvent): void {
    canvas.setPointerCapture(event.pointerId);
    if (pointers.push(event) === 1) travelPx = 0;
  }

  function onpointermove(event: PointerEvent): void {
    const at = pointers.findIndex(({ pointerId }) => pointerId === event.pointerId);
    if (at < 0) return;
    const [before, other] = [pointers[at], pointers[1 - at]];
    const [x, y] = [event.clientX - before.clientX, event.clientY - before.clientY];
    pointers[at] = event;
    travelPx += Math.hypot(x, y);
    if (other) {
      const gap = (from: PointerEvent): number =>
        Math.hypot(from.clientX - other.clientX, from.clientY - other.clientY) || 1;
      zoom(gap(event) / gap(before));
      pan(x / 2, y / 2);
    } else if (travelPx > 3) (kind === '3d' && !event.shiftKey ? spin : pan)(x, y);
  }

  function onpointerup(event: PointerEvent): void {
    pointers = pointers.filter(({ pointerId }) => pointerId !== event.pointerId);
    if (travelPx > 3 || event.type !== 'pointerup') return;
    const point = metresAt(event.offsetX, event.offsetY);
    const station = stationAt(scene.stations, scene.isShown, point, STATION_PX / camera.pxPerM);
    if (station !== undefined) onstation(station);
    onpick?.(rowAt(lines, drawing.kinds, point, PICK_PX / camera.pxPerM, withSplays));
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -100, 100) / 400), event.offsetX, event.offsetY);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[
      event.key
    ];
    const factor = { '+': 1.5, '=': 1.5, '-': 1 / 1.5 }[event.key];
    if (step) (kind === '3d' && !event.shiftKey ? spin : pan)(30 * step[0], 30 * step[1]);
    else if (factor) zoom(factor);
    else if (event.key === '0') fit();
    else return;
    event.preventDefault();
  }

  function sheetOn(target: HTMLCanvasElement): Sheet | undefined {
    const [columns, rows] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (target.width !== columns || target.height !== rows)
      Object.assign(target, { width: columns, height: rows });
    const pen = target.getContext('2d');
    pen?.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen?.clearRect(0, 0, width, height);
    return pen ? { pen, width, height, camera, colours } : undefined;
  }

  $effect(() => {
    void kind;
    fit();
  });

  // A row that is picked in the book is brought into view.
  const onlyMarked = $derived(marked.length === 1 ? marked[0] : undefined);
  $effect(() => {
    const row = onlyMarked;
    untrack(() => {
      if (row === undefined || !moved || !drawing.kinds[row]) return;
      const [x, y] = [0, 1].map((axis) => (lines[4 * row + axis] + lines[4 * row + 2 + axis]) / 2);
      const isOff =
        Math.max(Math.abs(x - moved.x) / width, Math.abs(y - moved.y) / height) * moved.pxPerM >
        0.5;
      if (isOff) moved = { ...moved, x, y };
    });
  });

  $effect(() => {
    const sheet = width > 0 && height > 0 ? sheetOn(canvas) : undefined;
    if (!sheet) return;
    const size = `${width} ${height}`;
    const isHurried = isMoving && drawing.kinds.length > LIGHT_ROWS;
    const isSame =
      pictured?.scene === scene && pictured.colours === colours && pictured.size === size;
    if (isHurried && !isSame) drawCave(sheet, scene, true);
    else {
      if (!pictured || !isSame || (!isHurried && pictured.camera !== camera)) {
        const behind = sheetOn(picture);
        if (behind) drawCave(behind, scene, false);
        pictured = { scene, camera, colours, size };
      }
      const growth = camera.pxPerM / pictured.camera.pxPerM;
      const left = (width * (1 - growth)) / 2 + (pictured.camera.x - camera.x) * camera.pxPerM;
      const top = (height * (1 - growth)) / 2 + (pictured.camera.y - camera.y) * camera.pxPerM;
      sheet.pen.drawImage(picture, left, top, width * growth, height * growth);
    }
    drawOverlay(sheet, scene, view, marked, pinned);
  });
</script>

<div bind:clientWidth={width} bind:clientHeight={height}>
  <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role -->
  <canvas
    role="img"
    tabindex="0"
    aria-label={label}
    title="Drag or use the arrow keys to {kind === '3d'
      ? 'turn, with Shift to pan'
      : 'pan'}. Scroll, or press + and −, to zoom."
    bind:this={canvas}
    {onpointerdown}
    {onpointermove}
    {onpointerup}
    onpointercancel={onpointerup}
    {onwheel}
    {onkeydown}
  ></canvas>
</div>

<style>
  div {
    position: relative;
    height: clamp(18rem, 56vh, 44rem);
  }
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
    cursor: grab;
    touch-action: none;
    outline-offset: -2px;
  }
</style>
