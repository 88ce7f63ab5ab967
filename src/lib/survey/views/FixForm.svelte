<script lang="ts">
  import { messageOf } from '$lib/text/errors';
  import { parseTyped } from '$lib/text/numbers';
  import Notice from '$lib/ui/Notice.svelte';
  import { parseDegrees } from '../model/degrees';
  import type { SurveyClient } from './survey-client.svelte';

  const { client }: { client: SurveyClient } = $props();
  const KINDS = {
    degrees: 'Latitude and longitude',
    utm: 'UTM',
    other: 'Another projection',
    local: 'Local grid',
  };
  let kind = $state<keyof typeof KINDS>('degrees');
  let [station, system, first, second, height, error, problem] = $state(Array<string>(7).fill(''));

  async function add(): Promise<void> {
    const [x, y] =
      kind === 'degrees'
        ? [parseDegrees(second, 'EW'), parseDegrees(first, 'NS')]
        : [first, second].map(parseTyped);
    const [z, errorM] = [height, error].map(parseTyped);
    if (x === undefined || y === undefined || z === undefined)
      throw new Error('Type both coordinates and the height as numbers.');
    if (error.trim() && errorM === undefined)
      throw new Error('The error is a length in metres. Leave it empty for an exact fix.');
    // A GPS shows a band such as 33T, and band S is north of the equator.
    const [, zone, side] = /^(?:UTM)?\s*(\d\d?)\s*([C-X])$/i.exec(system.trim()) ?? [];
    if (kind === 'utm' && !zone)
      throw new Error('Type the zone with N for north or S for south, as 33N.');
    if (kind === 'other' && !system.trim()) throw new Error('Type the system, as EPSG:27700.');
    const utm = `UTM${zone}${/[C-MS]/i.test(side) ? 'S' : 'N'}`;
    const name = { degrees: 'long-lat', utm, other: system.trim(), local: '' }[kind];
    const deviationsM = errorM ? ([errorM, errorM, errorM] as const) : undefined;
    await client.call((worker) =>
      worker.edit({ action: 'fix', fix: { station, system: name, at: [x, y, z], deviationsM } }),
    );
    station = first = second = height = problem = '';
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    add().catch((thrown: unknown) => (problem = messageOf(thrown)));
  }
</script>

<form class="stack" {onsubmit}>
  <div class="columns" style:--column="11rem">
    <label class="field">Station to fix<input bind:value={station} autocomplete="off" /></label>
    <label class="field">
      Coordinates in
      <select bind:value={kind}>
        {#each Object.entries(KINDS) as [each, label] (each)}<option value={each}>
            {label}
          </option>{/each}
      </select>
    </label>
    {#if kind === 'utm'}
      <label class="field">
        Zone, with N or S for the hemisphere<input bind:value={system} placeholder="33N" />
      </label>
    {:else if kind === 'other'}
      <label class="field">
        EPSG code or PROJ string<input bind:value={system} placeholder="EPSG:27700" />
      </label>
    {/if}
    <label class="field">
      {kind === 'degrees' ? 'Latitude (WGS 84)' : 'Easting (m)'}<input
        bind:value={first}
        autocomplete="off"
        placeholder={kind === 'degrees' ? '46.25 or 46 15 0 N' : ''}
      />
    </label>
    <label class="field">
      {kind === 'degrees' ? 'Longitude (WGS 84)' : 'Northing (m)'}<input
        bind:value={second}
        autocomplete="off"
        placeholder={kind === 'degrees' ? '13.76 or 13 45 36 E' : ''}
      />
    </label>
    <label class="field">
      Height (m)<input bind:value={height} inputmode="decimal" autocomplete="off" />
    </label>
    <label class="field">
      Error (m)<input bind:value={error} inputmode="decimal" placeholder="Exact" />
    </label>
  </div>
  {#if problem}<Notice tone="error">{problem}</Notice>{/if}
  <div class="row"><button class="primary">Fix the station</button></div>
</form>
