<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { BookRow } from '../worker/table-rows';
  import { BOOK_ACTIONS, type BookAction, type Question } from './book-actions';
  import type { SurveyClient } from './survey-client.svelte';
  import TextDialog from './TextDialog.svelte';

  const { client, count }: { client: SurveyClient; count: number } = $props();

  const COLUMNS = [
    { label: 'From', width: 5.2 },
    { label: 'To', width: 5 },
    { label: 'Length (m)', width: 9, isNumber: true },
    { label: 'Azimuth (°)', width: 9.5, isNumber: true },
    { label: 'Incl. (°)', width: 6.5, isNumber: true },
    { label: 'Kind', width: 8 },
    { label: 'Remarks', width: 10, grows: true },
  ];

  let question = $state.raw<Question & { first: number }>();
  /** For touch screens, which have no Shift key. */
  let picksRange = $state(false);

  async function act({ does }: BookAction): Promise<void> {
    const { range } = client;
    if (!range) return;
    if (typeof does === 'function') {
      const row = await client.call((worker) => worker.row(range.first));
      question = row && { ...does(row), first: range.first };
    } else if (await client.edit({ action: does, ...range })) {
      picksRange = false;
      if (does === 'group' && client.picked === range.last) client.pick(range.first);
      else if (does === 'group') client.pick(client.picked);
    }
  }

  function answer(
    { action, first, value }: Question & { first: number },
    text: string,
  ): Promise<void> {
    const edit =
      action === 'rename' ? { action, station: value, text } : { action, first, last: first, text };
    return client.call((worker) => worker.edit(edit));
  }

  function onkeydown(event: KeyboardEvent): void {
    const isTyping = (event.target as Element).closest(
      'input:not([type=checkbox]), select, textarea, dialog',
    );
    const action = BOOK_ACTIONS.find(({ key }) => key === event.key.toLowerCase());
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !action || !client.range)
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
    rows={(first, length) => client.ask((worker) => worker.rows(first, length))}
    selected={client.picked}
    isMarked={(index) =>
      client.range !== undefined && index >= client.range.first && index <= client.range.last}
    onselect={(index, _, event) => client.pick(index, event.shiftKey || picksRange)}
    follow={client.picked === undefined}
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
        {#if column === 0 && hasWarning}<TriangleAlert
            size="1em"
            color="var(--warning)"
            role="img"
            aria-label="warning"
          />{/if}{cells[column]}
      </span>
    {/snippet}
  </DataTable>
</Panel>
<fieldset class="row actions small" aria-label="Edit the picked rows" disabled={!client.range}>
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
