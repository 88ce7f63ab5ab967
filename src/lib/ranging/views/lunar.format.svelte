<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { momentsOf } from '$lib/maths/fit';
  import { counted, fixed } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import type { LunarQueries } from '../inspect/lunar';

  const { ask, report, reveal }: FormatViewProps<LunarQueries> = $props();

  const RUNS_SHOWN = 12;
  const COLUMNS = [
    { label: 'Line', width: 6, isNumber: true },
    { label: 'Fired (UTC)', width: 28 },
    { label: 'Kind', width: 12 },
    { label: 'Reduced range (s)', width: 17, isNumber: true },
    { label: 'Uncertainty (ps)', width: 14, isNumber: true },
    { label: 'Photons', width: 8, isNumber: true },
    { label: 'Residual (ns)', width: 12, isNumber: true },
    { label: 'Reflector', width: 10 },
    { label: 'Station', width: 20, grows: true },
  ];

  const hasResiduals = answerTo(() => ask.hasResiduals());
  const runs = answerTo(() => ask.runs(RUNS_SHOWN));
</script>

<div class="columns">
  <Panel>
    <Plot
      xLabel="Time (UTC)"
      yLabel="One-way range (km)"
      time="utc"
      source={(view) => ask.plot('range', view)}
    />
  </Panel>
  <Panel>
    <Plot
      xLabel="Time (UTC)"
      yLabel={hasResiduals.value ? 'Observed less predicted (ns)' : 'Uncertainty (ps)'}
      time="utc"
      source={(view) => ask.plot(hasResiduals.value ? 'residual' : 'uncertainty', view)}
    />
  </Panel>
</div>
<Panel title="Records" flush>
  {#snippet actions()}
    <span class="muted small">Station delays are taken off the range. Refraction is not.</span>
  {/snippet}
  <DataTable
    label="Records"
    columns={COLUMNS}
    count={Number(report.summary.shots) + Number(report.summary.normalPoints)}
    rows={ask.rows}
    visibleRows={10}
  />
</Panel>
{#if runs.value?.length}
  <div class="columns">
    {#each runs.value as { line, facts, calibrationsNs }, i (line)}
      <Panel title="Run {i + 1}">
        {#snippet actions()}<button class="quiet" onclick={() => reveal({ line })}>
            Line {line}
          </button>{/snippet}
        <Facts {facts} />
        {#if calibrationsNs.length > 0}
          <p class="muted">
            {counted(calibrationsNs.length, 'fire calibration')}, RMS {fixed(
              momentsOf(Float64Array.from(calibrationsNs)).rms,
              2,
            )} ns
          </p>
        {/if}
      </Panel>
    {/each}
  </div>
  {#if runs.value.length === RUNS_SHOWN}<p class="muted small">
      Only the first {RUNS_SHOWN} runs are described.
    </p>{/if}
{/if}
