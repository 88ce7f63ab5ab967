<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { counted } from '$lib/text/numbers';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import type { Zone } from '../output/zones';
  import { FIELD_WIDTH } from '../picture/points';

  interface Props {
    zones: readonly Zone[];
    draft?: Zone;
    onchange: (zones: Zone[]) => void;
    onremove: (index: number) => void;
  }
  let { zones, draft = $bindable(), onchange, onremove }: Props = $props();

  const EDGE = FIELD_WIDTH / 2;
  const box = (left: number, bottom: number, right: number, top: number): Zone => [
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
    No light is sent into a zone, whatever the source and the geometry. Mirrors lag and overshoot,
    so leave a margin.
  </p>
  <div class="row">
    <button onclick={() => (draft = [])}>Draw a zone</button>
    <button onclick={() => add(box(-0.25, -0.25, 0.25, 0.25))}>Add a box</button>
    <button onclick={() => add(box(-1, -1, 1, 0))}>Add the lower half</button>
  </div>
{/if}
{#each zones as zone, z (z)}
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
                const moved = corner.with(axis, (percent * FIELD_WIDTH) / 100) as Zone[number];
                onchange(zones.with(z, zone.with(c, moved)));
              }}
            />
          {/each}
        </div>
      {/each}
    </details>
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
