<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Drawing } from '../drawing/drawing';
  import type { ViewKind } from '../drawing/projection';
  import CaveCanvas from './CaveCanvas.svelte';

  interface Props {
    drawing: Drawing;
    marked?: readonly number[];
    onpick?: (row: number | undefined) => void;
  }
  const { drawing, marked = [], onpick }: Props = $props();

  const VIEWS: Record<ViewKind, string> = {
    plan: 'Plan',
    extended: 'Extended elevation',
    '3d': '3D',
  };
  let kind = $state<ViewKind>('plan');
  let withSplays = $state(true);
  let withLabels = $state(true);
  let canvas: CaveCanvas;
</script>

<Panel flush>
  <div class="row bar">
    {#each Object.entries(VIEWS) as [each, label] (each)}
      <button aria-pressed={kind === each} onclick={() => (kind = each as ViewKind)}>
        {label}
      </button>
    {/each}
  </div>
  <CaveCanvas
    bind:this={canvas}
    label="{VIEWS[kind]} of the cave"
    {drawing}
    {kind}
    {withSplays}
    {withLabels}
    {marked}
    {onpick}
  />
  <div class="row bar">
    <label><input type="checkbox" bind:checked={withSplays} />Splays</label>
    <label class="grow"><input type="checkbox" bind:checked={withLabels} />Labels</label>
    <button class="quiet" aria-label="Zoom out" onclick={() => canvas.zoom(1 / 1.5)}>
      <ZoomOut />
    </button>
    <button class="quiet" aria-label="Zoom in" onclick={() => canvas.zoom(1.5)}><ZoomIn /></button>
    <button class="quiet" onclick={() => canvas.fit()}><Maximize />Show all</button>
  </div>
</Panel>

<style>
  .bar {
    padding: var(--space-2) var(--space-3);
  }
</style>
