<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { fixed } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { SinexQueries } from '../inspect/sinex';
  import WorldGrid from './WorldGrid.svelte';

  const { ask }: FormatViewProps<SinexQueries> = $props();

  const COLUMNS = [
    { label: 'Pad', width: 5 },
    { label: 'Name', width: 22, grows: true },
    ...['X (m)', 'Y (m)', 'Z (m)'].map((label) => ({ label, width: 13, isNumber: true })),
    { label: 'Latest eccentricity (m)', width: 24, isNumber: true },
  ];

  let selected = $state<number>();
  const listed = answerTo(() => ask.listed());
  const sites = $derived(listed.value ?? []);
</script>

{#if sites.some(({ place }) => place)}
  <Panel><WorldGrid label="Stations" {sites} picked={sites[selected ?? -1]?.pad} /></Panel>
{/if}
<Panel title="Stations, as of today" flush>
  <DataTable
    label="Stations"
    columns={COLUMNS}
    count={sites.length}
    {selected}
    onselect={(index) => (selected = index)}
    rows={(first, count) =>
      sites
        .slice(first, first + count)
        .map(({ pad, name, positionM, eccentricityM }) => [
          pad,
          name,
          ...(positionM?.map((metres) => fixed(metres, 3)) ?? ['–', '–', '–']),
          eccentricityM?.map((metres) => fixed(metres, 4)).join(', ') ?? '–',
        ])}
  />
</Panel>
<p class="muted small">
  The stations of a file without errors are remembered in this browser, for residuals and passes.
</p>
