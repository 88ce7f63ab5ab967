<script lang="ts">
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { EVERY_NETWORK, parseAddress } from '$lib/links/relay/address';
  import { relayAddress } from '$lib/links/views/relay.svelte';
  import { counted } from '$lib/text/numbers';
  import Panel from '$lib/ui/Panel.svelte';
  import { discover, DISCOVERY, setAddress, type Found, type Place } from '../discovery';

  const { connection }: DeviceViewProps = $props();

  const PARTS = [
    ['address', 'New address'],
    ['mask', 'Mask'],
    ['gateway', 'Gateway'],
  ] as const;
  const attempt = new Attempt();
  let typed = $state('');
  let found = $state.raw<Found[]>([]);
  let edited = $state<Found>();
  let place: Place;

  function find(where: () => Place): Promise<void> {
    [found, edited] = [[], undefined];
    return attempt.run(async () => {
      found = await discover(relayAddress(), (place = where()));
      if (found.length === 0)
        throw new Error('No marker answered. Check the cable, and that no firewall blocks UDP.');
      return `${counted(found.length, 'marker')} found`;
    });
  }

  function change(event: SubmitEvent): void {
    event.preventDefault();
    const wanted = $state.snapshot(edited);
    if (!wanted) return;
    const text = `Marker ${wanted.id} loses its present address. Whatever talks to it must use ${wanted.address} from then on.`;
    void attempt.run(
      async () => {
        [found, edited] = [await setAddress(relayAddress(), place, wanted), undefined];
        return `Read back ${wanted.address}`;
      },
      { title: 'Change the address?', text, action: 'Change' },
    );
  }
</script>

<Panel title="Find a marker on the network">
  <form
    class="row"
    onsubmit={(event) => {
      event.preventDefault();
      void find(() => parseAddress(typed, DISCOVERY.port));
    }}
  >
    <button
      type="button"
      disabled={attempt.isBusy}
      onclick={() => find(() => ({ host: EVERY_NETWORK, port: DISCOVERY.port }))}
    >
      Scan the network
    </button>
    <label>
      or ask one address <input
        autocomplete="off"
        spellcheck="false"
        size="16"
        bind:value={typed}
      />
    </label>
    <button disabled={attempt.isBusy || typed.trim() === ''}>Ask</button>
    {#if attempt.isBusy}<span class="muted" role="status">Listening…</span>{/if}
  </form>
  {#each found as marker (marker.id)}
    <div class="row" role="group" aria-label="Marker {marker.id}">
      <strong>{marker.address}</strong>
      <span class="muted grow">mask {marker.mask}, gateway {marker.gateway}, id {marker.id}</span>
      <button
        onclick={() => {
          connection.address = marker.address;
          void connection.connectByNetwork();
        }}
      >
        Connect
      </button>
      <button onclick={() => (edited = { ...marker })}>Change address…</button>
    </div>
  {/each}
  {#if edited}
    <form class="row" onsubmit={change}>
      {#each PARTS as [part, label] (part)}
        <label>{label} <input autocomplete="off" size="15" bind:value={edited[part]} /></label>
      {/each}
      <button disabled={attempt.isBusy}>Set address</button>
    </form>
  {/if}
  <Outcome {attempt} />
</Panel>
