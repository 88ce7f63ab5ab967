<script lang="ts">
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { SurveyDesk } from './desk.svelte';

  const { desk }: { desk: SurveyDesk } = $props();
  const row = answerTo(() => {
    const { picked } = desk;
    return picked === undefined ? undefined : desk.ask((worker) => worker.row(picked));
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
