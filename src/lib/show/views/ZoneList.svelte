<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { counted } from '$lib/text/numbers';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { cornersOf, DIMMING, percentOf, zoneOf, type Polygon, type Zone } from '../output/zones';
  import { FIELD_WIDTH } from '../picture/points';

  interface Props {
    zones: readonly Zone[];
    draft?: Polygon;
    onchange: (zones: Zone[]) => void;
    onremove: (index: number) => void;
  }
  let { zones, draft = $bindable(), onchange, onremove }: Props = $props();

  const EDGE = FIELD_WIDTH / 2;
  const box = (left: number, bottom: number, right: number, top: number): Polygon => [
    [left * EDGE, bottom * EDGE],
    [right * EDGE, bottom * EDGE],
    [right * EDGE, top * EDGE],
    [left * EDGE, top * EDGE],
  ];

  function add(zone: Zone): void {
    onchange([...zones, zone]);
    draft = undefined;
  }
</script>

{#if draft}
  {@const zone = draft}
  <p>Click each corner in the picture. {counted(zone.length, 'corner')} so far.</p>
  <div class="row">
    <button class="primary" disabled={zone.length < 3} onclick={() => add(zone)}>
      Finish the zone
    </button>
    <button onclick={() => (draft = undefined)}>Cancel</button>
  </div>
{:else}
  <p class="muted small">
    No light is sent into a zone, whatever the source and the geometry, unless you set it to dim.
    Mirrors lag and overshoot, so leave a margin.
  </p>
  <div class="row">
    <button onclick={() => (draft = [])}>Draw a zone</button>
    <button onclick={() => add(box(-0.25, -0.25, 0.25, 0.25))}>Add a box</button>
    <button onclick={() => add(box(-1, -1, 1, 0))}>Add the lower half</button>
  </div>
{/if}
{#each zones as whole, z (z)}
  {@const [zone, share] = [cornersOf(whole), percentOf(whole)]}
  {@const dimTo = (percent: number): void => onchange(zones.with(z, zoneOf(zone, percent)))}
  <div class="row zone">
    <details class="grow">
      <summary>Zone {z + 1}, <span class="muted">{counted(zone.length, 'corner')}</span></summary>
      {#each zone as corner, c (c)}
        <div class="row corner">
          {#each ['right', 'up'] as name, axis (name)}
            <NumberInput
              label="Zone {z + 1}, corner {c + 1}, {name}"
              unit="% {name}"
              min={-50}
              max={50}
              decimals={1}
              width="4.4rem"
              value={(100 * corner[axis]) / FIELD_WIDTH}
              onchange={(percent) => {
                const moved = corner.with(axis, (percent * FIELD_WIDTH) / 100) as Polygon[number];
                onchange(zones.with(z, zoneOf(zone.with(c, moved), share)));
              }}
            />
          {/each}
        </div>
      {/each}
    </details>
    <select
      aria-label="What zone {z + 1} does"
      value={share > 0 ? DIMMING.usual : 0}
      onchange={({ currentTarget }) => dimTo(Number(currentTarget.value))}
    >
      <option value={0}>Blanks</option>
      <option value={DIMMING.usual}>Dims to</option>
    </select>
    {#if share > 0}
      <NumberInput
        label="Zone {z + 1} dims to"
        unit="%"
        min={DIMMING.min}
        max={DIMMING.max}
        decimals={0}
        width="3rem"
        value={share}
        onchange={dimTo}
      />
    {/if}
    <button class="quiet" aria-label="Remove zone {z + 1}" onclick={() => onremove(z)}>
      <X />
    </button>
  </div>
{/each}

<style>
  .zone {
    align-items: start;
  }
  summary {
    line-height: var(--control);
  }
  .corner {
    margin-top: var(--space-1);
  }
</style>
