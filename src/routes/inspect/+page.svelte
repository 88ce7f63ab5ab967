<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';
  import DropZone from '$lib/app/DropZone.svelte';
  import FileList from '$lib/app/FileList.svelte';
  import FileReport from '$lib/app/FileReport.svelte';
  import GlimpseView from '$lib/app/GlimpseView.svelte';
  import { inspector } from '$lib/app/inspector.svelte';
  import { openFiles } from '$lib/app/open-files';
  import { formats } from '$lib/catalogue';
  import Empty from '$lib/ui/Empty.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Page from '$lib/ui/Page.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import { onTrial } from '$lib/ui/trial';

  /** More files than these are a batch, whose verdicts matter more than one file's picture. */
  const MOST_BESIDE = 12;
  const isWide = new MediaQuery('min-width: 80rem');

  const { files, selected } = $derived(inspector);
  const isListBeside = $derived(isWide.current && files.length > 1 && files.length <= MOST_BESIDE);
  const reading = $derived(files.find(({ progress }) => progress !== undefined));
  const trySample = (id: string): Promise<void> => inspector.addSample(id).catch(tellFailure);
  onTrial((id) => trySample(id ?? formats[0].id));
</script>

<Page title="Inspect" isTitleHidden={selected !== undefined}>
  <div class="stack" class:beside={isListBeside}>
    {#if files.length > 1}<FileList isNarrow={isListBeside} />{/if}
    <div class="stack report">
      {#if selected}
        <!-- It stays while files come and go, or its file picker would lose what is chosen. -->
        <div class="corner">
          <FileButton
            label="Add files"
            multiple
            onfiles={(added) => openFiles(added).catch(tellFailure)}
          />
        </div>
      {/if}
      {#if reading}
        <Progress
          label="Reading {reading.file.name}"
          fraction={reading.progress}
          oncancel={() => inspector.cancel()}
        />
      {/if}
      {#if !selected}
        <DropZone />
        <h2>Or try a sample</h2>
        <div class="columns" style:--column="13rem">
          {#each formats as { id, label } (id)}<button onclick={() => trySample(id)}>
              {label}
            </button>{/each}
        </div>
      {:else if selected.opened && selected.reader}
        {#key selected.reader}
          <FileReport
            file={selected.file}
            opened={selected.opened}
            reader={selected.reader}
            onclose={() => inspector.close([selected])}
            onopenas={(format) => inspector.openAs(selected, format)}
          />
        {/key}
      {:else if selected.glimpse}
        <GlimpseView glimpse={selected.glimpse} />
      {:else if selected.opened && selected.hasFailed}
        <Notice tone="error">
          <strong>{selected.source.name}</strong>: {selected.opened.report.findings[0].message}
          {#snippet actions()}<button onclick={() => inspector.close([selected])}>
              Close
            </button>{/snippet}
        </Notice>
      {:else if selected.isCancelled}
        <Empty title="Reading was cancelled">
          {selected.file.name} was not read to its end.
          {#snippet actions()}<button onclick={() => inspector.select(selected)}>
              Read it again
            </button>{/snippet}
        </Empty>
      {/if}
    </div>
  </div>
</Page>

<style>
  .beside {
    display: grid;
    grid-template-columns: 21rem minmax(0, 1fr);
    align-items: start;
  }
  .report {
    --corner: 7.75rem;

    position: relative;
  }
  .corner {
    position: absolute;
    right: 0;
  }
  .corner + :global(:not(header)) {
    min-height: var(--control);
    margin-right: var(--corner);
  }
</style>
