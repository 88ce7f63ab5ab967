<script lang="ts">
  import { formats } from '$lib/catalogue';
  import { reportAsJson } from '$lib/inspection/report';
  import { byteSize, counted } from '$lib/text/numbers';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { download } from '$lib/ui/download';
  import Panel from '$lib/ui/Panel.svelte';
  import { inspector } from './inspector.svelte';
  import Verdict from './Verdict.svelte';

  const { isNarrow }: { isNarrow: boolean } = $props();

  const WIDE = [
    { label: 'File', width: 18, grows: true },
    { label: 'Verdict', width: 28 },
    { label: 'Format', width: 22 },
    { label: 'Size', width: 9, isNumber: true },
  ];
  const NARROW = [
    { label: 'File', width: 14, grows: true },
    { label: 'Verdict', width: 16 },
  ];
  const { files, selected } = $derived(inspector);
  const faulty = $derived(
    files.filter(({ opened }) =>
      opened?.report.findings.some(({ severity }) => severity === 'error'),
    ).length,
  );

  function downloadReports(): void {
    download(
      'reports.jsonl',
      files.map(({ opened }) => (opened ? reportAsJson(opened.report) : '')).join(''),
    );
  }
</script>

<Panel title={counted(files.length, 'file') + (faulty > 0 ? `, ${faulty} with errors` : '')} flush>
  {#snippet actions()}
    <button onclick={downloadReports}>Download all reports</button>
    <button onclick={() => inspector.close(files)}>Close all</button>
  {/snippet}
  <DataTable
    label="Files"
    columns={isNarrow ? NARROW : WIDE}
    count={files.length}
    visibleRows={isNarrow ? files.length : files.length > 30 ? 10 : 4}
    rows={(first, count) => files.slice(first, first + count)}
    selected={selected && files.indexOf(selected)}
    onselect={(index) => inspector.select(files[index])}
  >
    {#snippet cell({ file, source, opened, progress, isCancelled }, column)}
      {#if column === 0}{source.name}
      {:else if column === 2}{formats.find(({ id }) => id === opened?.report.format)?.label}
      {:else if column === 3}{byteSize(file.size)}
      {:else if opened}<Verdict report={opened.report} isShort={isNarrow} />
      {:else}<span class="muted">
          {isCancelled ? 'Cancelled' : progress === undefined ? 'Waiting' : 'Reading…'}
        </span>{/if}
    {/snippet}
  </DataTable>
</Panel>
