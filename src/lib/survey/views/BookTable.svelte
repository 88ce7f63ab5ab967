<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { BookRow } from '../worker/pages';
  import { BOOK_ACTIONS, type BookAction, type Question } from './book-actions';
  import type { SurveyDesk } from './desk.svelte';
  import TextDialog from './TextDialog.svelte';

  const { desk, count }: { desk: SurveyDesk; count: number } = $props();

  const COLUMNS = [
    { label: 'From', width: 6 },
    { label: 'To', width: 6 },
    { label: 'Length (m)', width: 8.5, isNumber: true },
    { label: 'Azimuth (°)', width: 9.5, isNumber: true },
    { label: 'Incl. (°)', width: 6.5, isNumber: true },
    { label: 'Kind', width: 10 },
    { label: 'Remarks', width: 14, grows: true },
  ];

  let question = $state.raw<Question & { first: number }>();
  /** For touch screens, which have no Shift key. */
  let picksRange = $state(false);

  async function act({ does }: BookAction): Promise<void> {
    const { range } = desk;
    if (!range) return;
    if (typeof does === 'function') {
      const row = await desk.call((worker) => worker.row(range.first));
      question = row && { ...does(row), first: range.first };
    } else if (await desk.edit({ action: does, ...range })) {
      picksRange = false;
      if (does === 'group' && desk.picked === range.last) desk.pick(range.first);
      else if (does === 'group') desk.pick(desk.picked);
    }
  }

  function answer(
    { action, first, value }: Question & { first: number },
    text: string,
  ): Promise<void> {
    const edit =
      action === 'rename' ? { action, station: value, text } : { action, first, last: first, text };
    return desk.call((worker) => worker.edit(edit));
  }

  function onkeydown(event: KeyboardEvent): void {
    const isTyping = (event.target as Element).closest(
      'input:not([type=checkbox]), select, textarea, dialog',
    );
    const action = BOOK_ACTIONS.find(({ key }) => key === event.key.toLowerCase());
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !action || !desk.range)
      return;
    event.preventDefault();
    void act(action);
  }
</script>

<svelte:window {onkeydown} />

<Panel flush>
  <DataTable
    label="Legs and splays"
    columns={COLUMNS}
    {count}
    rows={(first, length) => desk.ask((worker) => worker.rows(first, length))}
    selected={desk.picked}
    isMarked={(index) =>
      desk.range !== undefined && index >= desk.range.first && index <= desk.range.last}
    onselect={(index, _, event) => desk.pick(index, event.shiftKey || picksRange)}
    follow={desk.picked === undefined}
    visibleRows={12}
  >
    {#snippet cell({ cells, kind, isExcluded, hasWarning }: BookRow, column: number)}
      {@const isLast = column === COLUMNS.length - 1}
      <span
        class:muted={kind !== 'leg' || isExcluded}
        class:leg={kind === 'leg' && !isLast}
        class:excluded={isExcluded && !isLast}
        title={cells[column]}
      >
        {#if isLast && hasWarning}<TriangleAlert
            size="1em"
            color="var(--warning)"
            role="img"
            aria-label="warning"
          />{/if}{cells[column]}
      </span>
    {/snippet}
  </DataTable>
</Panel>
<fieldset class="row actions small" aria-label="Edit the picked rows" disabled={!desk.range}>
  {#each BOOK_ACTIONS as action (action.key)}
    <button title={action.title} aria-keyshortcuts={action.key} onclick={() => act(action)}>
      {action.label}<kbd aria-hidden="true">{action.key.toUpperCase()}</kbd>
    </button>
  {/each}
  <label><input type="checkbox" bind:checked={picksRange} />Pick a range</label>
</fieldset>
{#if question}
  {@const asked = question}
  <TextDialog
    {...asked}
    onanswer={(text) => answer(asked, text)}
    onclose={() => (question = undefined)}
  />
{/if}

<style>
  .leg {
    font-weight: 600;
  }
  .excluded {
    text-decoration: line-through;
  }
  span :global(svg) {
    margin-right: var(--space-1);
    vertical-align: -0.125em;
  }
  .actions {
    gap: var(--space-1);
  }
  .actions button {
    padding: 0 var(--space-2);
  }
  kbd {
    padding-block: 0;
    border: 0;
    color: var(--muted);
  }
  @media (pointer: coarse) {
    kbd {
      display: none;
    }
  }
</style>
