<script lang="ts">
  import { watchStores } from '$lib/storage/collection';
  import { STORES } from '$lib/storage/database';
  import { byteSize, grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { LASTING_ADVICE } from './lasting';
  import { countCues, countOf } from './work';

  const COUNTED: [label: string, count: () => Promise<number>][] = [
    ['Cave shots', () => countOf('shots')],
    ['Surveys', () => countOf('surveys')],
    ['Device backups', () => countOf('backups')],
    ['Recordings', () => countOf('recordings')],
    ['Show cues', countCues],
  ];

  let changes = $state(0);
  let wasRefused = $state(false);
  $effect(() => watchStores(STORES, () => changes++));

  /** The quota is left out: Chrome gives the usage plus 10 GiB, whatever the disk has. */
  async function measure(): Promise<[string, string][]> {
    const { usage } = (await navigator.storage?.estimate().catch(() => {})) ?? {};
    const counts = COUNTED.map(async ([label, count]): Promise<[string, string]> => [
      label,
      grouped(await count()),
    ]);
    return [
      ...(await Promise.all(counts)),
      ['Space used, with the app', usage ? byteSize(usage) : 'unknown'],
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
      {#if wasRefused}It declined to keep it. {LASTING_ADVICE}{/if}
      {#snippet actions()}<button onclick={persist}>Ask it to keep the data</button>{/snippet}
    </Notice>
  {/if}
</Panel>
