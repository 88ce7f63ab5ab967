<script lang="ts">
  import DataTable from './DataTable.svelte';

  interface Props {
    count: number;
    /** Lines count from 1. */
    lines: (first: number, count: number) => string[] | Promise<string[]>;
    marked?: { line: number; column?: number };
  }
  const { count, lines, marked }: Props = $props();
  let longest = $state(60);

  async function rows(first: number, wanted: number): Promise<string[]> {
    const texts = await lines(first + 1, wanted);
    longest = Math.max(longest, ...texts.map(({ length }) => length + 1));
    return texts;
  }
</script>

<DataTable
  label="Lines"
  mono
  {count}
  {rows}
  visibleRows={18}
  selected={marked && Math.min(marked.line, count) - 1}
  columns={[
    { label: 'Line', width: Math.max(4, String(count).length), isNumber: true },
    { label: 'Text', width: longest, grows: true },
  ]}
>
  {#snippet cell(text, column, index)}
    {@const at = marked?.line === index + 1 ? marked.column : undefined}
    {#if column === 0}<span class="muted">{index + 1}</span>{:else if at}{text.slice(
        0,
        at - 1,
      )}<mark>{text[at - 1] ?? ' '}</mark>{text.slice(at)}{:else}{text}{/if}
  {/snippet}
</DataTable>

<style>
  mark {
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
