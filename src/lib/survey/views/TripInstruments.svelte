<!-- What a trip was surveyed with: how good its readings are, and what is added to them. -->
<script lang="ts">
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { NO_CORRECTIONS } from '../model/sights';
  import { GRADES, type Accuracy, type TripFacts } from '../model/survey';
  import { polarTexts } from '../model/vector';

  interface Props {
    trip: TripFacts;
    onchange: (facts: Partial<TripFacts>, isForAll?: boolean) => void;
  }
  const { trip, onchange }: Props = $props();

  const FIGURES = [
    ['distanceM', 'length', 'm'],
    ['azimuthDeg', 'azimuth', '°'],
    ['inclinationDeg', 'inclination', '°'],
  ] as const;
  const PRESETS: [string, Accuracy][] = [
    ['BCRA grade 5', GRADES[5]],
    ['BCRA grade 3', GRADES[3]],
  ];
  const accuracy = $derived(trip.accuracy ?? GRADES[5]);
  const corrections = $derived(trip.corrections ?? NO_CORRECTIONS);
  const preset = $derived(
    PRESETS.findIndex(([, each]) => JSON.stringify(each) === JSON.stringify(accuracy)),
  );
</script>

<Panel title="Instruments">
  <label class="field">
    Instrument<input
      value={trip.instrument ?? ''}
      onchange={({ currentTarget }) => onchange({ instrument: currentTarget.value.trim() })}
    />
  </label>
  <div class="row">
    <select
      aria-label="Accuracy"
      value={preset}
      onchange={({ currentTarget }) => onchange({ accuracy: PRESETS[+currentTarget.value]?.[1] })}
    >
      {#each PRESETS as [label], i (label)}<option value={i}>{label}</option>{/each}
      {#if preset < 0}<option value={-1}>Own accuracy</option>{/if}
    </select>
    <button onclick={() => onchange({ accuracy }, true)}>Use for every trip</button>
  </div>
  <table>
    <thead><tr><th>Reading</th><th>Standard deviation</th><th>Correction, added</th></tr></thead>
    <tbody>
      {#each [...FIGURES, ['stationM', 'station', 'm'] as const] as [figure, name, unit] (figure)}
        <tr>
          <th scope="row">{name[0].toUpperCase() + name.slice(1)}</th>
          <td>
            <NumberInput
              label="Deviation of the {name}"
              value={Number(accuracy[figure].toFixed(4))}
              min={0.001}
              max={90}
              {unit}
              width="4.5rem"
              onchange={(value) => onchange({ accuracy: { ...accuracy, [figure]: value } })}
            />
          </td>
          <td>
            {#if figure !== 'stationM'}
              <NumberInput
                label="Correction of the {name}"
                value={Number(corrections[figure].toFixed(4))}
                min={-360}
                max={360}
                {unit}
                width="4.5rem"
                onchange={(value) => onchange({ corrections: { ...corrections, [figure]: value } })}
              />
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#if trip.scales}
    <p class="muted small">
      Its file first scales the three readings by {FIGURES.map(
        ([figure]) => trip.scales?.[figure],
      ).join(', ')}.
    </p>
  {/if}
  {#if trip.backCorrections}
    <p class="muted small">
      Its backsights have corrections of their own: {polarTexts(trip.backCorrections).join(', ')}.
    </p>
  {/if}
</Panel>
