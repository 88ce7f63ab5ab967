<!-- A grid for typing tape and compass. The last row is always a new one. -->
<script lang="ts" module>
  import type { Cells } from '../notebook/cells';

  /** A row that is half typed waits while the book is closed. */
  let draft = $state<Cells>({});
</script>

<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { tick } from 'svelte';
  import { messageOf } from '$lib/text/errors';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import { localTimeNowS, localTimeText } from '../cavway/packet';
  import type { TripFacts } from '../model/survey';
  import { COLUMNS, READINGS, type Column } from '../notebook/cells';
  import { checkFigures, type Entry } from '../notebook/entries';
  import { columnsOf, headingOf, layout } from './notebook-layout.svelte';
  import NotebookOptions from './NotebookOptions.svelte';
  import type { SurveyClient } from './survey-client.svelte';
  import TripChoice from './TripChoice.svelte';

  const { client, trips }: { client: SurveyClient; trips: readonly TripFacts[] } = $props();
  const tripCount = $derived(trips.length);
  let trip = $derived(Math.max(0, tripCount - 1));
  let back = $derived((void trip, 0));
  /** The row that the new one goes above, and the one that has had the cursor last. */
  let before = $derived<number | undefined>((void trip, undefined));
  let active = $state<number>();
  let problem = $state<string>();
  let table = $state<HTMLElement>();

  const columns = $derived(columnsOf(layout));
  const style = $derived({
    isFeet: layout.isFeet,
    isGrads: layout.isGrads,
    sizesAtEnd: layout.sizesAtEnd,
  });
  const page = answerTo(() => {
    const asked = [trip, back, style, before] as const;
    return client.ask((worker) => worker.notebook(...asked));
  });
  const activeRow = $derived(page.value?.rows.find(({ index }) => index === active));
  const today = (): string => localTimeText(localTimeNowS()).slice(0, 10);
  const isReading = (column: Column): boolean => READINGS.some((each) => each === column);
  const isText = (column: Column): boolean => ['from', 'to', 'comment'].includes(column);
  const newCell = (column: Column): HTMLElement | null | undefined =>
    table?.querySelector(`.new [data-column=${column}]`);

  /** Resolves with whether it worked. */
  function attempt(work: Promise<unknown>): Promise<boolean> {
    problem = undefined;
    return work.then(
      () => true,
      (thrown: unknown) => ((problem = messageOf(thrown)), false),
    );
  }
  const enter = (entry: Entry): Promise<boolean> =>
    attempt(client.call((worker) => worker.enter(entry)));
  const addition = (lines: Cells[]): Entry & { action: 'add' } => ({
    action: 'add',
    trip,
    before,
    lines,
    style,
    date: today(),
  });

  /** The row is cleared at once, so that no key that follows is lost. */
  async function add(): Promise<void> {
    const cells = Object.fromEntries(columns.map((column) => [column, draft[column] ?? '']));
    try {
      checkFigures(cells, style);
    } catch (thrown) {
      return void (problem = messageOf(thrown));
    }
    const entry = addition([cells]);
    [draft, before, back] = [{}, undefined, before === undefined ? 0 : back];
    newCell('length')?.focus();
    if (!(await enter(entry))) [draft, before] = [cells, entry.before];
    await tick();
    newCell(problem ? 'to' : 'length')?.scrollIntoView({ block: 'nearest', inline: 'end' });
  }

  async function correct(
    row: number,
    column: Column,
    input: HTMLInputElement,
    was = '',
  ): Promise<void> {
    if (!(await enter({ action: 'correct', row, cells: { [column]: input.value }, style })))
      input.value = was;
  }

  async function insert(): Promise<void> {
    before = before === undefined ? active : undefined;
    await tick();
    newCell('length')?.focus();
  }

  async function onpaste(event: ClipboardEvent, column: Column, row?: number): Promise<void> {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    const entry = { ...addition([]), before: row ?? before };
    const pasting = client.call((worker) => worker.paste(text, columns, column, entry));
    if (!(await attempt(pasting))) return;
    before = undefined;
    tell('ok', `${counted(await pasting, 'row is', 'rows are')} added.`);
  }

  /** Enter goes to the next cell, and after the last figure of the new row adds it. */
  function onkeydown(
    event: KeyboardEvent & { currentTarget: HTMLInputElement },
    column: Column,
    row?: number,
  ): void {
    const inputs = [...(table?.querySelectorAll('input') ?? [])];
    const step = { Enter: 1, ArrowDown: columns.length, ArrowUp: -columns.length }[event.key];
    if (!step || event.isComposing) return;
    event.preventDefault();
    const isLast = columns.indexOf(column) >= columns.length - 2 || event.ctrlKey;
    if (event.key === 'Enter' && row === undefined && isLast) void add();
    else inputs[inputs.indexOf(event.currentTarget) + step]?.focus();
  }

  /** Many phones have no minus among their digits. */
  function changeSign(): void {
    const input = document.activeElement;
    if (!(input instanceof HTMLInputElement) || input.readOnly) return;
    input.value = input.value.startsWith('-') ? input.value.slice(1) : `-${input.value}`;
    for (const type of ['input', 'change']) input.dispatchEvent(new Event(type, { bubbles: true }));
  }

  let hasScrolled = false;
  $effect(() => {
    if (!page.value || (hasScrolled && !table?.querySelector('.new:focus-within'))) return;
    hasScrolled = true;
    table?.querySelector('.new')?.scrollIntoView({ block: 'nearest', inline: 'start' });
  });
</script>

