<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import FindingList from '$lib/ui/FindingList.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { TwstftQueries } from '../inspect/twstft-queries';
  import type { ElectronContent } from '../twstft/difference';
  import Differences from './Differences.svelte';
  import OneSecondFit from './OneSecondFit.svelte';

  const { ask, save, alike, file, report, reveal }: FormatViewProps<TwstftQueries> = $props();

  const COLUMNS = [
    { label: 'Line', width: 5, isNumber: true },
    { label: 'Local', width: 8 },
    { label: 'Remote', width: 8 },
    { label: 'MJD and start', width: 15 },
    ...['Measured (ns)', 'DRMS (ns)', 'REFDELAY (ns)', 'CALR (ns)'].map((label) => ({
      label,
      width: 14,
      isNumber: true,
      grows: true,
    })),
    ...['SMP', 'LI', 'CI', 'S'].map((label) => ({ label, width: 4, isNumber: true })),
  ];

  const content = $state<ElectronContent>({});
  const overview = answerTo(() => ask.compare(alike, $state.snapshot(content)));
  const header = answerTo(() => ask.header());
  const isDaily = $derived('tracks' in report.summary);
</script>

{#if !isDaily}<OneSecondFit {ask} />{/if}

{#if overview.value?.pairs.length}
  <Differences {ask} {save} overview={overview.value} />
  {#if overview.value.ionosphereAt.length > 0}
    <Panel title="Electron content along each path, for S = 0">
      <div class="row wide">
        {#each overview.value.ionosphereAt as station (station)}
          <label>
            {station}
            <NumberInput
              label="Electron content at {station}"
              unit="TECU"
              min={0}
              max={1000}
              value={content[station] ?? 0}
              onchange={(tecu) => (content[station] = tecu)}
            />
          </label>
        {/each}
      </div>
    </Panel>
  {/if}
{:else if overview.value}
  <Notice tone="note">
    Drop the other laboratory's file for the same time to get clock differences.
  </Notice>
{/if}

{#if overview.value?.findings.length && (alike.length > 1 || overview.value.pairs.length > 0)}
  <Panel title="Pairing the files" flush>
    <FindingList
      findings={overview.value.findings}
      canReveal={({ scope }) => scope === file.name}
      onreveal={reveal}
    />
  </Panel>
{/if}

{#if isDaily}
  <Panel title="Tracks in this file" flush>
    <DataTable
      label="Tracks"
      columns={COLUMNS}
      count={Number(report.summary.tracks)}
      rows={ask.tracks}
      visibleRows={8}
    />
  </Panel>
  <Panel title="Header"><Facts facts={header.value ?? []} /></Panel>
{/if}
