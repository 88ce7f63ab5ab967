<script lang="ts">
  import Projector from '@lucide/svelte/icons/projector';
  import { resolve } from '$app/paths';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { carry } from '$lib/ui/drops';
  import Panel from '$lib/ui/Panel.svelte';
  import type { ShowFileQueries } from '../inspect/show-file';

  const { ask, file }: FormatViewProps<ShowFileQueries> = $props();

  const cues = answerTo(() => ask.cues());
</script>

<Panel title="Cues" flush>
  {#snippet actions()}
    <a class="button" href={resolve('/show')} onclick={() => carry(file)}>
      <Projector />Open on the desk
    </a>
  {/snippet}
  <DataTable
    label="Cues"
    columns={[
      { label: 'Page', width: 5, isNumber: true },
      { label: 'Name', width: 24, grows: true },
      { label: 'Source', width: 24, grows: true },
      { label: 'Clips', width: 6, isNumber: true },
    ]}
    count={cues.value?.length ?? 0}
    rows={(first, count) => cues.value?.slice(first, first + count) ?? []}
  />
</Panel>
