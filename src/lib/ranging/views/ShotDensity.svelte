<!-- Shots as cells that darken with their number, and the outline that is being drawn round some. -->
<script lang="ts">
  import { answerTo } from '$lib/ui/answer.svelte';
  import type { PlotArea } from '$lib/ui/plot-options';
  import { colourOf } from '$lib/ui/theme.svelte';
  import type { Cells } from '../inspect/plots';
  import type { Outline } from '../track/trend';

  interface Props {
    area: PlotArea;
    /** The rejected shots, and then the kept ones of each stream. */
    source(cells: Cells): Promise<Uint32Array[]>;
    withRejected: boolean;
    /** With it, the pointer draws. */
    onoutline?: (outline: Outline) => void;
  }
  const { area, source, withRejected, onoutline }: Props = $props();

  const CELL_PX = 3;
  const CORNER_PX = 8;

  let canvas: HTMLCanvasElement;
  let corners = $state.raw<[number, number][]>([]);
  const drawn = answerTo(async () => {
    const [columns, rows] = [area.widthPx, area.heightPx].map((px) => Math.ceil(px / CELL_PX));
    return { columns, rows, layers: await source({ columns, rows, x: area.x, y: area.y }) };
  });

  $effect(() => {
    const context = canvas.getContext('2d');
    if (!drawn.value || !context) return;
    const { columns, rows, layers } = drawn.value;
    [canvas.width, canvas.height] = [columns, rows];
    const most = layers.flatMap((layer) => layer.reduce((a, b) => Math.max(a, b), 1));
    const fullest = Math.max(...most);
    // A lone shot must show in a sparse pass, and must not hide the track in a dense one.
    const faintest = Math.max(0.1, 0.75 / Math.sqrt(fullest));
    // Painting each cell by itself would take several frames for a kilohertz pass.
    const image = context.createImageData(columns, rows);
    const sheet = new OffscreenCanvas(columns, rows);
    const pen = sheet.getContext('2d');
    layers.forEach((layer, index) => {
      if (!pen || (index === 0 && !withRejected)) return;
      const strength = 255 * (index === 0 ? 0.6 : 1.3) * faintest;
      for (let cell = 0; cell < layer.length; cell++)
        image.data[4 * cell + 3] = layer[cell] && strength * layer[cell] ** 0.7;
      pen.putImageData(image, 0, 0);
      pen.globalCompositeOperation = 'source-in';
      pen.fillStyle = colourOf(index === 0 ? 'muted' : `series-${((index - 1) % 6) + 1}`);
      pen.fillRect(0, 0, columns, rows);
      context.drawImage(sheet, 0, 0);
    });
  });

  function follow({ offsetX, offsetY }: PointerEvent): void {
    const [x, y] = corners.at(-1) ?? [Infinity, 0];
    if (Math.hypot(offsetX - x, offsetY - y) >= CORNER_PX)
      corners = [...corners, [offsetX, offsetY]];
  }

  function finish(): void {
    const { x, y, widthPx, heightPx } = area;
    const outline = corners.map(
      ([left, top]) =>
        [x[0] + ((x[1] - x[0]) * left) / widthPx, y[1] - ((y[1] - y[0]) * top) / heightPx] as const,
    );
    corners = [];
    if (outline.length >= 3) onoutline?.(outline);
  }
</script>

<canvas bind:this={canvas} style:width="{area.widthPx}px" style:height="{area.heightPx}px"></canvas>
{#if onoutline}
  <svg
    role="presentation"
    data-outline
    width={area.widthPx}
    height={area.heightPx}
    onpointerdown={(event) => {
      event.currentTarget.setPointerCapture(event.pointerId);
      follow(event);
    }}
    onpointermove={(event) => corners.length > 0 && follow(event)}
    onpointerup={finish}
    onpointercancel={() => (corners = [])}
  >
    <polygon points={corners.join(' ')} />
  </svg>
{/if}

<style>
  canvas {
    display: block;
    image-rendering: pixelated;
  }
  svg {
    position: absolute;
    inset: 0;
    cursor: crosshair;
    pointer-events: all;
    touch-action: none;
  }
  polygon {
    fill: color-mix(in srgb, var(--accent) 15%, transparent);
    stroke: var(--accent);
    pointer-events: none;
  }
</style>
