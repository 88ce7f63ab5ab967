<!-- The map fills what holds it, and its controls float around the edge. -->
<script lang="ts">
  import Layers from '@lucide/svelte/icons/layers';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Ruler from '@lucide/svelte/icons/ruler';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import type { Snippet } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import { LINE, type Drawing } from '../drawing/columns';
  import type { ViewKind } from '../drawing/projection';
  import { COLOURINGS, shadingOf, tripShadesOf, type Colouring } from '../drawing/shades';
  import type { StationReport } from '../drawing/stations';
  import { treeOf } from '../drawing/tree';
  import type { SketchView } from '../model/strokes';
  import type { Ink } from '../sketch/ink';
  import CaveCanvas from './CaveCanvas.svelte';
  import { SHADE_TOKENS, type Marks } from './draw-cave';
  import type { Sketching } from './sketching.svelte';
  import SurveyTree from './SurveyTree.svelte';

  interface Props {
    drawing: Drawing;
    describe: (names: string[]) => Promise<StationReport>;
    inkOf?: (view: SketchView, hidden: string[]) => Promise<Ink>;
    marks?: Marks;
    sketching?: Sketching;
    /** Without it, a station that is tapped shows its coordinates. */
    ontap?: (station: string | undefined, row: number | undefined) => void;
    /** What floats below the views, and what at the foot. */
    head?: Snippet;
    foot?: Snippet<[kind: ViewKind]>;
  }
  const {
    drawing,
    describe,
    inkOf,
    marks = { rows: [], pinned: [], leads: [] },
    sketching,
    ontap,
    head,
    foot,
  }: Props = $props();

  const VIEWS: Record<ViewKind, string> = {
    plan: 'Plan',
    extended: 'Extended elevation',
    '3d': '3D',
  };
  let kind = $state<ViewKind>('plan');
  let colouring = $state<Colouring>('plain');
  const layers = $state({ splays: true, labels: true, walls: true, grid: true });
  let [hasTree, isMeasuring] = $state([false, false]);
  let names = $state(['', '']);
  let footPx = $state(0);
  let canvas: CaveCanvas;
  /** The ids of trips. */
  const hidden = new SvelteSet<string>();

  const isHidden = (trip: number): boolean => hidden.has(drawing.trips[trip].id);
  const shown = $derived.by(() => {
    if (hidden.size === 0) return drawing;
    const areHidden = drawing.trips.map((_, trip) => isHidden(trip));
    return {
      ...drawing,
      kinds: drawing.kinds.map((each, row) =>
        areHidden[drawing.tripOfRow[row]] ? LINE.none : each,
      ),
    };
  });
  const shading = $derived(shadingOf(shown, colouring));
  const tripShades = $derived(tripShadesOf(drawing));
  const report = answerTo(() => (isMeasuring ? describe([...names]) : undefined));
  const ink = answerTo(() => {
    const view = kind;
    return view === '3d'
      ? undefined
      : inkOf?.(view, [...hidden]).then((columns) => ({ view, columns }));
  });
  const measured = $derived(report.value?.stations.filter((each) => each !== undefined) ?? []);
  const cssOf = (shade: number): string => `var(--${SHADE_TOKENS[shade]})`;

  function toggle(trips: number[], isShown: boolean): void {
    for (const trip of trips) hidden[isShown ? 'delete' : 'add'](drawing.trips[trip].id);
  }

  /** The second station is measured from the first. A third begins again. */
  export function measure(name: string): void {
    names =
      isMeasuring && names[0] && !names[1] && names[0] !== name ? [names[0], name] : [name, ''];
    isMeasuring = true;
  }

  function tap(station: number | undefined, row: number | undefined): void {
    const name = station === undefined ? undefined : drawing.names[station];
    if (name !== undefined && (isMeasuring || !ontap)) measure(name);
    else ontap?.(name, row);
  }
</script>

