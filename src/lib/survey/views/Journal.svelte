<script lang="ts">
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import ShotTable from './ShotTable.svelte';
  import type { SurveyClient } from './survey-client.svelte';

  const { client, count }: { client: SurveyClient; count: number } = $props();
</script>

{#if count === 0}
  <Empty title="No shots from an instrument">
    Every shot that an X1 sends is kept here, whichever survey it went to. Connect one.
  </Empty>
{:else}
  <ShotTable
    {count}
    rows={(first, length) => client.ask((worker) => worker.journal(first, length))}
    facts={(index) => client.ask((worker) => worker.journalFacts(index))}
  >
    {#snippet tools(range)}
      <button
        disabled={!range}
        title="For shots that went to another survey. None is added twice."
        onclick={() => range && client.run((worker) => worker.addShots(range[0], range[1]))}
      >
        Add to this survey
      </button>
      <button
        onclick={() =>
          client.run(async (worker) => download('shots.csv', await worker.journalAsCsv()))}
      >
        Export CSV
      </button>
    {/snippet}
  </ShotTable>
{/if}
