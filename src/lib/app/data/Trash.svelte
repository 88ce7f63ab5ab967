<script lang="ts">
  import { emptyTrash, listDiscarded, restore, trash } from '$lib/storage/trash';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { confirm } from '$lib/ui/confirm.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { timeText } from '$lib/ui/plot-options';

  let changes = $state(0);
  const answer = answerTo(() => (void changes, listDiscarded()));
  const items = $derived(answer.value?.toSorted((a, b) => b.updatedAt - a.updatedAt) ?? []);
  $effect(() => trash.watch(() => changes++));

  async function empty(): Promise<void> {
    const names = items
      .slice(0, 5)
      .map(({ label }) => label)
      .join(', ');
    const text = `${counted(items.length, 'item')} will be lost for good: ${names}${items.length > 5 ? ' and more' : ''}.`;
    if (await confirm({ title: 'Empty the trash?', text, action: 'Empty' })) await emptyTrash();
  }
</script>

<Panel title="Trash">
  {#snippet actions()}
    {#if items.length > 0}<button onclick={() => empty().catch(tellFailure)}>
        Empty the trash
      </button>{/if}
  {/snippet}
  {#each items as { id, label, updatedAt } (id)}
    <div class="row">
      <span class="grow">{label}</span>
      <span class="muted small">{timeText(updatedAt / 1000, 'local').slice(0, 16)}</span>
      <button
        aria-label="Put back {label}"
        onclick={() => restore(id).then(() => tell('ok', `${label} is back.`), tellFailure)}
      >
        Put back
      </button>
    </div>
  {:else}
    <p class="muted">What you delete waits here until you empty the trash.</p>
  {/each}
</Panel>
