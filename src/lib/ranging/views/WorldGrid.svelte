<!-- Longitude and latitude as a plain grid, with stations and a ground track. -->
<script lang="ts">
  import type { ListedSite } from '../inspect/companions';

  interface Props {
    label: string;
    sites: readonly ListedSite[];
    /** The pad that stands out. */
    picked?: string;
    track?: readonly [longitudeDeg: number, latitudeDeg: number][];
  }
  const { label, sites, picked, track = [] }: Props = $props();

  const path = $derived(
    track
      .map(([longitude, latitude], i) => {
        if (Number.isNaN(longitude)) return '';
        const isJoined = Math.abs(longitude - track[i - 1]?.[0]) < 180;
        return `${isJoined ? 'L' : 'M'}${longitude.toFixed(1)} ${(-latitude).toFixed(1)}`;
      })
      .join(''),
  );
  const degrees = (value: number, [below, above]: string): string =>
    `${Math.abs(value)}°${value < 0 ? below : value > 0 ? above : ''}`;
</script>

<svg viewBox="-208 -92 390 194" role="img" aria-label={label}>
  <rect x="-180" y="-90" width="360" height="180" />
  {#each [-120, -60, 0, 60, 120] as longitude (longitude)}
    <line x1={longitude} x2={longitude} y1="-90" y2="90" />
    <text x={longitude} y="100" text-anchor="middle">{degrees(longitude, 'WE')}</text>
  {/each}
  {#each [-60, -30, 0, 30, 60] as latitude (latitude)}
    <line x1="-180" x2="180" y1={-latitude} y2={-latitude} />
    <text x="-182" y={2 - latitude} text-anchor="end">{degrees(latitude, 'SN')}</text>
  {/each}
  <path d={path} />
  {#each sites as { pad, name, place } (pad)}
    {#if place}
      <circle
        cx={place.longitudeDeg}
        cy={-place.latitudeDeg}
        r={pad === picked ? 3.5 : 1.8}
        class:picked={pad === picked}
      >
        <title>{pad} {name}</title>
      </circle>
    {/if}
  {/each}
</svg>

<style>
  svg {
    width: 100%;
    max-height: 24rem;
  }
  rect {
    fill: var(--sunken);
  }
  line {
    stroke: var(--line);
    stroke-width: 0.5;
  }
  text {
    fill: var(--muted);
    font-size: 6px;
  }
  path {
    fill: none;
    stroke: var(--series-1);
    stroke-width: 0.45;
  }
  circle {
    fill: var(--series-2);
  }
  .picked {
    stroke: var(--text);
  }
  /* The labels shrink with the map. */
  @media (max-width: 40rem) {
    text {
      font-size: 10px;
    }
  }
</style>
