<script lang="ts">
  import type { Points } from '../picture/points';
  import { drawBeam, FRONT_VIEW } from './draw-beam';

  const { points }: { points?: Points } = $props();

  /** Larger than it is shown, so that its lines come out fine. */
  const SIZE_PX = 128;

  function draw(canvas: HTMLCanvasElement): void {
    const context = canvas.getContext('2d', { alpha: false });
    if (context && points) drawBeam(context, points, { ...FRONT_VIEW, zoom: 1.1 }, {});
  }
</script>

<canvas aria-hidden="true" width={SIZE_PX} height={SIZE_PX} {@attach draw}></canvas>

<style>
  canvas {
    width: 100%;
    height: 3.2rem;
    object-fit: contain;
    background: var(--stage);
  }
  :global([data-theme='night']) canvas {
    filter: grayscale(1) sepia(1) saturate(20) hue-rotate(-45deg);
  }
</style>
