<script lang="ts">
  import { resolve } from '$app/paths';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { carry } from '$lib/ui/drops';
  import Panel from '$lib/ui/Panel.svelte';
  import { entriesOf, showEntry } from '../backup/file';
  import type { BackupQueries } from '../backup/format';

  const { ask, file }: FormatViewProps<BackupQueries> = $props();
  const backup = answerTo(() => ask.backup());

  const COLUMNS = ['Setting', 'Value'].map((label) => ({ label, width: 24, grows: true }));
  const rows = $derived(
    (backup.value ? entriesOf(backup.value) : []).map(([, entry]) => [
      entry.label,
      showEntry(entry),
    ]),
  );
</script>

{#if backup.value}
  {@const { device, model } = backup.value}
  <Panel title={model || 'Settings'} flush>
    {#snippet actions()}
      <a class="button primary" href={resolve(`/devices/${device}/`)} onclick={() => carry(file)}>
        Compare or restore
      </a>
    {/snippet}
    <DataTable
      label="Settings"
      columns={COLUMNS}
      count={rows.length}
      rows={(first, count) => rows.slice(first, first + count)}
    />
  </Panel>
{/if}
