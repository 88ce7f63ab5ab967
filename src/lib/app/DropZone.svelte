<script lang="ts">
  import FileSearch from '@lucide/svelte/icons/file-search';
  import type { Snippet } from 'svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import { chooseFolder } from './folders';
  import { openFiles } from './open-files';

  const { children }: { children?: Snippet } = $props();
</script>

<div class="stack zone">
  <div class="row">
    <FileSearch size={34} strokeWidth={1.4} />
    <div class="words">
      <h2>Drop files anywhere</h2>
      <p class="muted">Or folders, or zip, gz and .Z files. They never leave this computer.</p>
    </div>
    <FileButton
      label="Choose files"
      multiple
      primary
      onfiles={(files) => openFiles(files).catch(tellFailure)}
    />
    <button onclick={() => chooseFolder().then(openFiles).catch(tellFailure)}>
      Choose a folder
    </button>
  </div>
  {@render children?.()}
</div>

<style>
  .zone {
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border: 1.5px dashed var(--line-strong);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  .row > :global(svg) {
    color: var(--accent);
  }
  h2 {
    font-size: var(--text-large);
  }
  .words {
    flex: 1 1 15rem;
  }
</style>
