<script lang="ts">
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { EFFECTS, hasEffects, NO_EFFECTS, type Effects } from '../picture/effects';
  import { TEMPO } from '../picture/tempo';
  import type { ShowClient } from './show-client.svelte';

  const { show }: { show: ShowClient } = $props();

  type Id = keyof Effects;
  const ROWS: [name: string, own: Id[], motion: Id, period: Id, depth?: Id][] = [
    ['Zoom', ['zoom'], 'zoomMotion', 'zoomPeriod', 'zoomDepth'],
    ['Turn', ['turn'], 'turnMotion', 'turnPeriod'],
    ['Shift', ['shiftRight', 'shiftUp'], 'shiftMotion', 'shiftPeriod', 'shiftDepth'],
    ['Hue', ['hue'], 'hueMotion', 'huePeriod'],
  ];
  const { live, midi } = $derived(show);
  const isLed = $derived(show.shared.timeline.isRunning);
</script>

{#snippet control(id: Id)}
  {@const row = EFFECTS[id]}
  {#if row.kind === 'amount'}
    <input
      type="range"
      aria-label={row.label}
      title="{row.label}: {live[id]} {row.unit}. A double click resets it."
      data-midi="live/{id}"
      min={row.min}
      max={row.max}
      value={live[id]}
      oninput={({ currentTarget }) => show.setLive({ [id]: currentTarget.valueAsNumber })}
      ondblclick={() => show.setLive({ [id]: row.initial })}
    />
  {:else}
    <select
      aria-label={row.label}
      data-midi="live/{id}"
      value={live[id]}
      onchange={({ currentTarget }) => show.setLive({ [id]: currentTarget.value })}
    >
      {#each Object.entries(row.choices) as [value, name] (value)}<option {value}>
          {name}
        </option>{/each}
    </select>
  {/if}
{/snippet}

<section class="stack" aria-label="Effects">
  <div class="row">
    <fieldset
      class="row grow"
      disabled={isLed}
      title={isLed ? "The effects follow the timeline's tempo." : undefined}
    >
      <button data-midi="tap" aria-keyshortcuts="B" onclick={() => show.tap()}>Tap</button>
      <NumberInput
        label="Tempo"
        unit="BPM"
        width="4.2rem"
        min={TEMPO.min}
        max={TEMPO.max}
        value={isLed ? show.timeline.value.bpm : live.bpm}
        onchange={(bpm) => show.setLive({ bpm })}
      />
    </fieldset>
    <button disabled={!hasEffects(live)} onclick={() => show.setLive(NO_EFFECTS)}>
      No effects
    </button>
    <button
      aria-pressed={midi.isLearning}
      onclick={() => show.attempt(() => midi.learn(!midi.isLearning))}
    >
      Learn MIDI
    </button>
  </div>
  <div class="effects">
    {#each ROWS as [name, own, motion, period, depth] (name)}
      <span class="muted">{name}</span>
      <span class="sliders">
        {#each own as id (id)}{@render control(id)}{/each}
      </span>
      {@render control(motion)}
      {@render control(period)}
      <span class="sliders">
        {#if depth && live[motion] !== 'none'}{@render control(depth)}{/if}
      </span>
    {/each}
  </div>
</section>

<style>
  section {
    gap: var(--space-2);
  }
  fieldset {
    flex-basis: 10.5rem;
  }
  .effects {
    display: grid;
    grid-template-columns: auto minmax(0, 2fr) minmax(0, 6rem) minmax(0, 5.6rem) minmax(0, 1fr);
    align-items: center;
    gap: var(--space-2) var(--space-1);
  }
  .sliders {
    display: flex;
  }
  input {
    flex: 1;
    width: 0;
    min-height: 1.5rem;
  }
  select {
    padding: 0 var(--space-1);
  }
</style>
