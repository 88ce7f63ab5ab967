<script lang="ts">
  import ListTree from '@lucide/svelte/icons/list-tree';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Ruler from '@lucide/svelte/icons/ruler';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { SvelteSet } from 'svelte/reactivity';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { LINE, type Drawing } from '../drawing/columns';
  import type { ViewKind } from '../drawing/projection';
  import { COLOURINGS, shadingOf, tripShadesOf, type Colouring } from '../drawing/shades';
  import type { StationReport } from '../drawing/stations';
  import { treeOf } from '../drawing/tree';
  import CaveCanvas from './CaveCanvas.svelte';
  import { SHADE_TOKENS } from './draw-cave';
  import SurveyTree from './SurveyTree.svelte';

  interface Props {
    drawing: Drawing;
    describe: (names: string[]) => Promise<StationReport>;
    marked?: readonly number[];
    onpick?: (row: number | undefined) => void;
  }
  const { drawing, describe, marked = [], onpick }: Props = $props();

  const VIEWS: Record<ViewKind, string> = {
    plan: 'Plan',
    extended: 'Extended elevation',
    '3d': '3D',
  };
  let kind = $state<ViewKind>('plan');
  let colouring = $state<Colouring>('plain');
  let [withSplays, withLabels, withWalls] = $state([true, true, true]);
  let [hasTree, isMeasuring] = $state([false, false]);
  let names = $state(['', '']);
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
  const cssOf = (shade: number): string => `var(--${SHADE_TOKENS[shade]})`;

  function toggle(trips: number[], isShown: boolean): void {
    for (const trip of trips) hidden[isShown ? 'delete' : 'add'](drawing.trips[trip].id);
  }

  /** The second station is measured from the first. A third begins again. */
  function pickStation(station: number): void {
    const name = drawing.names[station];
    names =
      isMeasuring && names[0] && !names[1] && names[0] !== name ? [names[0], name] : [name, ''];
    isMeasuring = true;
  }
</script>

<Panel flush>
  <div class="row bar">
    {#each Object.entries(VIEWS) as [each, label] (each)}
      <button aria-pressed={kind === each} onclick={() => (kind = each as ViewKind)}>
        {label}
      </button>
    {/each}
    <span class="grow"></span>
    <button
      class="quiet"
      aria-label="Show and hide surveys"
      title="Show and hide surveys"
      aria-pressed={hasTree}
      onclick={() => (hasTree = !hasTree)}
    >
      <ListTree />
    </button>
    <button
      class="quiet"
      aria-label="Coordinates and distance"
      title="Coordinates and distance"
      aria-pressed={isMeasuring}
      onclick={() => (isMeasuring = !isMeasuring)}
    >
      <Ruler />
    </button>
  </div>
  {#if hasTree}
    <div class="tree bar small" role="group" aria-label="Shown on the map">
      <SurveyTree
        nodes={treeOf(drawing)}
        {isHidden}
        ontoggle={toggle}
        colourOf={colouring === 'survey' ? (trip) => cssOf(tripShades[trip]) : undefined}
      />
    </div>
  {/if}
  <CaveCanvas
    bind:this={canvas}
    label="{VIEWS[kind]} of the cave"
    drawing={shown}
    shades={shading?.shades}
    {kind}
    {withSplays}
    {withLabels}
    {withWalls}
    {marked}
    pinned={(isMeasuring && report.value?.stations.filter((each) => each !== undefined)) || []}
    {onpick}
    onstation={pickStation}
  />
  {#if shading?.legend.length}
    <div class="row bar small figures">
      {#each shading.legend as { shade, text } (shade)}<span>
          <i style:background={cssOf(shade)}></i>{text}
        </span>{/each}
    </div>
  {/if}
  {#if isMeasuring}
    <div class="stack bar">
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
      {#if report.value?.facts.length}<div class="small">
          <Facts facts={report.value.facts} />
        </div>{/if}
    </div>
  {/if}
  <div class="row bar">
    <label><input type="checkbox" bind:checked={withSplays} />Splays</label>
    {#if drawing.wallRows.length > 0}<label>
        <input type="checkbox" bind:checked={withWalls} />Walls
      </label>{/if}
    <label><input type="checkbox" bind:checked={withLabels} />Labels</label>
    <select aria-label="Colour by" bind:value={colouring}>
      {#each Object.entries(COLOURINGS) as [each, label] (each)}
        <option value={each}>{each === 'plain' ? 'No colour' : `By ${label.toLowerCase()}`}</option>
      {/each}
    </select>
    <span class="grow"></span>
    <button class="quiet" aria-label="Zoom out" onclick={() => canvas.zoom(1 / 1.5)}>
      <ZoomOut />
    </button>
    <button class="quiet" aria-label="Zoom in" onclick={() => canvas.zoom(1.5)}><ZoomIn /></button>
    <button class="quiet" aria-label="Show all" title="Show all" onclick={() => canvas.fit()}>
      <Maximize />
    </button>
  </div>
</Panel>

<style>
  .bar {
    padding: var(--space-2) var(--space-3);
  }
  .tree {
    max-height: 12rem;
    overflow: auto;
    border-block: 1px solid var(--line);
  }
  i {
    display: inline-block;
    width: 1rem;
    height: 4px;
    margin-right: var(--space-1);
    vertical-align: middle;
  }
</style>
