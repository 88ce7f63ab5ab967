<script lang="ts">
  import { hex } from '$lib/bytes/hex';
  import DataTable from './DataTable.svelte';

  interface Props {
    size: number;
    bytes: (offset: number, length: number) => Uint8Array | Promise<Uint8Array>;
    marked?: { offset: number; length?: number };
    visibleRows?: number;
  }
  const { size, bytes, marked, visibleRows = 18 }: Props = $props();

  const PER_ROW = 16;
  const COLUMNS = [
    { label: 'Offset', width: 9, isNumber: true },
    { label: 'Bytes', width: 48 },
    { label: 'Text', width: 16, grows: true },
  ];
  const count = $derived(Math.ceil(size / PER_ROW));

  async function rows(first: number, wanted: number): Promise<Uint8Array[]> {
    const read = await bytes(first * PER_ROW, wanted * PER_ROW);
    return Array.from({ length: wanted }, (_, i) => read.subarray(i * PER_ROW, (i + 1) * PER_ROW));
  }

  const isMarked = (offset: number): boolean =>
    !!marked && offset >= marked.offset && offset < marked.offset + (marked.length ?? 1);
  const textOf = (byte: number, column: number): string =>
    column === 1 ? hex(byte) : byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';
</script>

<DataTable
  label="Bytes"
  mono
  columns={COLUMNS}
  {count}
  {rows}
  {visibleRows}
  selected={marked && Math.min(Math.floor(marked.offset / PER_ROW), count - 1)}
>
  {#snippet cell(row, column, index)}
    {#if column === 0}<span class="muted">
        {index * PER_ROW}
      </span>{:else}{#each row as byte, i (i)}<svelte:element
          this={isMarked(index * PER_ROW + i) ? 'mark' : 'span'}
          class:byte={column === 1}
        >
          {textOf(byte, column)}
        </svelte:element>{/each}{/if}
  {/snippet}
</DataTable>

<style>
  .byte {
    padding-inline: 0.49ch;
  }
  mark {
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
