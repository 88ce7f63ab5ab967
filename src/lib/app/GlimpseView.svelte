<script lang="ts">
  import type { Glimpse } from '$lib/inspection/format';

  const { glimpse }: { glimpse: Glimpse } = $props();
  const HEIGHT_PX = 720;
  const widthPx = $derived(glimpse.beam ? HEIGHT_PX : 3 * HEIGHT_PX);

  function draw(canvas: HTMLCanvasElement): void {
    const pen = canvas.getContext('2d');
    if (!pen) return;
    const { x, y, beam } = glimpse;
    const at = (i: number): [number, number] => [x[i] * widthPx, (1 - y[i]) * HEIGHT_PX];
    pen.clearRect(0, 0, widthPx, HEIGHT_PX);
    pen.fillStyle = getComputedStyle(canvas).color;
    pen.lineWidth = 3;
    for (let i = 0; i < x.length; i++) {
      if (!beam) pen.fillRect(...at(i), 4, 4);
      else if (beam[i] && i > 0) {
        pen.strokeStyle = `#${beam[i].toString(16).padStart(6, '0')}`;
        pen.beginPath();
        pen.moveTo(...at(i - 1));
        pen.lineTo(...at(i));
        pen.stroke();
      }
    }
  }
</script>

<figure>
  <canvas
    class="picture"
    class:beam={glimpse.beam}
    width={widthPx}
    height={HEIGHT_PX}
    {@attach draw}
  ></canvas>
  <figcaption class="muted small">{glimpse.caption} The rest is being read.</figcaption>
</figure>

<style>
  canvas {
    display: block;
    max-width: 100%;
    max-height: 60vh;
    border-radius: var(--radius-large);
    background: var(--surface);
    color: var(--accent);
  }
  .beam {
    background: var(--stage);
  }
</style>
