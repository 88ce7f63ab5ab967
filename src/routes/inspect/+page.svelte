<script lang="ts">
  import DropZone from '$lib/app/DropZone.svelte';
  import FileList from '$lib/app/FileList.svelte';
  import FileReport from '$lib/app/FileReport.svelte';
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

  const { files, selected } = $derived(inspector);
  const reading = $derived(files.find(({ progress }) => progress !== undefined));
  const trySample = (id: string): Promise<void> => inspector.addSample(id).catch(tellFailure);
  onTrial(() => trySample(formats[0].id));
</script>

<Page title="Inspect">
  {#snippet actions()}
    {#if selected}<FileButton
        label="Add files"
        multiple
        onfiles={(added) => openFiles(added).catch(tellFailure)}
      />{/if}
  {/snippet}
  {#if files.length > 1}<FileList />{/if}
  {#if reading}
    <Progress
      label="Reading {reading.file.name}"
      fraction={reading.progress}
      oncancel={() => inspector.cancel()}
    />
  {/if}
  {#if !selected}
    <DropZone>
      <div class="row samples">
        <span class="muted">Or try a sample:</span>
        {#each formats as { id, label } (id)}<button onclick={() => trySample(id)}>
            {label}
          </button>{/each}
      </div>
    </DropZone>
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
</Page>

<style>
  .samples {
    justify-content: center;
    margin-top: var(--space-4);
  }
</style>
