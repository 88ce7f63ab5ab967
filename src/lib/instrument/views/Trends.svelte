<script lang="ts">
  import type { PlotView, Series } from '$lib/columns/reduce';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { settingsOf } from '../device';
  import type { DeviceViewProps } from './connection.svelte';

  const { connection }: DeviceViewProps = $props();

  const plotted = $derived(settingsOf(connection.device).filter(([, { isPlotted }]) => isPlotted));

  const TICK_MS = 1000;
  /** The axis is never shorter than this, so that its first seconds do not leap about. */
  const SHORTEST_S = 30;
  let nowS = $state(Date.now() / 1000);
  let zoom = $state.raw<PlotView['zoom']>();
  const isOpen = $derived(connection.isOpen);
  const sinceS = $derived(connection.state?.trendsSinceS ?? Infinity);
  const span = $derived([Math.min(sinceS, nowS - SHORTEST_S), nowS] as const);

  $effect(() => {
    if (!isOpen || plotted.length === 0) return;
    const timer = setInterval(() => (nowS = Date.now() / 1000), TICK_MS);
    return () => clearInterval(timer);
  });

  async function trend(id: string, label: string, view: PlotView): Promise<Series[]> {
    void span;
    const curve = await connection.ask((worker) => worker.trend(id, view));
    return curve ? [{ label, ...curve }] : [];
  }
</script>

<div class="columns" hidden={plotted.length === 0}>
  {#each plotted as [id, { label, unit }] (id)}
    {@const name = connection.state?.caveat ? `${label}, unchecked` : label}
    <Panel>
      <Plot
        xLabel="Time"
        yLabel={unit ? `${name} (${unit})` : name}
        time="local"
        heightPx={130}
        {span}
        bind:zoom
        empty="No reading yet."
        source={(view) => trend(id, label, view)}
      />
    </Panel>
  {/each}
</div>
