<!-- What ties the cave to the Earth, and its surveys to each other. -->
<script lang="ts">
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Overview } from '../worker/survey-worker';
  import FixForm from './FixForm.svelte';
  import type { SurveyClient } from './survey-client.svelte';

  const { client, overview }: { client: SurveyClient; overview: Overview } = $props();
  const { counts, grid } = $derived(overview);

  const FIX_COLUMNS = [
    { label: 'Station', width: 14, grows: true },
    { label: 'East, north, height', width: 27 },
    { label: 'System', width: 11 },
    { label: 'Error', width: 8 },
  ];
  let fix = $state<number>();
  let equate = $state<number>();
  let names = $state(['', '']);

  async function remove(action: 'removeFix' | 'removeEquate', index?: number): Promise<void> {
    if (index !== undefined && (await client.edit({ action, index }))) fix = equate = undefined;
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (await client.edit({ action: 'equate', stations: [...names] })) names = ['', ''];
  }
</script>

<Panel title="Fixed stations">
  {#if counts.fixes > 0}
    <DataTable
      label="Fixed stations"
      columns={FIX_COLUMNS}
      count={counts.fixes}
      rows={(first, length) => client.ask((worker) => worker.fixes(first, length))}
      selected={fix}
      onselect={(index) => (fix = index)}
      visibleRows={Math.min(counts.fixes, 5)}
    />
    <div class="row">
      <button disabled={fix === undefined} onclick={() => remove('removeFix', fix)}>
        Remove the fix
      </button>
      {#if grid}
        <label>
          The map's grid
          <input
            size="12"
            value={grid}
            onchange={({ currentTarget }) =>
              client.edit({
                action: 'survey',
                facts: { grid: currentTarget.value.trim() || undefined },
              })}
          />
        </label>
      {/if}
    </div>
  {:else}
    <p class="muted">
      Fix the entrance to put the cave on the map. Each trip with a date then gets its declination.
    </p>
  {/if}
  <FixForm {client} />
</Panel>
<Panel title="Equates">
  {#if counts.equates > 0}
    <DataTable
      label="Equates"
      columns={[{ label: 'Names of one station', width: 20, grows: true }]}
      count={counts.equates}
      rows={(first, length) => client.ask((worker) => worker.equates(first, length))}
      selected={equate}
      onselect={(index) => (equate = index)}
      visibleRows={Math.min(counts.equates, 5)}
    />
  {/if}
  <form class="row" {onsubmit}>
    <input aria-label="First name to equate" size="12" bind:value={names[0]} /> is
    <input aria-label="Second name to equate" size="12" bind:value={names[1]} />
    <button>Equate</button>
    <button
      type="button"
      disabled={equate === undefined}
      onclick={() => remove('removeEquate', equate)}
    >
      Remove the equate
    </button>
  </form>
</Panel>
