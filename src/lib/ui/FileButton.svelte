<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';

  interface Props {
    label: string;
    multiple?: boolean;
    primary?: boolean;
    onfiles: (files: File[]) => void;
  }
  const { label, multiple = false, primary = false, onfiles }: Props = $props();

  function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const files = [...(input.files ?? [])];
    // Otherwise picking the same file again, after mending it, would do nothing.
    input.value = '';
    if (files.length > 0) onfiles(files);
  }
</script>

<label class="button" class:primary>
  <FolderOpen />{label}
  <input class="unseen" type="file" {multiple} {onchange} />
</label>

<style>
  label {
    position: relative;
  }
  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
    outline-offset: 1px;
  }
</style>
