<script lang="ts">
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { SurveyClient } from './survey-client.svelte';

  const { client }: { client: SurveyClient } = $props();
  const row = answerTo(() => {
    const { picked } = client;
    return picked === undefined ? undefined : client.ask((worker) => worker.row(picked));
  });
</script>

{#if row.value}
  <Panel title={row.value.title}>
    {#if row.value.comment}<p>{row.value.comment}</p>{/if}
    {#if row.value.facts.length > 0}<Facts facts={row.value.facts} />{/if}
    {#each row.value.readings as { text, warning, facts }, i (i)}
      {#if facts.length > 0}
        <details>
          <summary>Raw reading: {text}</summary>
          <Facts {facts} />
        </details>
      {:else}
        <p>Raw reading: {text}</p>
      {/if}
      {#if warning}<p class="muted small">{warning}</p>{/if}
    {/each}
  </Panel>
{:else}
  <p class="muted">Pick a row, or a leg on the map, to edit it. Hold Shift to pick a range.</p>
{/if}
