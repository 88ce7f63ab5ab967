<script lang="ts">
  import { watchStores } from '$lib/storage/collection';
  import { database, STORES } from '$lib/storage/database';
  import { byteSize, grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';

  const COUNTED = {
    shots: 'Cave shots',
    surveys: 'Surveys',
    backups: 'Device backups',
    recordings: 'Recordings',
    cues: 'Show cues',
  };

  let changes = $state(0);
  let wasRefused = $state(false);
  $effect(() => watchStores(STORES, () => changes++));

  async function measure(): Promise<[string, string][]> {
    const { usage, quota } = (await navigator.storage?.estimate()) ?? {};
    const counts = Object.entries(COUNTED).map(
      async ([store, label]): Promise<[string, string]> => [
        label,
        grouped(await (await database()).count(store)),
      ],
    );
    return [
      ...(await Promise.all(counts)),
      [
        'Space used, with the app',
        usage && quota ? `${byteSize(usage)} of ${byteSize(quota)}` : 'unknown',
      ],
    ];
  }

  const facts = answerTo(() => (void changes, measure()));
  const isPersistent = answerTo(() => (void changes, navigator.storage?.persisted() ?? false));

  async function persist(): Promise<void> {
    wasRefused = !(await navigator.storage?.persist());
    changes++;
  }
</script>

<Panel title="In this browser">
  <Facts facts={facts.value ?? []} />
  {#if isPersistent.value}
    <Notice tone="ok">The browser keeps this data until you clear it.</Notice>
  {:else if isPersistent.value === false}
    <Notice tone="warning">
      The browser may clear this data when the disk runs low.
      {#if wasRefused}It declined to keep it: install Fieldbeam as an app or bookmark it, then ask
        again.{/if}
      {#snippet actions()}<button onclick={persist}>Ask it to keep the data</button>{/snippet}
    </Notice>
  {/if}
</Panel>
