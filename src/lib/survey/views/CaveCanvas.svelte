<!-- The cave, to pan, zoom, turn, pick from and draw on, by pointer or by keyboard. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { on } from 'svelte/events';
  import { clamp } from '$lib/maths/clamp';
  import { grouped } from '$lib/text/numbers';
  import { colourOf } from '$lib/ui/theme.svelte';
  import type { Drawing } from '../drawing/columns';
  import { boundsOf, project, rowAt, shownStations, stationAt } from '../drawing/projection';
  import type { ViewKind } from '../drawing/projection';
  import { drawCave, drawOverlay, finish, TOKENS } from './draw-cave';
  import type { Camera, Colours, Marks } from './draw-cave';
  import { drawGrid, drawWet, squareM } from './draw-sketch';
  import { Picture, sheetOn, type Subject } from './picture';
  import { Pointers } from './pointers';
  import type { Sketching, Trace } from './sketching.svelte';

  interface Props {
    drawing: Drawing;
    ink?: Subject['ink'];
    kind: ViewKind;
    label: string;
    layers: Record<'splays' | 'labels' | 'walls' | 'grid', boolean>;
    /** A colour for each row. */
    shades?: Uint8Array;
    marks: Marks;
    /** The ids of the trips that are not shown. */
    hidden: string[];
    sketching?: Sketching;
    /** How much of its foot lies under other things. */
    footPx: number;
    ontap: (station: number | undefined, row: number | undefined) => void;
  }
  const {
    drawing,
    ink,
    kind,
    label,
    layers,
    shades,
    marks,
    hidden,
    sketching,
    footPx,
    ontap,
  }: Props = $props();

  /** A cave with more rows is drawn roughly while it is turned. */
  const LIGHT_ROWS = 2000;
  const REST_MS = 150;
  const PICK_PX = 12;
  const STATION_PX = { finger: 28, other: 10 };
  /** What the buttons around the map leave free of it. */
  const EDGES_PX = [130, 190];

  let canvas: HTMLCanvasElement;
  let [width, height] = $state([0, 0]);
  let turn = $state.raw({ bearingDeg: 30, tiltDeg: 30 });
  /** Until the user moves it or draws, the camera takes in the whole cave as it grows. */
  let moved = $state.raw<Camera>();
  let isTurning = $state(false);
  let resting: ReturnType<typeof setTimeout>;
  let trace: Trace | undefined;
  let frame: number | undefined;
  const picture = new Picture();

  const view = $derived({ kind, ...turn });
  const colours = $derived(
    Object.fromEntries(TOKENS.map((each) => [each, colourOf(each)])) as Colours,
  );
  const lines = $derived(project(drawing.lines, view));
  const stations = $derived(project(drawing.stations, view));
  const isSketched = $derived(kind !== '3d' && Boolean(sketching?.isOn || ink?.pens.length));
  const scene = $derived({
    drawing,
    lines,
    stations,
    isShown: shownStations(drawing),
    walls: layers.walls ? project(drawing.walls, view) : undefined,
    kind,
    shades,
    withSplays: layers.splays,
    withLabels: layers.labels,
    isSketched,
  });
  const fitted = $derived.by(() => {
    const corners = ink?.pens.length ? Float64Array.from(Object.values(ink.bounds)) : undefined;
    const { left, top, right, bottom } = boundsOf(lines, drawing.kinds, layers.splays, corners);
    const pxPerM = Math.min(
      Math.max(width - EDGES_PX[0], width / 2) / (right - left + 1),
      Math.max(height - EDGES_PX[1], 0.6 * height) / (bottom - top + 1),
    );
    return { x: (left + right) / 2, y: (top + bottom) / 2, pxPerM: Math.max(pxPerM, 1e-6) };
  });
  const camera = $derived(moved ?? fitted);

  export function fit(): void {
    moved = undefined;
  }

  function pan(xPx: number, yPx: number): void {
    const { x, y, pxPerM } = camera;
    moved = { x: x - xPx / pxPerM, y: y - yPx / pxPerM, pxPerM };
  }

  function drag(xPx: number, yPx: number, isShifted: boolean): void {
    if (kind !== '3d' || isShifted) return pan(xPx, yPx);
    turn = { bearingDeg: turn.bearingDeg + xPx / 2, tiltDeg: clamp(turn.tiltDeg + yPx / 2, 0, 90) };
    isTurning = true;
    clearTimeout(resting);
    resting = setTimeout(() => (isTurning = false), REST_MS);
  }

  /** The point under the pointer stays where it is. */
  export function zoom(factor: number, xPx = width / 2, yPx = height / 2): void {
    const [x, y] = metresAt(xPx, yPx);
    const pxPerM = clamp(camera.pxPerM * factor, Math.min(1, fitted.pxPerM / 10), 2000);
    moved = { x: x - (xPx - width / 2) / pxPerM, y: y - (yPx - height / 2) / pxPerM, pxPerM };
  }

  function metresAt(xPx: number, yPx: number): number[] {
    return [
      camera.x + (xPx - width / 2) / camera.pxPerM,
      camera.y + (yPx - height / 2) / camera.pxPerM,
    ];
  }

  /** Brings a point to the middle if it is further out than `share` of the way to the edge. */
  function keepInView(x: number, y: number, share: number): void {
    if (!moved || trace || Number.isNaN(x + y)) return;
    const out = Math.max(Math.abs(x - moved.x) / width, Math.abs(y - moved.y) / height);
    if (2 * out * moved.pxPerM > share) moved = { ...moved, x, y };
  }

  function tap(point: number[], isFinger: boolean): void {
    const reachM = STATION_PX[isFinger ? 'finger' : 'other'] / camera.pxPerM;
    const row = rowAt(lines, drawing.kinds, point, PICK_PX / camera.pxPerM, layers.splays);
    ontap(stationAt(stations, scene.isShown, point, reachM), row);
  }

  const pointers = new Pointers({
    draws({ pointerType, button, shiftKey }) {
      if (!sketching || kind === '3d') return false;
      if (pointerType === 'pen') return (sketching.hasStylus = true);
      if (pointerType !== 'touch') return sketching.isOn && button === 0 && !shiftKey;
      return sketching.isOn && (!sketching.hasStylus || sketching.sectionAt !== undefined);
    },
    drawTo(xPx, yPx, isErasing) {
      if (kind === '3d') return;
      const point = metresAt(xPx, yPx);
      if (!trace) {
        const station = drawing.names[stationAt(stations, scene.isShown, point, Infinity) ?? 0];
        trace = { view: kind, hidden, points: [], pxPerM: camera.pxPerM, isErasing, station };
        moved = camera;
      }
      trace.points.push(...point);
      redraw();
    },
    endStroke(isKept, isTap) {
      // With the tools put away, a stylus taps like a finger, and fetches them when it draws.
      if (trace && isKept && isTap && !sketching?.isOn) tap(trace.points, false);
      else if (trace && isKept && sketching) {
        sketching.isOn = true;
        sketching.finish(trace);
      }
      trace = undefined;
      redraw();
    },
    beginMove() {
      const before = moved;
      return () => (moved = before);
    },
    drag,
    pinch(factor, [x, y], [dx, dy]) {
      pan(dx, dy);
      zoom(factor, x, y);
    },
    tap: ([x, y], isFinger) => tap(metresAt(x, y), isFinger),
  });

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
    if (step) drag(30 * step[0], 30 * step[1], event.shiftKey);
    else if (factor) zoom(factor);
    else if (event.key === '0') fit();
    else return;
    event.preventDefault();
  }

  function redraw(): void {
    frame ??= requestAnimationFrame(draw);
  }

  function draw(): void {
    frame = undefined;
    const subject = { scene, ink, camera, colours, width, height };
    const sheet = width > 0 && height > 0 ? sheetOn(canvas, subject) : undefined;
    if (!sheet) return;
    const hasGrid = layers.grid && kind !== '3d';
    if (hasGrid) drawGrid(sheet);
    if (isTurning && drawing.kinds.length > LIGHT_ROWS) finish(drawCave(sheet, scene, true));
    else {
      picture.advance(subject);
      picture.drawOn(sheet, scene);
      if (!picture.isOf(subject)) redraw();
    }
    sketching?.dry(picture.shown?.ink?.changes ?? 0);
    const wet = [
      ...(sketching?.wet ?? []).map(({ gesture }) => gesture),
      trace && sketching?.gestureOf(trace),
    ];
    for (const gesture of wet) if (gesture?.view === kind) drawWet(sheet, gesture);
    const squares = hasGrid ? `, squares of ${grouped(squareM(camera.pxPerM))} m` : '';
    drawOverlay(sheet, scene, view, marks, footPx, squares);
  }

  $effect(() => {
    void [
      scene,
      ink,
      camera,
      colours,
      width,
      height,
      layers.grid,
      marks,
      footPx,
      isTurning,
      sketching?.wet,
    ];
    redraw();
  });
  $effect(() => () => cancelAnimationFrame(frame ?? 0));
  // A quick stroke would else be an unseen fling, and the tap that stops a fling presses no button.
  $effect(() =>
    on(canvas, 'touchmove', (event) => event.cancelable && event.preventDefault(), {
      passive: false,
    }),
  );

  $effect(() => {
    void kind;
    fit();
  });

  // A row that is picked in the book is brought into view, and so is each new station.
  const onlyRow = $derived(marks.rows.length === 1 ? marks.rows[0] : undefined);
  $effect(() => {
    const at = 4 * (onlyRow ?? NaN);
    untrack(
      () =>
        drawing.kinds[at / 4] &&
        keepInView((lines[at] + lines[at + 2]) / 2, (lines[at + 1] + lines[at + 3]) / 2, 1),
    );
  });
  const followed = $derived(marks.pinned.at(-1) ?? NaN);
  const current = $derived(
    marks.current !== undefined && marks.current < drawing.names.length ? marks.current : NaN,
  );
  const follow = (station: number, share: number): void =>
    untrack(() => keepInView(stations[2 * station], stations[2 * station + 1], share));
  $effect(() => follow(followed, 1));
  $effect(() => follow(current, 0.85));
</script>

<div bind:clientWidth={width} bind:clientHeight={height}>
  <!-- A touch ends in no click, which would land on the menu that the touch has just opened. -->
  <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role -->
  <canvas
    role="img"
    tabindex="0"
    aria-label={label}
    aria-keyshortcuts="ArrowLeft ArrowRight ArrowUp ArrowDown + - 0"
    class:drawing={sketching?.isOn && kind !== '3d'}
    bind:this={canvas}
    onpointerdown={pointers.down}
    onpointermove={pointers.move}
    onpointerup={pointers.up}
    onpointercancel={pointers.up}
    ontouchend={(event) => event.cancelable && event.preventDefault()}
    oncontextmenu={(event) => sketching && event.preventDefault()}
    {onwheel}
    {onkeydown}
  ></canvas>
</div>

<style>
  div,
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  /* Its colours are the theme's own, so the night theme need not redden it. */
  div canvas[role='img'] {
    cursor: grab;
    filter: none;
    touch-action: none;
    user-select: none;
    outline-offset: -2px;
  }
  div canvas[role='img'].drawing {
    cursor: crosshair;
  }
</style>
