<!-- Shots as the instrument sent them, and every field of the one that is picked. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Fact } from '../cavway/describe';

  interface Props {
    count: number;
    rows: (first: number, count: number) => Promise<string[][]>;
    facts: (index: number) => Promise<Fact[]>;
    /** Given the first and the last of the picked shots. */
    tools?: Snippet<[range: number[] | undefined]>;
  }
  const { count, rows, facts, tools }: Props = $props();

  const COLUMNS = [
    { label: 'Time', width: 19 },
    { label: 'Kind', width: 9 },
    { label: 'Length (m)', width: 8.5, isNumber: true },
    { label: 'Azimuth (°)', width: 9.5, isNumber: true },
    { label: 'Incl. (°)', width: 6.5, isNumber: true },
    { label: 'Accuracy', width: 12, grows: true },
  ];

  let selected = $state<number>();
  let anchor = $state(0);
  const range = $derived(
    selected === undefined ? undefined : [anchor, selected].sort((a, b) => a - b),
  );
  const detail = answerTo(() => (selected === undefined ? undefined : facts(selected)));
</script>

<Panel title={counted(count, 'shot')} flush>
  {#snippet actions()}{@render tools?.(range)}{/snippet}
  <DataTable
    label="Shots"
    columns={COLUMNS}
    {count}
    {rows}
    {selected}
    isMarked={(index) => range !== undefined && index >= range[0] && index <= range[1]}
    onselect={(index, _, event) => ([selected, anchor] = [index, event.shiftKey ? anchor : index])}
    follow={selected === undefined}
    visibleRows={10}
  />
</Panel>
{#if detail.value}
  <Panel title="Every field"><Facts facts={detail.value} /></Panel>
{:else}
  <p class="muted">Pick a shot to see every field of it.</p>
{/if}
