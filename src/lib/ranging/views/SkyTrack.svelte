<!-- The sky from above, as on a map: north up, east right, the zenith in the middle. -->
<script lang="ts">
  import { RAD_PER_DEG } from '$lib/maths/constants';
  const { angles }: { angles: readonly [azimuthDeg: number, elevationDeg: number][] } = $props();

  function placeOf(azimuthDeg: number, elevationDeg: number): [x: number, y: number] {
    const azimuth = azimuthDeg * RAD_PER_DEG;
    return [(90 - elevationDeg) * Math.sin(azimuth), (elevationDeg - 90) * Math.cos(azimuth)];
  }

  const places = $derived(angles.map((angle) => placeOf(...angle)));
  const highestDeg = $derived(Math.round(Math.max(...angles.map(([, elevation]) => elevation))));
</script>

<figure class="stack">
  <figcaption class="muted small">
    {places.length > 0
      ? `Sky track, from the ring; highest at ${highestDeg}°`
      : 'Sky track: this pass has no pointing angles.'}
  </figcaption>
  <svg viewBox="-108 -108 216 216" role="img" aria-label="Sky track">
    {#each [30, 60, 90] as r (r)}
      <circle class="grid" {r} />
      {#if r < 90}<text x="9" y={7 - r}>{90 - r}°</text>{/if}
    {/each}
    <path class="grid" d="M-90 0H90M0 -90V90" />
    {#each ['N', 'E', 'S', 'W'] as name, i (name)}
      {@const [x, y] = placeOf(i * 90, -10)}
      <text {x} {y}>{name}</text>
    {/each}
    {#each places as [cx, cy], i (i)}<circle
        class={i === 0 ? 'start' : 'point'}
        {cx}
        {cy}
        r={i === 0 ? 4 : 1.6}
      />{/each}
  </svg>
</figure>

<style>
  svg {
    height: 14rem;
  }
  .grid {
    fill: none;
    stroke: var(--line);
  }
  text {
    fill: var(--muted);
    font-size: 10px;
    text-anchor: middle;
    dominant-baseline: middle;
  }
  .point {
    fill: var(--series-1);
  }
  .start {
    fill: none;
    stroke: var(--series-1);
  }
</style>
