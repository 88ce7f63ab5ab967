<!-- The ways to a projector: its address, a scan, the ones remembered, and the simulator. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { relayAddress } from '$lib/links/views/relay.svelte';
  import RelaySettings from '$lib/links/views/RelaySettings.svelte';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import type { Found } from '../output/discovery';
  import {
    PROJECTOR_PREFIX,
    recordsOf,
    remembered,
    SIMULATOR_ADDRESS,
  } from '../output/show-records';
  import type { ShowClient } from './show-client.svelte';

  interface Props {
    show: ShowClient;
    onsimulate: () => unknown;
    onconnect: () => void;
  }
  const { show, onsimulate, onconnect }: Props = $props();

  type Listed = Pick<Found, 'key' | 'name' | 'address'> & { id?: string };

  let typed = $state('');
  let doing = $state<'finding' | 'scanning'>();
  let found = $state.raw<Found[]>();
  let changes = $state(0);
  const stored = answerTo(() => (void changes, remembered.all(PROJECTOR_PREFIX).catch(() => [])));
  const known = $derived(
    (stored.value ?? []).filter(({ address }) => address !== SIMULATOR_ADDRESS),
  );
  // A remembered projector that a scan finds is listed once, at its new address.
  const listed = $derived(
    [
      ...(found ?? []),
      ...known.filter(({ key }) => !found?.some((each) => each.key === key)),
    ].filter(
      ({ key }) => !show.connected.some(({ projector }) => projector?.key === key),
    ) as Listed[],
  );

  $effect(() => remembered.watch(() => changes++));

  async function find(wanted: { address: string; key?: string }[]): Promise<void> {
    doing = 'finding';
    const failures: string[] = [];
    for (const { address, key } of wanted) {
      const answer = await show.act(async (worker) => worker.find(relayAddress(), address, key));
      if (typeof answer === 'number') show.selectedId = answer;
      else if (answer) found = answer;
      else failures.push(wanted.length > 1 ? `${address}: ${show.failure}` : show.failure);
    }
    show.failure = failures.join(' ');
    doing = undefined;
    if (!show.failure && !(found && listed.length > 0)) onconnect();
  }

  async function scan(isWide: boolean): Promise<void> {
    doing = 'scanning';
    found = await show.act(async (worker) => worker.scan(relayAddress(), isWide));
    doing = undefined;
  }
</script>

<fieldset class="stack" disabled={doing !== undefined}>
  <form class="row" onsubmit={(event) => (event.preventDefault(), find([{ address: typed }]))}>
    <input
      class="grow"
      aria-label="Projector address"
      placeholder="Its IP address"
      bind:value={typed}
    />
    <button class="primary">{doing === 'finding' ? 'Finding…' : 'Find'}</button>
  </form>
  <div class="row">
    <button onclick={() => scan(true)}>Scan the network</button>
    <button onclick={() => scan(false)}>Scan this computer</button>
    <button onclick={onsimulate}>Try the simulator</button>
  </div>
  {#if doing === 'scanning'}
    <p class="muted" role="status">Scanning…</p>
  {:else if found?.length === 0}
    <p class="muted" role="status">
      No projector answered. A firewall can hide one from a scan, so try its address.
    </p>
  {/if}
  {#each listed as projector (projector.key)}
    {@const { id, name, address, key } = projector}
    <div class="row">
      <div class="grow">
        {name}
        <div class="muted small">
          {id ? 'Last seen at' : 'At'}
          {address}, unit {key.split('/')[0]}
        </div>
      </div>
      <button aria-label="Connect {name}" onclick={() => find([projector])}>Connect</button>
      {#if id}
        <button
          class="quiet"
          aria-label="Forget {name}"
          onclick={() =>
            discardWithUndo(`${name}, but not its zones,`, recordsOf(id)).catch(tellFailure)}
        >
          <X />
        </button>
      {/if}
    </div>
  {/each}
  {#if listed.length > 1}<button onclick={() => find(listed)}>Connect all</button>{/if}
</fieldset>
<RelaySettings />
