<script lang="ts">
  import '$lib/ui/base.css';
  import type { Snippet } from 'svelte';
  import Background from '$lib/app/Background.svelte';
  import ExportReminder from '$lib/app/data/ExportReminder.svelte';
  import { storageState } from '$lib/app/data/storage-state.svelte';
  import StorageNotices from '$lib/app/data/StorageNotices.svelte';
  import DropAnywhere from '$lib/app/DropAnywhere.svelte';
  import { kiosk } from '$lib/app/kiosk/kiosk.svelte';
  import KioskBar from '$lib/app/kiosk/KioskBar.svelte';
  import KioskGuard from '$lib/app/kiosk/KioskGuard.svelte';
  import { offline } from '$lib/app/offline.svelte';
  import TopBar from '$lib/app/TopBar.svelte';
  import { keepPairing, readPairingLink } from '$lib/links/views/relay.svelte';
  import { isAnyRecording } from '$lib/ui/busy.svelte';
  import ConfirmDialog from '$lib/ui/ConfirmDialog.svelte';
  import {
    armedNames,
    stopEverything,
    stopWhatIsArmedHere,
    tellOfUnconfirmedStop,
    watchOtherTabs,
  } from '$lib/ui/hazards.svelte';
  import Messages from '$lib/ui/Messages.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import StopBar from '$lib/ui/StopBar.svelte';
  import { applyTheme } from '$lib/ui/theme.svelte';

  const { children }: { children: Snippet } = $props();
  applyTheme();
  keepPairing();
  watchOtherTabs();
  tellOfUnconfirmedStop();
</script>

<!-- Without a keyboard lock, Escape in full screen only ends full screen. That must stop too. -->
<svelte:document onfullscreenchange={() => document.fullscreenElement || stopEverything()} />

<!-- Escape is taken on the way down, so that no control can keep it for itself. -->
<svelte:window
  onkeydowncapture={({ key }) => key === 'Escape' && stopEverything()}
  onhashchange={readPairingLink}
  onpagehide={stopWhatIsArmedHere}
  onbeforeunload={(event) =>
    (armedNames().length > 0 || isAnyRecording() || storageState.hasUnsaved()) &&
    event.preventDefault()}
/>

<div class="top">
  {#if kiosk.isOn}<KioskBar
      onupdate={offline.waiting && (() => offline.update().catch(tellFailure))}
    />{:else}<TopBar />{/if}<StopBar /><StorageNotices />
</div>
<main>{@render children()}</main>
<ExportReminder />
<Messages />
<ConfirmDialog />
<DropAnywhere />
<Background />
<KioskGuard />

<style>
  .top {
    position: sticky;
    top: 0;
    z-index: 10;
  }
  main {
    max-width: 84rem;
    margin: 0 auto;
    padding: var(--space-4) var(--space-4) 3rem;
  }
  :global(html) {
    scroll-padding-top: 7rem;
  }
  @media (max-width: 46rem) {
    main {
      padding-inline: var(--space-2);
    }
  }
</style>
