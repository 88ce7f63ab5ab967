<script lang="ts">
  import { resolve } from '$app/paths';
  import { devices } from '$lib/catalogue';
  import { activeAlarms } from '$lib/instrument/views/alarms';
  import { connectionOf } from '$lib/instrument/views/connection.svelte';
  import { counted } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import Page from '$lib/ui/Page.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
</script>

<Page title="Devices" lead="Pick your device. Each has a simulator, so you can try it first.">
  <ul>
    {#each devices as { id, name, purpose } (id)}
      {@const connection = connectionOf(id)}
      <li>
        <a class="stack" href={resolve(`/devices/${id}/`)}>
          <h2 class="row">
            {name}
            {#if connection?.isOpen}
              {@const { faults, replay, recording } = connection.state ?? {}}
              {@const alarms = activeAlarms(connection.device, connection.state).length}
              <Badge tone={faults || replay ? 'note' : 'ok'}>
                {faults ? 'Simulator' : replay ? 'Replay' : 'Connected'}
              </Badge>
              {#if recording}<Badge tone="note">Recording</Badge>{/if}
              {#if alarms > 0}<Badge tone="error">{counted(alarms, 'alarm')}</Badge>{/if}
            {:else if connection?.state?.loss}<Badge tone="warning">Lost</Badge>{/if}
          </h2>
          <span class="muted">{purpose}</span>
        </a>
      </li>
    {/each}
    <li>
      <a class="stack" href={resolve('/survey/')}>
        <h2>Cavway X1</h2>
        <span class="muted">Cave survey instrument, on the survey page</span>
      </a>
    </li>
  </ul>
  <SafetyNote />
</Page>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr));
    gap: var(--space-3);
    padding: 0;
    list-style: none;
  }
  a {
    gap: var(--space-1);
    height: 100%;
    padding: var(--space-4);
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
    color: inherit;
    text-decoration: none;
  }
  a:hover {
    border-color: var(--accent);
  }
  h2 {
    font-size: var(--text-large);
  }
</style>
