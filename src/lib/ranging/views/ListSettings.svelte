<script lang="ts">
  import { collection } from '$lib/storage/collection';
  import { decodeText, toAsciiCompatible } from '$lib/text/encoding';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { BUILT_IN, BUILT_IN_DATE, LISTS_ID, mergeLists, readList } from '../lists/lists';
  import type { Lists, StoredLists } from '../lists/lists';

  const { reread }: { reread: () => void } = $props();

  const settings = collection<StoredLists>('settings');
  const loaded = answerTo(() => settings.get(LISTS_ID));

  const sizeOf = ({ targets, stations }: Lists): string =>
    `${counted(targets.length, 'target')} and ${counted(new Set(stations.map(({ pad }) => pad)).size, 'pad')}`;

  async function load(files: File[]): Promise<void> {
    const texts = await Promise.all(
      files.map(async (file) =>
        decodeText(toAsciiCompatible(new Uint8Array(await file.arrayBuffer()))),
      ),
    );
    const lists = texts.map((text) => readList(text)).reduce(mergeLists);
    await settings.update(LISTS_ID, (older) => ({
      id: LISTS_ID,
      ...mergeLists(older ?? lists, lists),
    }));
    tell('ok', `Loaded ${sizeOf(lists)}.`);
    reread();
  }
</script>

<Panel title="Lists of targets and stations">
  <p>
    Built in: {sizeOf(BUILT_IN)}, as of {BUILT_IN_DATE}.
    {#if loaded.value}Loaded by you, and used first: {sizeOf(loaded.value)}.{/if}
    What is in no list is not checked.
  </p>
  <p class="muted">
    A list is a CSV or tab-separated table. Targets have the columns <code>name</code>,
    <code>ilrs_id</code>,
    <code>sic</code>, <code>norad</code>, <code>bin_s</code> and <code>v1_type</code>; stations have
    <code>code</code>,
    <code>pad</code>, <code>system</code> and <code>occupancy</code>.
  </p>
  <div class="row">
    <FileButton
      label="Load newer lists"
      multiple
      onfiles={(files) => load(files).catch(tellFailure)}
    />
    {#if loaded.value}
      <button
        onclick={() =>
          discardWithUndo('Your ILRS list', [{ store: 'settings', id: LISTS_ID }]).then(
            reread,
            tellFailure,
          )}
      >
        Use only the built-in lists
      </button>
    {/if}
  </div>
</Panel>
