<!-- The mechanical repairs, as a diff. Spaces show as dots, because they are often the fault. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { CrdQueries } from '../inspect/crd-queries';

  const {
    ask,
    file,
    open,
    save,
  }: Pick<FormatViewProps<CrdQueries>, 'ask' | 'file' | 'open' | 'save'> = $props();

  const MOST_SHOWN = 2000;
  const COLUMNS = [
    { label: 'Line', width: 8, isNumber: true },
    { label: 'Change', width: 90, grows: true },
  ];

  const repairs = answerTo(() => ask.repairs(MOST_SHOWN));
  const rows = $derived(
    (repairs.value?.edits ?? []).flatMap(({ line, before, after }) => {
      const isKept = after[0] === before;
      const changes = [
        [isKept ? ' ' : '−', before],
        ...after.slice(Number(isKept)).map((text) => ['+', text]),
      ];
      return changes.map(([sign, text], i) => [
        i === 0 ? String(line) : '',
        `${sign} ${text.replaceAll(' ', '·').replaceAll('\t', '→')}`,
      ]);
    }),
  );

  const repaired = async (): Promise<File> => new File([await ask.repairedFile()], file.name);
</script>

<Panel title="Repair: {counted(repairs.value?.count ?? 0, 'line')}, saved as plain text" flush>
  {#snippet actions()}
    <button onclick={() => repaired().then(open, tellFailure)}>Inspect the result</button>
    <button
      class="primary"
      onclick={() => repaired().then((made) => save(made.name, made), tellFailure)}
    >
      <Download />Download repaired file
    </button>
  {/snippet}
  <DataTable
    label="Repairs"
    columns={COLUMNS}
    count={rows.length}
    rows={(first, count) => rows.slice(first, first + count)}
    visibleRows={10}
    mono
  >
    {#snippet cell(row: string[], column: number)}
      <span class:removed={row[1][0] === '−'} class:added={row[1][0] === '+'}>{row[column]}</span>
    {/snippet}
  </DataTable>
</Panel>
{#if (repairs.value?.count ?? 0) > MOST_SHOWN}<p class="muted small">
    The first {MOST_SHOWN} are shown.
  </p>{/if}

<style>
  .removed {
    color: var(--error);
  }
  .added {
    color: var(--ok);
  }
</style>
