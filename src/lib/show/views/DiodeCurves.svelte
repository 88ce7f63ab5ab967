<script lang="ts">
  import { traced } from '../generators/strokes';
  import {
    DIODE_SETTINGS,
    DIODES,
    driveOf,
    LINEAR_DIODES,
    type Diode,
    type Diodes,
  } from '../picture/diodes';
  import type { Values } from '../picture/parameters';
  import ParameterFields from './ParameterFields.svelte';

  interface Props {
    diodes: Diodes;
    onchange: (change: Values) => void;
    onpattern: () => void;
  }
  const { diodes, onchange, onpattern }: Props = $props();

  const STROKES = { red: '#ff4040', green: '#30e060', blue: '#5080ff' };
  const curveOf = (diode: Diode): string =>
    traced(100, (light) => [light, 1 - driveOf(diodes, diode, light)]).join(' ');
</script>

<div class="row">
  <svg role="img" aria-label="Drive against light, for each diode" viewBox="-0.05 -0.05 1.1 1.1">
    {#each DIODES as diode (diode)}<polyline
        points={curveOf(diode)}
        stroke={STROKES[diode]}
      />{/each}
  </svg>
  <div class="stack grow">
    <p class="muted small">
      With the pattern, raise each threshold until its left line just shows. Set its curve so that
      the two right lines match, and the limits for a clean white.
    </p>
    <div class="row">
      <button onclick={onpattern}>Show the pattern</button>
      <button onclick={() => onchange(LINEAR_DIODES)}>Reset the diodes</button>
    </div>
  </div>
</div>
<ParameterFields parameters={DIODE_SETTINGS} values={diodes} {onchange} />

<style>
  svg {
    width: 6rem;
    border-radius: var(--radius);
    background: var(--stage);
  }
  polyline {
    fill: none;
    stroke-width: 0.02;
    mix-blend-mode: screen;
  }
</style>
