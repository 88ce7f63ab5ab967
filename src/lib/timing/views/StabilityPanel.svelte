<script lang="ts">
  import type { Series } from '$lib/columns/reduce';
  import { counted, grouped } from '$lib/text/numbers';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { Deviations, Stability } from '../clock/stability';

  const { title, stability }: { title: string; stability?: Stability } = $props();

  const COLUMNS = ['τ (s)', 'Allan', 'Overlapping', 'Terms', 'Modified', 'Time (ns)', 'Terms'].map(
    (label) => ({ label, width: 11, isNumber: true, grows: true }),
  );
  const rows = $derived(stability?.rows ?? []);

  function series(label: string, valueOf: (row: Deviations) => number): Series {
    const own = rows.filter((row) => valueOf(row) > 0);
    return {
      label,
      x: Float64Array.from(own, ({ tauS }) => tauS),
      y: Float64Array.from(own, valueOf),
    };
  }

  const shown = (value: number): string => (Number.isNaN(value) ? '–' : value.toExponential(3));
  const cellsOf = (row: Deviations): string[] => [
    grouped(row.tauS),
    shown(row.allan),
    shown(row.overlappingAllan),
    grouped(row.terms),
    shown(row.modifiedAllan),
    shown(row.timeS * 1e9),
    grouped(row.modifiedTerms),
  ];
</script>

<Panel {title}>
  {#if stability && rows.length > 0}
    <div class="columns">
      <Plot
        xLabel="Averaging time (s)"
        yLabel="Frequency stability"
        logX
        logY
        source={() => [
          series('Allan, overlapping', (row) => row.overlappingAllan),
          series('Modified Allan', (row) => row.modifiedAllan),
        ]}
      />
      <Plot
        xLabel="Averaging time (s)"
        yLabel="Time deviation (ns)"
        logX
        logY
        source={() => [series('Time deviation', (row) => row.timeS * 1e9)]}
      />
    </div>
    <p class="muted">
      The points are {grouped(stability.stepS)} s apart.
      {#if stability.gaps > 0}
        The series lacks {counted(stability.gaps, 'point')}. Nothing is filled in: terms that would
        need one are left out.
      {:else}There are no gaps.{/if}
      {#if stability.offGrid > 0}Left out for not fitting that spacing: {counted(
          stability.offGrid,
          'point',
        )}.{/if}
    </p>
    <DataTable
      label="Deviations"
      columns={COLUMNS}
      count={rows.length}
      rows={(first, count) => rows.slice(first, first + count).map(cellsOf)}
    />
  {:else}
    <p class="muted">
      Stability needs at least three evenly spaced points. Drop the files of more days.
    </p>
  {/if}
</Panel>
