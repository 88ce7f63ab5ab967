<script lang="ts">
  import { counted, parseTyped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { localTimeNowS, localTimeText } from '../cavway/packet';
  import type { TripFacts } from '../model/survey';
  import type { Overview } from '../worker/survey-worker';
  import type { SurveyClient } from './survey-client.svelte';
  import TripChoice from './TripChoice.svelte';
  import TripInstruments from './TripInstruments.svelte';

  const { client, overview }: { client: SurveyClient; overview: Overview } = $props();

  const tripCount = $derived(overview.trips.length);
  let chosen = $derived(tripCount - 1);
  const trip = $derived(overview.trips.at(chosen));

  const north = answerTo(() => {
    const index = chosen;
    return client.ask((worker) => worker.north(index));
  });

  const change = (facts: Partial<TripFacts>, isForAll = false): Promise<boolean> =>
    client.edit(isForAll ? { action: 'allTrips', facts } : { action: 'trip', trip: chosen, facts });

  function changeDeclination(text: string): void {
    const declinationDeg = parseTyped(text);
    if (!text.trim() || Math.abs(declinationDeg ?? NaN) <= 180)
      void change({ declinationDeg, isOnGrid: undefined });
    else
      tell('error', 'A declination is a number from -180 to 180. Leave it empty if it is unknown.');
  }
</script>

<Panel title="Trip">
  {#snippet actions()}
    {#if trip}<TripChoice trips={overview.trips} bind:chosen />{/if}
    <button
      onclick={() =>
        client.edit({ action: 'addTrip', date: localTimeText(localTimeNowS()).slice(0, 10) })}
    >
      New trip
    </button>
  {/snippet}
  {#if trip}
    {#key chosen}
      <div class="columns" style:--column="13rem">
        <label class="field">
          Trip name<input
            value={trip.name}
            onchange={({ currentTarget }) => change({ name: currentTarget.value })}
          />
        </label>
        <label class="field">
          Date<input
            type="date"
            max="9999-12-31"
            value={trip.date}
            onchange={({ currentTarget }) => change({ date: currentTarget.value })}
          />
        </label>
        <label class="field">
          Team, parted by commas<input
            placeholder="Ann (notes), Bob (compass clino)"
            value={trip.team}
            onchange={({ currentTarget }) => change({ team: currentTarget.value })}
          />
        </label>
        <label class="field">
          Declination (°, east is positive)
          <input
            inputmode="decimal"
            placeholder={overview.grid && !trip.isOnGrid ? 'From the IGRF' : 'Unknown'}
            value={trip.declinationDeg ?? ''}
            onchange={({ currentTarget }) => changeDeclination(currentTarget.value)}
          />
        </label>
      </div>
      {#if north.value}<Facts facts={north.value} />{/if}
      {#if overview.grid && (trip.isOnGrid || trip.declinationDeg !== undefined)}
        {@const facts = { declinationDeg: undefined, isOnGrid: undefined }}
        <div class="row">
          <button onclick={() => change(facts)}>Use the IGRF</button>
          <button onclick={() => change(facts, true)}>Use it for all trips</button>
        </div>
      {/if}
      <label class="field">
        Notes<textarea
          rows="2"
          value={trip.notes}
          onchange={({ currentTarget }) => change({ notes: currentTarget.value })}></textarea>
      </label>
    {/key}
    <p class="row muted">
      {counted(trip.shots, 'shot')}
      {#if trip.shots === 0}<button
          onclick={() => client.edit({ action: 'removeTrip', trip: chosen })}
        >
          Remove the trip
        </button>{/if}
    </p>
  {:else}
    <p class="muted">A trip begins by itself with the first shot of a day.</p>
  {/if}
</Panel>
{#if trip}{#key chosen}<TripInstruments {trip} onchange={change} />{/key}{/if}
<Panel title="Survey">
  <label class="field">
    Cave name
    <input
      value={overview.name}
      onchange={({ currentTarget }) =>
        client.edit({ action: 'survey', facts: { name: currentTarget.value.trim() || 'Cave' } })}
    />
  </label>
  <div class="row">
    Without the X1's flag, a leg is
    <NumberInput
      label="Shots in a leg"
      value={overview.repeats}
      min={1}
      max={9}
      decimals={0}
      width="3rem"
      onchange={(repeats) => client.edit({ action: 'survey', facts: { repeats } })}
    />
    shots that end within
    <NumberInput
      label="Tolerance"
      value={overview.tolerancePercent}
      min={0}
      max={20}
      unit="%"
      width="3.5rem"
      onchange={(tolerancePercent) =>
        client.edit({ action: 'survey', facts: { tolerancePercent } })}
    />
    of their length.
  </div>
</Panel>
