<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import { counted, grouped } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { tell } from '$lib/ui/messages.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import type { Cavway } from './cavway.svelte';
  import { SIGNALS, signals } from './signals.svelte';

  const { cavway }: { cavway: Cavway } = $props();
  const { client } = $derived(cavway);
  const { identity, clock, history, canResume } = $derived(cavway.state);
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

<div class="stack">
  {#if cavway.phase === 'connected'}
    <div class="muted small figures">
      {#if identity}
        <p>Serial {identity.serial}, firmware {identity.firmware}, hardware {identity.hardware}</p>
      {/if}
      {#if clock}<p>Clock read {describeUtc(clock.localTimeS)} ({errorText(clock.errorS)})</p>{/if}
    </div>
    <div class="row">
      <button disabled={isMeasuring} onclick={() => cavway.command('laserOn')}>Laser on</button>
      <button onclick={() => cavway.command('laserOff')}>Laser off</button>
      <button disabled={isMeasuring} onclick={measure}>Measure</button>
    </div>
    <fieldset class="row" disabled={history !== undefined}>
      <button onclick={downloadHistory}>
        {canResume ? 'Resume the history' : 'Download the history'}
      </button>
      <label><input type="checkbox" bind:checked={isLastTripOnly} />Last trip only</label>
    </fieldset>
    <div class="row">
      <button onclick={() => client.run((worker) => worker.clock('readClock'))}>
        Read the clock
      </button>
      <button onclick={() => client.run((worker) => worker.clock('setClock'))}>
        Set the clock
      </button>
      <button onclick={() => cavway.command('powerOff')}>Power off</button>
    </div>
  {:else}
    <p class="muted">The X1's commands appear here once it is connected.</p>
  {/if}
  <hr />
  <div class="row wide">
    <label><input type="checkbox" bind:checked={signals.hasSound} />Sound</label>
    <label><input type="checkbox" bind:checked={signals.hasVibration} />Vibration</label>
  </div>
  <div class="row small" role="group" aria-label="Try the signals">
    {#each Object.entries(SIGNALS) as [name, { label }] (name)}
      <button onclick={() => signals.give(name as keyof typeof SIGNALS)}><Volume />{label}</button>
    {/each}
  </div>
  <SafetyNote />
</div>

<style>
  .stack {
    width: 22rem;
    max-width: 100%;
    padding: var(--space-1);
  }
</style>
