<script lang="ts">
  import Panel from '$lib/ui/Panel.svelte';
  import type { Group } from '../device';
  import ActionRow from './ActionRow.svelte';
  import type { Connection } from './connection.svelte';
  import SettingRow from './SettingRow.svelte';

  const { connection, group }: { connection: Connection; group: Group } = $props();

  let picked = $state('');
  const rows = $derived(Object.entries(group.rows));
  const chosen = $derived(rows.find(([id]) => id === picked) ?? rows[0]);
</script>

<Panel title={group.title}>
  {#if group.style === 'form'}
    <select
      aria-label="Command: {group.title}"
      value={chosen[0]}
      onchange={({ currentTarget }) => (picked = currentTarget.value)}
    >
      {#each rows as [id, { label }] (id)}<option value={id}>{label}</option>{/each}
    </select>
  {/if}
  <div class="row">
    {#each group.style === 'form' ? [chosen] : rows as [id, row] (id)}
      <div class:line={row.kind !== 'action' || row.inputs || row.help}>
        {#if row.kind === 'action'}
          <ActionRow {connection} {id} {row} />
        {:else}
          <SettingRow {connection} {id} {row} />
        {/if}
      </div>
    {/each}
  </div>
</Panel>

<style>
  .row {
    align-items: start;
    row-gap: var(--space-3);
  }
  /* Only plain buttons share a line. */
  .line {
    width: 100%;
  }
</style>
