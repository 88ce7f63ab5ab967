<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { fixed } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { preference, setPreference } from '$lib/ui/preferences';
  import type { CpfQueries } from '../inspect/cpf';
  import SkyTrack from './SkyTrack.svelte';
  import TypedStation from './TypedStation.svelte';
  import WorldGrid from './WorldGrid.svelte';

  const { ask, reread }: FormatViewProps<CpfQueries> = $props();

  const COLUMNS = [
    { label: 'Rises (UTC)', width: 19, grows: true },
    { label: 'Minutes', width: 8, isNumber: true },
    { label: 'Highest', width: 8, isNumber: true },
  ];

  let wanted = $state(preference('pad'));
  let lowestDeg = $state(20);
  let selected = $state(0);
  const overview = answerTo(() => ask.overview());
  const sites = $derived(overview.value?.sites ?? []);
  const pad = $derived((sites.find((site) => site.pad === wanted) ?? sites.at(0))?.pad);
  const found = answerTo(() => (pad ? ask.overflights(pad, lowestDeg) : []));
  const passes = $derived(found.value ?? []);

  function pick(chosen = ''): void {
    [wanted, selected] = [chosen, 0];
    setPreference('pad', chosen);
  }
</script>

{#if overview.value?.isLunar}
  <Notice>This is a lunar prediction. It is shown, and no residuals are formed from it.</Notice>
{/if}
{#if overview.value?.track.length}
  <div class="with-side" style:--side="26rem">
    <Panel title="Ground track">
      <WorldGrid label="Ground track" track={overview.value.track} {sites} picked={pad} />
    </Panel>
    <Panel title="Passes over a station">
      {#if pad}
        <div class="row">
          <select class="grow" aria-label="Station" bind:value={() => pad, pick}>
            {#each sites as site (site.pad)}<option value={site.pad}>
                {site.pad}
                {site.name}
              </option>{/each}
          </select>
          <NumberInput
            label="Lowest elevation"
            unit="° and up"
            min={0}
            max={89}
            width="3rem"
            bind:value={lowestDeg}
          />
        </div>
        {#if passes.length > 0}
          <SkyTrack angles={(passes[selected] ?? passes[0]).angles} />
          <DataTable
            label="Passes"
            columns={COLUMNS}
            count={passes.length}
            visibleRows={6}
            {selected}
            onselect={(index) => (selected = index)}
            rows={(first, count) =>
              passes
                .slice(first, first + count)
                .map(({ riseS, setS, highestDeg }) => [
                  describeUtc(riseS),
                  fixed((setS - riseS) / 60, 1),
                  `${fixed(highestDeg, 0)}°`,
                ])}
          />
        {:else}<p class="muted">The target does not rise so high there.</p>{/if}
      {:else}<p class="muted">Drop a SINEX file of station coordinates, or type a place.</p>{/if}
      <TypedStation {reread} />
    </Panel>
  </div>
{/if}
