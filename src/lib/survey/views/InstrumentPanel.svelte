<script lang="ts">
  import { counted, grouped } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import type { Cavway } from './cavway.svelte';

  const { cavway }: { cavway: Cavway } = $props();
  const { client } = $derived(cavway);
  const { identity, clock, history, canResume, silence, newShots, oddPackets } = $derived(
    cavway.state,
  );
  let isLastTripOnly = $state(false);
  let isMeasuring = $state(false);

  function errorText(errorS: number): string {
    const size = Math.abs(errorS);
    if (size <= 2) return 'right';
    const [unitS, unit] = size < 120 ? [1, 's'] : size < 7200 ? [60, 'min'] : [3600, 'h'];
    return `${grouped(size / unitS)} ${unit} ${errorS > 0 ? 'fast' : 'slow'}`;
  }

  async function measure(): Promise<void> {
    isMeasuring = true;
    await cavway.command('measure');
    isMeasuring = false;
  }

  function downloadHistory(): Promise<boolean> {
    return client.run(async (worker) => {
      const added = await worker.downloadHistory(isLastTripOnly);
      if (added !== undefined)
        tell('ok', `The history is downloaded: ${counted(added, 'new shot')}.`);
    });
  }
</script>

{#if silence}<Notice tone="warning">{silence}</Notice>{/if}
{#if oddPackets}
  <Notice tone="warning">
    {counted(oddPackets, 'packet')} from the X1 made no shot, and went into no survey. Shots lists it.
    Check that no leg is missing.
  </Notice>
{/if}
<Panel>
  <div class="row wide figures">
    <strong>{counted(newShots, 'new shot')}</strong>
    {#if identity}
      <span class="muted">
        Serial {identity.serial}, firmware {identity.firmware}, hardware {identity.hardware}
      </span>
    {/if}
    {#if clock}<span class="muted">
        Clock read {describeUtc(clock.localTimeS)} ({errorText(clock.errorS)})
      </span>{/if}
  </div>
  {#if history}
    <Progress
      label="History: {grouped(history.done)} of {history.total ? grouped(history.total) : '…'}"
      fraction={history.total ? history.done / history.total : undefined}
      oncancel={() => client.run((worker) => worker.cancelHistory())}
    />
  {/if}
  <div class="row wide">
    <fieldset class="row" disabled={history !== undefined}>
      <button onclick={downloadHistory}>
        {canResume ? 'Resume the history' : 'Download the history'}
      </button>
      <label><input type="checkbox" bind:checked={isLastTripOnly} />Last trip only</label>
    </fieldset>
    <div class="row">
      <button disabled={isMeasuring} onclick={() => cavway.command('laserOn')}>Laser on</button>
      <button onclick={() => cavway.command('laserOff')}>Laser off</button>
      <button disabled={isMeasuring} onclick={measure}>Measure</button>
    </div>
    <div class="row">
      <button onclick={() => client.run((worker) => worker.clock('readClock'))}>
        Read the clock
      </button>
      <button onclick={() => client.run((worker) => worker.clock('setClock'))}>
        Set the clock
      </button>
      <button onclick={() => cavway.command('powerOff')}>Power off</button>
    </div>
  </div>
</Panel>
