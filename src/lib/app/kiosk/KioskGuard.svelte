<!-- Keeps a kiosk on its chosen tools, and takes it back to its last job after a restart. -->
<script lang="ts">
  import { afterNavigate, beforeNavigate, goto } from '$app/navigation';
  import { resolve } from '$app/paths';
  import { tell } from '$lib/ui/messages.svelte';
  import { pathOf } from '../navigation/paths';
  import { kiosk } from './kiosk.svelte';

  $effect(() => void document.documentElement.toggleAttribute('data-kiosk', kiosk.isOn));

  beforeNavigate(({ to, willUnload, cancel }) => {
    if (!to || willUnload || kiosk.allows(pathOf(to.url))) return;
    cancel();
    tell('note', 'That is not among the tools of this kiosk.');
  });

  afterNavigate(async ({ type }) => {
    if (!kiosk.isOn) return;
    const path = pathOf(location);
    const isStart = type === 'enter' && (path === '/kiosk/' || !kiosk.allows(path));
    if (!isStart) return kiosk.visit(path);
    const { resumed } = await import('./tools');
    // eslint-disable-next-line svelte/no-navigation-without-resolve -- both paths are resolved
    await goto(kiosk.lastJob ? resumed(kiosk.lastJob) : resolve('/kiosk'), { replaceState: true });
  });
</script>
