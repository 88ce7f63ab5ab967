<!-- How a memory map was understood. -->
<script lang="ts">
  import { counted } from '$lib/text/numbers';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { AREAS } from '../frames';
  import type { Element, MemoryMap } from '../memio';

  const { map }: { map: MemoryMap } = $props();

  const COLUMNS = [
    { label: 'Area', width: 17 },
    { label: 'Element', width: 22, grows: true },
    { label: 'Offset', width: 6, isNumber: true },
    { label: 'Size', width: 8 },
    { label: 'Description', width: 24, grows: true },
    { label: 'Read as', width: 30, grows: true },
  ];
  const SKIPPED = [
    { label: 'Line', width: 5, isNumber: true },
    { label: 'Why', width: 44, grows: true },
    { label: 'Text', width: 44, grows: true },
  ];

  function meaningOf({ bit, length, choices, decimals, unit = '' }: Element): string {
    if (bit !== undefined) return 'On or off';
    if (![1, 2, 4].includes(length)) return 'Text or bytes';
    if (choices)
      return Object.entries(choices)
        .map((pair) => pair.join(' = '))
        .join(', ');
    return `123 is ${(123 / 10 ** decimals).toFixed(decimals)} ${unit}`;
  }

  function cellsOf(element: Element): string[] {
    const { area, name, offset, bit, length, description } = element;
    const size = bit === undefined ? counted(length, 'byte') : `bit ${bit}`;
    return [AREAS[area].label, name, String(offset), size, description, meaningOf(element)];
  }
</script>

{#if map.elements.length > 0}
  <DataTable
    label="Values in the map"
    columns={COLUMNS}
    count={map.elements.length}
    rows={(first, count) => map.elements.slice(first, first + count).map(cellsOf)}
  />
{/if}
{#if map.skipped.length > 0}
  <h3>{counted(map.skipped.length, 'line')} left out</h3>
  <DataTable
    label="Lines left out"
    columns={SKIPPED}
    count={map.skipped.length}
    visibleRows={6}
    rows={(first, count) =>
      map.skipped
        .slice(first, first + count)
        .map(({ line, reason, text }) => [String(line), reason, text])}
  />
{/if}
