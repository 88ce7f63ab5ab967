<script lang="ts">
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { messageOf } from '$lib/text/errors';
  import { counted } from '$lib/text/numbers';
  import { confirm } from '$lib/ui/confirm.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Details from '$lib/ui/Details.svelte';
  import Empty from '$lib/ui/Empty.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import {
    CODE_PAGES,
    LARGEST_CSV,
    readSheet,
    sampleCsv,
    unicodeIn,
    type Sheet,
  } from '../batch/rows';
  import { warningsAbout } from '../batch/warnings';
  import type { MarkerTasks } from '../driver';

  const { connection }: DeviceViewProps = $props();

  const NOT_MARKED = -1;
  const attempt = new Attempt();
  const layout = $state({ hasHeadings: true, isOneColumn: false });
  let source = $state.raw<{ name: string; text?: string; bytes?: Uint8Array }>();
  let codePage = $state('windows-1252');
  let chosen = $state<Record<number, number>>({});
  let [firstRow, fifoSize] = $state([1, 20]);

  const fieldCount = $derived(connection.optionsInForce.transport === 'network' ? 36 : 4);
  const fieldOf = (column: number): number =>
    chosen[column] ?? (column < fieldCount ? column : NOT_MARKED);
  const { sheet, problem }: { sheet?: Sheet; problem?: string } = $derived.by(() => {
    try {
      return {
        sheet:
          source &&
          readSheet(source.text ?? new TextDecoder(codePage).decode(source.bytes), layout),
      };
    } catch (thrown) {
      return { problem: messageOf(thrown) };
    }
  });
  /** Undefined is the last in the file. */
  let lastRow = $state<number>();
  const rows = $derived(sheet?.rows.slice(firstRow - 1, lastRow) ?? []);
  const columns = $derived(
    [...(sheet?.headings.keys() ?? [])].filter((column) => fieldOf(column) !== NOT_MARKED),
  );
  const marked = (cells: string[]): string[] => columns.map((column) => cells[column]);
  const warnings = $derived(
    sheet && columns.length > 0
      ? warningsAbout(
          rows.map(marked),
          firstRow,
          layout.hasHeadings ? marked(sheet.headings) : undefined,
        )
      : [],
  );

  async function open(file: File): Promise<boolean> {
    if (file.size > LARGEST_CSV)
      throw new Error(`${file.name} is over 8 MB. Split it into several batches.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    source = { name: file.name, text: unicodeIn(bytes), bytes };
    [chosen, firstRow, lastRow] = [{}, 1, undefined];
    return true;
  }

  async function begin({ headings }: Sheet): Promise<void> {
    const tasks = connection.tasks<MarkerTasks>();
    const batch = {
      name: source?.name ?? '',
      fields: columns.map(fieldOf),
      headings: marked(headings),
      rows: rows.map(marked),
      firstRow,
      fifoSize,
    };
    const fixed = (await tasks.fixedFields(batch.fields)).map(
      ({ field, text }) =>
        `Field ${field} becomes a FIFO too, so its text, "${text}", is sent with every row.`,
    );
    const question = {
      title: `Send ${counted(rows.length, 'row')}?`,
      text: [...warnings, ...fixed, "Whatever waits in the marker's FIFO now is lost."].join(' '),
      action: 'Begin',
    };
    if (await confirm(question)) await tasks.beginBatch(batch, true);
  }

  $effect(() => {
    connection.takeFile = async (file) => /\.(csv|tsv|txt)$/i.test(file.name) && open(file);
    return () => (connection.takeFile = undefined);
  });
</script>

{#snippet choose()}
  <FileButton label="Open a CSV" onfiles={([file]) => attempt.run(() => open(file))} />
  {#if !source}<button onclick={() => (source = { name: 'sample.csv', text: sampleCsv() })}>
      Try a sample
    </button>{/if}
{/snippet}

{#if !source}
  <Panel>
    <Empty title="Mark a list" actions={choose}>
      Each row of a CSV goes to the marker once, and is marked on one part. Its columns fill the
      text fields of the message.
    </Empty>
    <Outcome {attempt} />
  </Panel>
{:else}
  <Panel title={source.name} actions={choose}>
    <div class="row wide">
      <label>
        <input type="checkbox" bind:checked={layout.hasHeadings} />The first row holds headings
      </label>
      <label><input type="checkbox" bind:checked={layout.isOneColumn} />One value a line</label>
    </div>
    {#if source.text === undefined}
      <Notice tone="warning">
        This file is not Unicode. Check its letters below, and choose its alphabet if they are
        wrong.
        <select aria-label="Alphabet" bind:value={codePage}>
          {#each Object.entries(CODE_PAGES) as [id, name] (id)}<option value={id}>
              {name}
            </option>{/each}
        </select>
      </Notice>
    {/if}
    {#if problem}<Notice tone="error">{problem}</Notice>{/if}
    {#if sheet}
      {#if sheet.linesAbove > 0}
        <Notice tone="warning">
          {counted(sheet.linesAbove, 'line')} above the table will not be marked.
        </Notice>
      {/if}
      {#if warnings.length > 0}
        <Notice tone="warning">Look at these before you begin:<Details lines={warnings} /></Notice>
      {/if}
      <DataTable
        label="Rows to mark"
        columns={[
          { label: 'Row', width: 5, isNumber: true },
          ...sheet.headings.map((label) => ({ label, width: 16, grows: true })),
        ]}
        count={rows.length}
        visibleRows={6}
        rows={(first, count) =>
          rows
            .slice(first, first + count)
            .map((cells, i) => [String(firstRow + first + i), ...cells])}
      />
      <div class="row wide">
        {#each sheet.headings as heading, column (column)}
          <label>
            {heading}
            <select
              value={fieldOf(column)}
              onchange={({ currentTarget }) => (chosen[column] = Number(currentTarget.value))}
            >
              <option value={NOT_MARKED}>Not marked</option>
              {#each { length: fieldCount }, field (field)}<option value={field}>
                  Field {field}
                </option>{/each}
            </select>
          </label>
        {/each}
      </div>
      <div class="row wide">
        <label>
          From row <NumberInput
            label="From row"
            min={1}
            max={sheet.rows.length}
            decimals={0}
            bind:value={firstRow}
          />
        </label>
        <label>
          To row <NumberInput
            label="To row"
            min={1}
            max={sheet.rows.length}
            decimals={0}
            value={lastRow ?? sheet.rows.length}
            onchange={(row) => (lastRow = row)}
          />
        </label>
        <label>
          Rows sent ahead <NumberInput
            label="Rows sent ahead"
            min={1}
            max={255}
            decimals={0}
            bind:value={fifoSize}
          />
        </label>
        <button
          class="primary"
          disabled={!connection.isArmed || attempt.isBusy || rows.length === 0}
          onclick={() => attempt.run(() => begin(sheet))}
        >
          Begin the batch
        </button>
      </div>
    {/if}
    <Outcome
      {attempt}
      help={connection.isArmed
        ? undefined
        : 'Connect and arm first: a row in the FIFO may be marked at once.'}
    />
  </Panel>
{/if}
