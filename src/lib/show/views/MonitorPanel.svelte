<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle';
  import { relayAddress } from '$lib/links/views/relay.svelte';
  import RelaySettings from '$lib/links/views/RelaySettings.svelte';
  import { byteSize, grouped } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import { showBusy, showRecording } from '$lib/ui/busy.svelte';
  import { confirm } from '$lib/ui/confirm.svelte';
  import { download } from '$lib/ui/download';
  import Facts from '$lib/ui/Facts.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { IDN_PORT } from '../idn/hello';
  import type { MonitorView } from '../monitor/monitor';
  import BeamCanvas from './BeamCanvas.svelte';
  import DmxLevels from './DmxLevels.svelte';
  import MonitorTraffic from './MonitorTraffic.svelte';
  import { polled } from './polled.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show }: { show: ShowClient } = $props();

  let port = $state(IDN_PORT);
  let isOnNetwork = $state(false);
  let offersAll = $state(false);
  let isStarting = $state(false);
  let isSaving = $state(false);
  let events: number | undefined;

  const view = polled(
    async () => {
      const answer = await show.ask(({ monitor }) => monitor.view(events));
      events = answer?.events ?? events;
      return answer;
    },
    () => true,
    25,
  );
  const {
    listening,
    problem,
    points,
    levels = [],
    senders = [],
    faults = [],
    recording,
    packets = 0,
    samples = 0,
  } = $derived<Partial<MonitorView>>(view.value ?? {});

  $effect(() => view.value && showBusy('Projector monitor', Boolean(listening || recording)));
  $effect(() => view.value && showRecording('Projector monitor', Boolean(recording)));

  async function start(): Promise<void> {
    isStarting = true;
    await show.act(async ({ monitor }) =>
      monitor.start(relayAddress(), { port, isOnNetwork, offersAll }),
    );
    isStarting = false;
  }

  const drop = (): Promise<void> => show.ask(({ monitor }) => monitor.dropRecording());

  /** A recording that was not written stays, to be tried again. */
  async function save(): Promise<void> {
    isSaving = true;
    await show.attempt(async () => {
      const reel = await show.ask(({ monitor }) => monitor.endRecording());
      if (reel)
        download('monitor.idn', await show.loader.apart((loader) => loader.exportReel(reel)));
      else tell('note', 'Nothing came while recording, so there is no file.');
      await drop();
    }, 'Writing the IDN file');
    isSaving = false;
  }

  async function discard(): Promise<void> {
    const text = 'It has not been saved, and cannot be brought back.';
    if (await confirm({ title: 'Discard the recording?', text, action: 'Discard' }))
      await show.attempt(drop);
  }
</script>

{#if problem}<Notice tone="error">{problem}</Notice>{/if}
<div class="with-side" style:--beam="max(18rem, 42vh)">
  <div class="stack">
    <Panel flush><BeamCanvas label="What the monitor receives" {points} /></Panel>
    {#each levels as universe, i (i)}<Panel>
        <DmxLevels label="DMX received" levels={universe} />
      </Panel>{/each}
    {#if listening}<MonitorTraffic {show} />{/if}
  </div>
  <div class="stack">
    <Panel title="Virtual projector">
      {#snippet actions()}
        {#if listening}<Badge tone="ok">
            {senders.length > 0 ? 'Receiving' : 'Listening'}
          </Badge>{/if}
      {/snippet}
      {#if listening}
        <Facts
          facts={[
            ['Reached from', listening.isOnNetwork ? 'The local network' : 'This computer only'],
            ['UDP port', String(listening.port)],
            ['Packets', grouped(packets)],
            ['Samples', grouped(samples)],
            ...senders.map(({ address, modes }) => [address, modes || 'no channel'] as const),
          ]}
        />
        {#if senders.length === 0}
          <p class="muted small">
            In the other program, look for "Fieldbeam monitor", or give it {listening.isOnNetwork
              ? "this computer's address"
              : '127.0.0.1'}.
          </p>
        {/if}
      {:else}
        <p class="muted small">
          Other show software can find this page and stream to it. No laser is involved.
        </p>
        <label>
          UDP port <NumberInput
            label="UDP port"
            min={1}
            max={0xffff}
            decimals={0}
            bind:value={port}
          />
        </label>
        <label><input type="checkbox" bind:checked={isOnNetwork} />Open to the local network</label>
        <label><input type="checkbox" bind:checked={offersAll} />Offer DMX and sound too</label>
      {/if}
      <div class="row">
        {#if listening}
          <button onclick={() => show.act(({ monitor }) => monitor.stop())}>Stop listening</button>
        {:else}
          <button class="primary" disabled={isStarting} onclick={start}>Listen</button>
        {/if}
        {#if recording}
          <button class="primary" disabled={isSaving} onclick={save}>Save the recording</button>
          <button disabled={isSaving} onclick={discard}>Discard</button>
        {:else if listening}
          <button onclick={() => show.act(({ monitor }) => monitor.record())}>
            <Circle />Record
          </button>
        {/if}
      </div>
      {#if recording}
        <Facts
          facts={[
            [
              'Recorded',
              `${grouped(recording.durationUs / 1e6, 1)} s, ${byteSize(recording.bytes)}`,
            ],
          ]}
        />
        {#if recording.hasEnded && !isSaving}<Notice tone="warning">
            The recording has ended, and is not saved yet.
          </Notice>{:else if recording.isFull}<Notice tone="warning">
            The recording is full. Save it, and start another.
          </Notice>{/if}
      {/if}
      {#if !listening}<RelaySettings />{/if}
    </Panel>
    {#if listening || faults.length > 0}
      <Panel title="Faults">
        {#snippet actions()}
          {#if faults.length > 0}<button
              onclick={() => show.act(({ monitor }) => monitor.clearFaults())}
            >
              Clear
            </button>{/if}
        {/snippet}
        {#each faults as { rule, severity, message, count } (rule)}
          <div>
            <Badge tone={severity}>{grouped(count)} ×</Badge> <span class="mono muted">{rule}</span>
            <p>{message}</p>
          </div>
        {:else}
          <p class="muted">None so far.</p>
        {/each}
      </Panel>
    {/if}
  </div>
</div>
