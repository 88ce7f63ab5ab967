<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { CrdQueries } from '../inspect/crd-queries';

  const {
    ask,
    pass,
    reveal,
  }: Pick<FormatViewProps<CrdQueries>, 'ask' | 'reveal'> & { pass: number } = $props();
  const headers = answerTo(() => ask.headers(pass));
</script>

<div>
  {#each headers.value ?? [] as { id, title, line, facts } (line)}
    <Panel title="{id} {title}">
      {#snippet actions()}<button class="quiet" onclick={() => reveal({ line })}>
          Line {line}
        </button>{/snippet}
      <Facts {facts} />
    </Panel>
  {/each}
</div>

<style>
  div {
    columns: 21rem;
    column-gap: var(--space-3);
  }
  div > :global(*) {
    margin-bottom: var(--space-3);
    break-inside: avoid;
  }
</style>
