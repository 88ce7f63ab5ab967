<!-- The zones over the preview, in the field's coordinates. Corners can be dragged, and new ones clicked. -->
<script lang="ts">
  import { clamp } from '$lib/maths/clamp';
  import {
    cornersOf,
    isBlanking,
    percentOf,
    zoneOf,
    type Polygon,
    type Zone,
  } from '../output/zones';
  import { FIELD_WIDTH, FULL_SCALE } from '../picture/points';

  interface Props {
    zones: readonly Zone[];
    /** The corners so far of a zone that is being drawn. */
    draft?: Polygon;
    isEditable: boolean;
    onchange: (zones: Zone[]) => void;
    oncorner: (corner: Polygon[number]) => void;
  }
  const { zones, draft, isEditable, onchange, oncorner }: Props = $props();

  const HANDLE = FIELD_WIDTH / 60;
  let field: SVGGElement;

  function cornerAt({ clientX, clientY }: MouseEvent): Polygon[number] {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      field.getScreenCTM()?.inverse(),
    );
    const inField = (value: number): number =>
      clamp(Math.round(value), -FULL_SCALE - 1, FULL_SCALE + 1);
    return [inField(x), inField(y)];
  }

  function drag(
    event: PointerEvent & { currentTarget: Element },
    zone: number,
    corner: number,
  ): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const corners = cornersOf(zones[zone]).with(corner, cornerAt(event));
    onchange(zones.with(zone, zoneOf(corners, percentOf(zones[zone]))));
  }
</script>

<!-- The keyboard's way to all of this is the list of zones. -->
<g bind:this={field}>
  {#each zones as zone, z (z)}
    <polygon class:dims={!isBlanking(zone)} points={cornersOf(zone).join(' ')} />
    {#each isEditable && !draft ? cornersOf(zone) : [] as [cx, cy], c (c)}
      <circle
        role="presentation"
        {cx}
        {cy}
        r={HANDLE}
        onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onpointermove={(event) => drag(event, z, c)}
      />
    {/each}
  {/each}
  {#if draft}
    <polygon class="draft" points={draft.join(' ')} />
    {#each draft as [cx, cy], c (c)}<circle {cx} {cy} r={HANDLE / 2} />{/each}
    <rect
      role="presentation"
      x={-FIELD_WIDTH}
      y={-FIELD_WIDTH}
      width={2 * FIELD_WIDTH}
      height={2 * FIELD_WIDTH}
      onclick={(event) => oncorner(cornerAt(event))}
    />
  {/if}
</g>

<style>
  polygon {
    fill: var(--stop);
    fill-opacity: 0.25;
    stroke: var(--stop);
    vector-effect: non-scaling-stroke;
  }
  .dims {
    fill: #f2c05c;
    fill-opacity: 0.12;
    stroke: #f2c05c;
    stroke-dasharray: 2;
  }
  .draft {
    stroke-dasharray: 4;
  }
  circle {
    fill: var(--on-stop);
    pointer-events: all;
    cursor: move;
  }
  rect {
    fill: none;
    pointer-events: all;
    cursor: crosshair;
  }
</style>
