<script lang="ts">
  import { resolve } from '$app/paths';
  import Page from '$lib/ui/Page.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { kiosk } from './kiosk.svelte';
  import { TOOLS } from './tools';

  let chosen = $state(
    kiosk.tools.length > 0 ? kiosk.tools : TOOLS.slice(0, 3).map(({ path }) => path),
  );
  let pin = $state('');

  function start(event: SubmitEvent): void {
    event.preventDefault();
    kiosk.start([...chosen], pin);
  }
</script>

<Page
  title="Kiosk"
  lead="Full screen, large buttons and only the tools that you choose. It comes back after a restart, disarmed."
>
  <form class="with-side" onsubmit={start}>
    <Panel title="Tools">
      <div class="columns" style:--column="17rem">
        {#each TOOLS as { path, name, purpose } (path)}
          <label>
            <input type="checkbox" value={path} bind:group={chosen} />
            <span><strong>{name}</strong><br /><span class="muted small">{purpose}</span></span>
          </label>
        {/each}
      </div>
    </Panel>
    <Panel title="Start">
      <label class="field">
        PIN to leave, if you want one
        <input
          inputmode="numeric"
          pattern="[0-9]*"
          title="Digits only"
          autocomplete="off"
          bind:value={pin}
        />
      </label>
      <p class="muted small">
        The PIN is a convenience against stray taps. It is no security: anyone with a keyboard can
        get round it.
      </p>
      <button class="primary" disabled={chosen.length === 0}>Start the kiosk</button>
      <a href={resolve('/help/kiosk/')}>Make a laptop boot into it</a>
    </Panel>
  </form>
</Page>
