<!-- What goes on behind every page: the offline copy, storage, the wake lock, and opened files. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { busyNames, isAnyRecording } from '$lib/ui/busy.svelte';
  import { armedNames } from '$lib/ui/hazards.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import { archiving, RECORDING_LOCK } from './data/archiving.svelte';
  import { storageState } from './data/storage-state.svelte';
  import { BUSY_LOCK, offline } from './offline.svelte';
  import { openFiles } from './open-files';

  interface LaunchQueue {
    setConsumer(take: (launch: { files: FileSystemFileHandle[] }) => void): void;
  }

  let visibility = $state(document.visibilityState);
  const isBusy = $derived(busyNames().length + armedNames().length > 0);
  const isRecording = $derived(isAnyRecording());

  onMount(() => {
    void offline.start();
    Promise.all([storageState.start(), archiving.start()]).catch(tellFailure);
    (window as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(({ files }) => {
      Promise.all(files.map((handle) => handle.getFile()))
        .then(openFiles)
        .catch(tellFailure);
    });
  });

  /** Returns the way to let go. */
  function share(lock: string): () => void {
    let release = (): void => {};
    const ended = new Promise<void>((resolve) => (release = resolve));
    void navigator.locks?.request(lock, { mode: 'shared' }, () => ended);
    return release;
  }

  $effect(() => (isBusy ? share(BUSY_LOCK) : undefined));
  $effect(() => (isRecording ? share(RECORDING_LOCK) : undefined));

  // The browser drops a wake lock whenever the page is hidden.
  $effect(() => {
    if (!isBusy || visibility !== 'visible') return;
    const held = navigator.wakeLock?.request().catch(() => undefined);
    return () => void held?.then((lock) => lock?.release());
  });
</script>

<svelte:document bind:visibilityState={visibility} />
