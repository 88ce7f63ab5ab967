<script lang="ts">
  import type { PlotView, Series } from '$lib/columns/reduce';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { settingsOf } from '../device';
  import type { DeviceViewProps } from './connection.svelte';

  const { connection }: DeviceViewProps = $props();

  const plotted = $derived(settingsOf(connection.device).filter(([, { isPlotted }]) => isPlotted));

  async function trend(id: string, label: string, view: PlotView): Promise<Series[]> {
    const curve = connection.state && (await connection.ask((worker) => worker.trend(id, view)));
    return curve ? [{ label, ...curve }] : [];
  }
</script>

<div class="columns" hidden={plotted.length === 0}>
  {#each plotted as [id, { label, unit }] (id)}
    <Panel>
      <Plot
        xLabel="Time"
        yLabel={unit ? `${label} (${unit})` : label}
        time="local"
        heightPx={130}
        empty="No reading yet."
        source={(view) => trend(id, label, view)}
      />
    </Panel>
  {/each}
</div>
