<script lang="ts">
  import { counted } from '$lib/text/numbers';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { compare, type Difference } from '../backup/file';
  import type { KeptBackup } from '../backup/store';

  const { left, right }: Record<'left' | 'right', Omit<KeptBackup, 'id'>> = $props();

  let showsAll = $state(false);
  const all = $derived(compare(left.backup, right.backup));
  const different = $derived(all.filter(({ isSame }) => !isSame));
  const shown = $derived(showsAll ? all : different);
  const columns = $derived(
    ['Setting', left.name, right.name].map((label) => ({ label, width: 24, grows: true })),
  );
</script>

{#if left.backup.model !== right.backup.model}
  <Notice tone="warning">
    These are of different models: "{left.backup.model}" and "{right.backup.model}".
  </Notice>
{/if}
<Panel title="{counted(different.length, 'difference')} in {counted(all.length, 'setting')}" flush>
  {#snippet actions()}
    <label><input type="checkbox" bind:checked={showsAll} />Show all</label>
  {/snippet}
  {#if shown.length > 0}
    <DataTable
      label="Comparison"
      {columns}
      count={shown.length}
      rows={(first, count) => shown.slice(first, first + count)}
    >
      {#snippet cell(row: Difference, column: number)}
        <svelte:element this={row.isSame ? 'span' : 'strong'}>
          {[row.label, row.left, row.right][column] ?? 'not there'}
        </svelte:element>
      {/snippet}
    </DataTable>
  {/if}
</Panel>
