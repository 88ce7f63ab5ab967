<script lang="ts">
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { DMX_LEVELS } from '../idn/dmx';
  import type { OutputState } from '../output/output';
  import DmxLevels from './DmxLevels.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show, output, levels }: { show: ShowClient; output: OutputState; levels?: Uint8Array } =
    $props();

  const PER_PAGE = 16;
  const PAGES = Array.from({ length: DMX_LEVELS / PER_PAGE }, (_, page) => page * PER_PAGE);
  let first = $state(0);

  const { id, faders, settings, projector } = $derived(output);
  const goesNowhere = $derived(
    settings.dmxTarget === 'none' ||
      (settings.dmxTarget === 'service' && projector && projector.services.dmx === undefined),
  );
  const set = (channel: number, level: number, count?: number): unknown =>
    show.act((worker) => worker.setFaders(id, channel, level, count));
</script>

<p class="muted small">
  {#if goesNowhere}
    This projector gets no DMX. Choose where DMX goes under Link.
  {:else}
    Sent while the projector plays: the higher of the fader and the show's own DMX track.
  {/if}
</p>
{#if levels}<DmxLevels label="DMX output" {levels} />{/if}
<div class="row">
  <select class="grow" aria-label="Fader page" bind:value={first}>
    {#each PAGES as page (page)}<option value={page}>
        Channels {page + 1} to {page + PER_PAGE}
      </option>{/each}
  </select>
  <button onclick={() => set(0, 0, DMX_LEVELS)}>All to zero</button>
</div>
<div class="faders">
  {#each { length: PER_PAGE }, i}
    {@const channel = first + i}
    {@const label = `Channel ${channel + 1}`}
    <div>
      <span class="muted small">{channel + 1}</span>
      <input
        type="range"
        aria-label={label}
        max="255"
        value={faders[channel]}
        oninput={(event) => set(channel, event.currentTarget.valueAsNumber)}
      />
      <NumberInput
        {label}
        min={0}
        max={255}
        decimals={0}
        width="100%"
        value={faders[channel]}
        onchange={(level) => set(channel, level)}
      />
    </div>
  {/each}
</div>

<style>
  .faders {
    display: grid;
    grid-template-columns: repeat(8, minmax(0, 1fr));
    gap: var(--space-2) 2px;
    font-size: var(--text-small);
  }
  .faders > div {
    display: grid;
    justify-items: center;
  }
  .faders :global(input[inputmode]) {
    padding: 0;
    text-align: center;
  }
  input {
    height: 5.5rem;
    writing-mode: vertical-lr;
    direction: rtl;
  }
</style>
