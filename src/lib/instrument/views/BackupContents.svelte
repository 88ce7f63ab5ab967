<!-- What a backup holds beside its settings, and what it lacks. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { byteSize, counted } from '$lib/text/numbers';
  import Details from '$lib/ui/Details.svelte';
  import { download } from '$lib/ui/download';
  import Notice from '$lib/ui/Notice.svelte';
  import { missingFrom, unpackFile, type Backup } from '../backup/file';

  const { backup }: { backup: Backup } = $props();

  const missing = $derived(missingFrom(backup));
  const absent = $derived(Object.values(backup.lacks ?? {}).filter(({ isAbsent }) => isAbsent));
  const files = $derived(Object.entries(backup.files ?? {}));
</script>

{#if backup.caveat}<Notice tone="warning">Its values are unchecked. {backup.caveat}</Notice>{/if}
{#if missing.length > 0}
  <Notice tone="warning">
    This backup lacks {counted(missing.length, 'item')} that could not be read:<Details
      lines={missing}
    />
  </Notice>
{/if}
{#if absent.length > 0}
  <p class="muted small">
    Not in it, because the device has none: {absent.map(({ label }) => label).join(', ')}.
  </p>
{/if}
{#if files.length > 0}
  <details>
    <summary>{counted(files.length, 'file')} in this backup</summary>
    <p class="muted small">
      Files are compared, but a restore does not write them. Save one to upload it.
    </p>
    <div class="row">
      {#each files as [name, file] (name)}
        <button onclick={() => download(name, new Blob([unpackFile(file)]))}>
          <Download />{name}<span class="muted small">{byteSize(file.bytes)}</span>
        </button>
      {/each}
    </div>
  </details>
{/if}

<style>
  details p {
    margin-block: var(--space-2);
  }
</style>