{#snippet newRow(stations: { from: string; to: string })}
  <tr class="new">
    {#each columns as column (column)}
      <td>
        <input
          aria-label="{COLUMNS[column]} of the new row"
          data-column={column}
          placeholder={column === 'from'
            ? stations.from
            : column === 'to'
              ? draft.from
                ? 'next'
                : stations.to
              : ''}
          inputmode={isText(column) ? 'text' : 'decimal'}
          enterkeyhint="enter"
          autocomplete="off"
          autocapitalize="off"
          bind:value={draft[column]}
          onfocus={({ currentTarget }) => (currentTarget.select(), (active = undefined))}
          onkeydown={(event) => onkeydown(event, column)}
          onpaste={(event) => onpaste(event, column)}
        />
      </td>
    {/each}
    <td></td>
  </tr>
{/snippet}

<div class="row">
  {#if trips.length > 0}<TripChoice {trips} bind:chosen={trip} />{/if}
  <button onclick={() => client.edit({ action: 'addTrip', date: today() })}>New trip</button>
  <NotebookOptions />
</div>
{#if page.value}
  {@const { rows, earlier, later, next, inserted } = page.value}
  <div class="sheet" bind:this={table}>
    {#if earlier > 0}<button class="quiet small" onclick={() => back++}>Earlier rows</button>{/if}
    <table aria-label="Notebook">
      <thead>
        <tr>
          {#each columns as column (column)}
            <th class:number={!isText(column)}>{headingOf(column, layout)}</th>
          {/each}
          <th><span class="unseen">Remarks</span></th>
        </tr>
      </thead>
      <tbody>
        {#each rows as { index, cells, isMeasured, isExcluded, warning } (index)}
          {#if index === before}{@render newRow(inserted ?? next)}{/if}
          <tr class:active={index === active} class:excluded={isExcluded} class:warned={warning}>
            {#each columns as column (column)}
              <td>
                <input
                  aria-label="{COLUMNS[column]} of row {index + 1}"
                  data-column={column}
                  value={cells[column]}
                  readonly={isMeasured && isReading(column)}
                  inputmode={isText(column) ? 'text' : 'decimal'}
                  enterkeyhint="enter"
                  autocomplete="off"
                  autocapitalize="off"
                  onfocus={({ currentTarget }) => (currentTarget.select(), (active = index))}
                  onchange={({ currentTarget }) =>
                    correct(index, column, currentTarget, cells[column])}
                  onkeydown={(event) => onkeydown(event, column, index)}
                  onpaste={(event) => onpaste(event, column, index)}
                />
              </td>
            {/each}
            <td class="marks">
              {#if warning}<TriangleAlert size="1em" role="img" aria-label={warning} />{/if}
              {#if isMeasured}<Lock size="1em" role="img" aria-label="From an instrument" />{/if}
            </td>
          </tr>
        {/each}
        {#if !rows.some(({ index }) => index === before)}{@render newRow(next)}{/if}
      </tbody>
    </table>
    {#if later > 0}<button class="quiet small" onclick={() => back--}>Later rows</button>{/if}
  </div>
  {#if problem}
    <!-- A phone's keyboard may leave room for the row and this alone. -->
    <div {@attach (notice) => (void problem, notice.scrollIntoView({ block: 'nearest' }))}>
      <Notice tone="error">{problem}</Notice>
    </div>
  {/if}
  <div class="stack foot">
    {#if !problem && (activeRow ?? rows.at(-1))?.warning}
      <Notice tone="warning">{(activeRow ?? rows.at(-1))?.warning}</Notice>
    {/if}
    <!-- The cursor stays in its cell, and the phone's keyboard stays up. -->
    <div class="row" role="presentation" onmousedown={(event) => event.preventDefault()}>
      <button class="primary" onclick={add}>Add row</button>
      <button aria-label="Change the sign" onclick={changeSign}>±</button>
      <button disabled={!activeRow && before === undefined} onclick={insert}>
        {before === undefined ? 'Insert above' : 'Add at the end'}
      </button>
      <button
        disabled={!activeRow || activeRow.isMeasured}
        onclick={() => activeRow && enter({ action: 'delete', row: activeRow.index })}
      >
        Delete row
      </button>
    </div>
  </div>
  <p class="muted small">
    Enter goes to the next cell. Empty stations are automatic, and a To of - makes a splay. A plumb
    has up, down or ±{layout.isGrads ? 100 : 90} as its inclination, and no azimuth. Rows can be pasted
    from a spreadsheet.
  </p>
{/if}

<style>
  .sheet {
    position: relative;
    max-height: max(9rem, 100dvh - 26rem);
    overflow: auto;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
    scroll-padding-top: 3rem;
  }
  th {
    position: sticky;
    top: 0;
    z-index: 1;
    padding: var(--space-1);
    background: var(--sunken);
    line-height: 1.15;
    vertical-align: top;
  }
  td {
    padding: 0;
    border-right: 1px solid var(--line);
  }
  .sheet td input[data-column] {
    width: 100%;
    min-width: 4rem;
    min-height: min(var(--control), 2.5rem);
    padding: 0 var(--space-1);
    border: 0;
    border-radius: 0;
    background: none;
    outline-offset: -2px;
  }
  .sheet td input[data-column='comment'] {
    min-width: 9rem;
  }
  input[inputmode='decimal'] {
    text-align: right;
  }
  .sheet td input:read-only,
  input::placeholder,
  .marks {
    color: var(--muted);
  }
  .marks {
    padding-inline: var(--space-1);
    white-space: nowrap;
  }
  .new {
    background: var(--accent-soft);
  }
  .active {
    background: var(--hover);
  }
  .warned {
    background: var(--warning-soft);
  }
  .excluded input {
    text-decoration: line-through;
  }
  .foot {
    gap: var(--space-2);
  }
</style>