<div class="map">
  <CaveCanvas
    bind:this={canvas}
    label="{VIEWS[kind]} of the cave"
    drawing={shown}
    ink={ink.value?.view === kind ? ink.value.columns : undefined}
    shades={shading?.shades}
    marks={isMeasuring ? { ...marks, pinned: measured } : marks}
    hidden={[...hidden]}
    {kind}
    {layers}
    {sketching}
    {footPx}
    ontap={tap}
  />
  <div class="floating head">
    <div class="card views">
      {#each Object.entries(VIEWS) as [each, label] (each)}
        <button aria-pressed={kind === each} onclick={() => (kind = each as ViewKind)}>
          {label}
        </button>
      {/each}
    </div>
    <div class="card row options small" class:open={hasTree}>
      <label><input type="checkbox" bind:checked={layers.splays} />Splays</label>
      {#if drawing.wallRows.length > 0}
        <label><input type="checkbox" bind:checked={layers.walls} />Walls</label>
      {/if}
      <label><input type="checkbox" bind:checked={layers.labels} />Labels</label>
      <label><input type="checkbox" bind:checked={layers.grid} />Squares</label>
      <select aria-label="Colour by" bind:value={colouring}>
        {#each Object.entries(COLOURINGS) as [each, label] (each)}
          <option value={each}>
            {each === 'plain' ? 'No colour' : `By ${label.toLowerCase()}`}
          </option>
        {/each}
      </select>
    </div>
    {@render head?.()}
    <div class="floating below">
      {#if hasTree}
        <div class="card tree small" role="group" aria-label="Shown on the map">
          <SurveyTree
            nodes={treeOf(drawing)}
            {isHidden}
            ontoggle={toggle}
            colourOf={colouring === 'survey' ? (trip) => cssOf(tripShades[trip]) : undefined}
          />
        </div>
      {/if}
      {#if shading?.legend.length}
        <div class="card row padded small figures">
          {#each shading.legend as { shade, text } (shade)}
            <span><i style:background={cssOf(shade)}></i>{text}</span>
          {/each}
        </div>
      {/if}
      {#if isMeasuring}
        <div class="card stack padded measure">
          <div class="row">
            <input
              aria-label="First station"
              placeholder="Pick or type a station"
              class="grow"
              size="8"
              bind:value={names[0]}
            />
            to
            <input
              aria-label="Second station"
              placeholder="and a second"
              class="grow"
              size="8"
              bind:value={names[1]}
            />
          </div>
          {#if report.value?.facts.length}
            <div class="small"><Facts facts={report.value.facts} /></div>
          {/if}
        </div>
      {/if}
    </div>
  </div>
  <div class="card side">
    <button
      aria-label="Show and hide surveys"
      title="Show and hide surveys and layers"
      aria-pressed={hasTree}
      onclick={() => (hasTree = !hasTree)}
    >
      <Layers />
    </button>
    <button
      aria-label="Coordinates and distance"
      title="Coordinates and distance"
      aria-pressed={isMeasuring}
      onclick={() => (isMeasuring = !isMeasuring)}
    >
      <Ruler />
    </button>
    <button aria-label="Show all" title="Show all (0)" onclick={() => canvas.fit()}>
      <Maximize />
    </button>
    <button aria-label="Zoom in" title="Zoom in (+)" onclick={() => canvas.zoom(1.5)}>
      <ZoomIn />
    </button>
    <button aria-label="Zoom out" title="Zoom out (−)" onclick={() => canvas.zoom(1 / 1.5)}>
      <ZoomOut />
    </button>
  </div>
  <div class="floating foot" bind:clientHeight={footPx}>{@render foot?.(kind)}</div>
</div>

<style>
  .map {
    position: relative;
    height: 100%;
    overflow: clip;
    background: var(--surface);
    container-type: size;
  }
  .floating {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: var(--space-1);
    pointer-events: none;
  }
  .floating > :global(:not(.floating)) {
    max-width: 100%;
    pointer-events: auto;
  }
  .head {
    position: absolute;
    inset: var(--space-2) calc(var(--control) + var(--space-4)) auto var(--space-2);
  }
  .below {
    flex-direction: column;
    flex-wrap: nowrap;
    width: 100%;
  }
  .foot {
    position: absolute;
    inset: auto var(--space-2) 0;
    flex-wrap: wrap-reverse;
    align-items: flex-start;
    padding-bottom: var(--space-2);
  }
  .map :global(.card) {
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  .map :global(.card > button) {
    min-width: var(--control);
    border-radius: calc(var(--radius-large) - 1px);
  }
  .map :global(.card > button:not([aria-pressed='true'])) {
    border-color: transparent;
  }
  .map :global(.card > button svg) {
    width: 1.25rem;
    height: 1.25rem;
  }
  .views {
    display: flex;
    white-space: nowrap;
  }
  .side {
    position: absolute;
    inset: var(--space-2) var(--space-2) auto auto;
    display: grid;
  }
  .side button {
    padding: 0;
  }
  .options {
    gap: 0 var(--space-3);
    padding-left: var(--space-3);
  }
  .options label {
    min-height: var(--control);
  }
  .options select {
    border-color: transparent;
    background-color: transparent;
  }
  .options option {
    background: var(--surface);
  }
  @container (max-width: 46rem) or (max-height: 24rem) {
    .options:not(.open) {
      display: none;
    }
  }
  .padded,
  .tree {
    padding: var(--space-2) var(--space-3);
  }
  .tree,
  .measure {
    max-height: min(18rem, 100cqh - 7rem);
    overflow: auto;
  }
  .measure {
    width: 28rem;
  }
  i {
    display: inline-block;
    width: 1rem;
    height: 4px;
    margin-right: var(--space-1);
    vertical-align: middle;
  }
</style>
