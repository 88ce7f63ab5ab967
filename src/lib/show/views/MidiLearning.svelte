<!-- While it is shown, a control of the desk that is touched is chosen, and not used. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import { TARGETS } from '../midi/midi';
  import type { MidiControl } from './midi-control.svelte';

  const { midi }: { midi: MidiControl } = $props();

  onDestroy(() => void midi.learn(false));

  function choose(event: Event): void {
    const target = (event.target as Element).closest?.<HTMLElement>('[data-midi]')?.dataset.midi;
    // Pause makes it safer, and so goes on working.
    if (!target || !(target in TARGETS)) return;
    midi.target = target;
    if (target === 'pause') return;
    event.preventDefault();
    event.stopPropagation();
  }
</script>

<svelte:window onmousedowncapture={choose} onclickcapture={choose} />

<Notice>
  {#if midi.inputs.length === 0}No MIDI input is connected. Plug one in.
  {:else if midi.target}Now touch the key, pad or fader for {TARGETS[midi.target]}.
  {:else}{midi.learned} Touch a control on the desk, or choose one here.{/if}
  {#snippet actions()}
    <select aria-label="Control to learn" bind:value={midi.target}>
      <option value="" hidden>Choose…</option>
      {#each Object.entries(TARGETS) as [value, name] (value)}
        <option {value}>{[name, ...midi.controlsOf(value)].join(': ')}</option>
      {/each}
    </select>
    <button
      disabled={midi.controlsOf(midi.target).length === 0}
      onclick={() => midi.forget(midi.target)}
    >
      Forget
    </button>
    <button onclick={() => midi.learn(false)}>Done</button>
  {/snippet}
</Notice>
