<!-- A table of any length. It draws, and asks for, only the rows that are on screen. -->
<script lang="ts" generics="Row">
  import { tick, untrack, type Snippet } from 'svelte';
  import { clamp } from '$lib/maths/clamp';
  import { newestOnly } from './newest-only';
  import { scrollScale, type Column } from './table';

  interface Props {
    label: string;
    columns: readonly Column[];
    count: number;
    /** Asked again whenever state that it reads changes. */
    rows: (first: number, count: number) => readonly Row[] | Promise<readonly Row[]>;
    /** Draws one cell. Without it, a row is an array of texts. */
    cell?: Snippet<[row: Row, column: number, index: number]>;
    /** Kept in view when it changes. */
    selected?: number;
    /** Makes rows selectable, by pointer and by the arrow keys. */
    onselect?: (index: number, row: Row | undefined, event: MouseEvent | KeyboardEvent) => void;
    /** For rows that are marked besides the selected one. */
    isMarked?: (index: number) => boolean;
    /** The most rows shown at once. */
    visibleRows?: number;
    /** Stays at the end as rows are added, unless the user has scrolled up. */
    follow?: boolean;
    mono?: boolean;
  }
  const {
    label,
    columns,
    count,
    rows,
    cell,
    selected,
    onselect,
    isMarked,
    visibleRows = 14,
    follow = false,
    mono = false,
  }: Props = $props();

  const rowPx = 1.75 * parseFloat(getComputedStyle(document.documentElement).fontSize);
  const ask = newestOnly();
  let scroller: HTMLElement;
  let scrollPx = $state(0);
  let shown = $state.raw<{ first: number; rows: readonly Row[] }>({ first: 0, rows: [] });
  let isAtEnd = true;

  const pageRows = $derived(Math.min(count, visibleRows));
  const scale = $derived(scrollScale(count, rowPx, pageRows * rowPx));
  const topRow = $derived(clamp(scrollPx * scale.rowsPerPx, 0, count - pageRows));
  const first = $derived(Math.max(0, Math.floor(topRow) - 4));
  const template = $derived(
    columns
      .map(({ width, grows }) => {
        const size = `calc(${width}ch + 1rem)`;
        return grows ? `minmax(${size}, 1fr)` : size;
      })
      .join(' '),
  );
  const widthCh = $derived(columns.reduce((sum, { width }) => sum + width, 0));

  $effect(() => {
    const from = first;
    ask(
      rows(from, Math.min(pageRows + 9, count - from)),
      (answer) => (shown = { first: from, rows: answer }),
    );
  });

  $effect(() => {
    if (selected !== undefined) untrack(() => bringIntoView(selected));
  });

  $effect(() => {
    if (follow && count > 0 && isAtEnd)
      void tick().then(() => scroller?.scrollTo({ top: scale.heightPx }));
  });

  function bringIntoView(index: number): void {
    if (index >= topRow && index + 1 <= topRow + pageRows) return;
    const isNear = index >= topRow - 2 && index <= topRow + pageRows + 1;
    const top = isNear
      ? clamp(topRow, index + 1 - pageRows, index)
      : index - Math.floor(pageRows / 3);
    scroller.scrollTop = top / scale.rowsPerPx;
  }

  function onscroll(): void {
    scrollPx = scroller.scrollTop;
    isAtEnd = topRow + pageRows > count - 1;
  }

  function onkeydown(event: KeyboardEvent): void {
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: pageRows,
      PageUp: -pageRows,
      End: count,
      Home: -count,
    };
    if (!onselect || !(event.key in steps) || event.target !== scroller || count === 0) return;
    event.preventDefault();
    const index = clamp((selected ?? -1) + steps[event.key], 0, count - 1);
    onselect(index, shown.rows[index - shown.first], event);
  }
</script>

<div
  class="table"
  class:mono
  class:selectable={onselect}
  role="grid"
  tabindex="0"
  aria-label={label}
  aria-rowcount={count + 1}
  style:--template={template}
  style:--row="{rowPx}px"
  style:--width="calc({widthCh}ch + {columns.length}rem)"
  bind:this={scroller}
  {onscroll}
  {onkeydown}
>
  <div class="head" role="row" aria-rowindex={1}>
    {#each columns as column, i (i)}
      <div role="columnheader" class:number={column.isNumber} title={column.label}>
        {column.label}
      </div>
    {/each}
  </div>
  <div role="rowgroup" style:height="{pageRows * rowPx}px">
    <div class="extent" role="presentation" style:height="{scale.heightPx}px">
      {#each shown.rows.slice(0, Math.max(0, count - shown.first)) as row, i (i)}
        {@const index = shown.first + i}
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
        <div
          role="row"
          aria-rowindex={index + 2}
          aria-selected={index === selected || isMarked?.(index)}
          style:top="{scrollPx + (index - topRow) * rowPx}px"
          onclick={(event) => onselect?.(index, row, event)}
        >
          {#each columns as column, c (c)}
            <div role="gridcell" class:number={column.isNumber}>
              {#if cell}{@render cell(row, c, index)}{:else}{(row as string[])[c]}{/if}
            </div>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .table {
    overflow: auto;
    overflow-anchor: none;
    font-size: var(--text-small);
    outline-offset: -2px;
  }
  .extent {
    position: relative;
    min-width: var(--width);
    overflow: clip;
  }
  [role='row'] {
    position: absolute;
    display: grid;
    grid-template-columns: var(--template);
    width: 100%;
    min-width: var(--width);
    height: var(--row);
    line-height: var(--row);
    box-shadow: inset 0 -1px var(--line);
  }
  .mono [role='rowgroup'] [role='row'] {
    box-shadow: none;
  }
  .head[role='row'] {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--sunken);
    color: var(--muted);
  }
  /* On the cells, because the weight of the row would change the `ch` of its columns. */
  [role='columnheader'] {
    font-weight: 520;
  }
  [role='row'] > div {
    padding: 0 0.5rem;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: pre;
  }
  .number {
    text-align: right;
  }
  .selectable .extent [role='row'] {
    cursor: pointer;
  }
  .extent [role='row']:hover {
    background: var(--hover);
  }
  .extent [role='row'][aria-selected='true'] {
    background: var(--accent-soft);
  }
</style>
