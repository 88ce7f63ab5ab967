<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import type { CaptureQueries, Filter, FrameRow } from '../inspect/queries';
  import PathView from './PathView.svelte';
  import WiringForm from './WiringForm.svelte';

  const { ask, reveal, reread }: FormatViewProps<CaptureQueries> = $props();

  const FILTERS = [
    ['all', 'Frames'],
    ['faults', 'Faults'],
    ['commands', 'Commands'],
  ] as const;

  let isWholeField = $state(true);
  let filter = $state<Filter>('all');
  let picked = $state.raw<{ filter: Filter; index: number; row?: FrameRow }>();
  const answer = answerTo(() => ask.overview());
  const path = answerTo(() => ask.path(isWholeField));
  const overview = $derived(answer.value);
  const place = $derived(picked?.row?.place);
</script>

{#snippet cell(row: FrameRow, column: number)}{row.cells[column]}{/snippet}

{#if overview}
  {#if overview.counts.all > 0}
    <div class="columns">
      <Panel title="Scanned path">
        {#snippet actions()}
          <button aria-pressed={!isWholeField} onclick={() => (isWholeField = !isWholeField)}>
            Fit
          </button>
        {/snippet}
        {#if path.value}<PathView path={path.value} />{/if}
      </Panel>
      <Panel title="Each axis over time">
        <Plot
          xLabel="Time (ms)"
          yLabel="From the centre (%)"
          heightPx={300}
          empty="No frame holds a position."
          source={(view) => ask.positions(view)}
        />
        <p class="muted small">
          Parity errors: {overview.axes
            .map((axis, i) => `${axis} ${grouped(overview.parityErrors[i])}`)
            .join(', ')}
        </p>
      </Panel>
    </div>
  {/if}
  {#if overview.channels.length > 0}<WiringForm {overview} {reread} />{/if}
  {#if overview.counts.all > 0}
    <Panel>
      <Tabs
        label="Frames to list"
        tabs={FILTERS.map(([id, label]) => ({ id, label, count: grouped(overview.counts[id]) }))}
        bind:selected={filter}
      >
        {#key filter}
          {#if overview.counts[filter] > 0}
            <DataTable
              label="Decoded frames"
              columns={[
                { label: 'Frame', width: 8, isNumber: true },
                { label: 'Time (ms)', width: 11, isNumber: true },
                { label: 'Bits', width: 5, isNumber: true },
                ...overview.axes.map((label) => ({ label, width: 19, isNumber: true })),
                { label: 'Faults and commands', width: 44, grows: true },
              ]}
              count={overview.counts[filter]}
              rows={(first, count) => ask.rows(filter, first, count)}
              selected={picked?.filter === filter ? picked.index : undefined}
              onselect={(index, row) => (picked = { filter, index, row })}
              {cell}
            />
          {:else}<p class="muted">There are none.</p>{/if}
        {/key}
      </Tabs>
      {#if place?.line}
        <p>
          <button class="link" onclick={() => reveal(place)}>
            Show line {place.line} of the file
          </button>
        </p>
      {/if}
    </Panel>
  {/if}
{/if}
