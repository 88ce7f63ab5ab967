<script lang="ts">
  import { PATH_SIDE, type ScanPath } from '../forward/path';

  const { path }: { path: ScanPath } = $props();

  const MARGIN = 24;
  const percent = (value: number): string => `${Number(value.toFixed(4))} %`;
</script>

<figure>
  <svg
    role="img"
    aria-label="The scanned path"
    viewBox="{-MARGIN} {-MARGIN} {PATH_SIDE + 2 * MARGIN} {PATH_SIDE + 2 * MARGIN}"
  >
    <path
      class="grid"
      d="M0 0H{PATH_SIDE}V{PATH_SIDE}H0ZM0 {PATH_SIDE / 2}H{PATH_SIDE}M{PATH_SIDE /
        2} 0V{PATH_SIDE}"
    />
    <!-- A path that stands still is one dot, which must be seen. -->
    <path class="scan" class:dot={path.d.lastIndexOf('L') === path.d.indexOf('L')} d={path.d} />
  </svg>
  <figcaption class="muted small">
    {#if path.span === 200}The whole field{:else}
      {percent(path.span / 2)} of the field, around {path.centre.map(percent).join(', ')}
    {/if}
  </figcaption>
</figure>

<style>
  figure {
    text-align: center;
  }
  svg {
    width: 100%;
    max-width: 22rem;
  }
  path {
    fill: none;
    vector-effect: non-scaling-stroke;
  }
  .grid {
    stroke: var(--line);
  }
  .scan {
    stroke: var(--series-1);
    stroke-width: 1.5;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .dot {
    stroke-width: 8;
  }
</style>
