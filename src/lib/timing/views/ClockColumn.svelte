<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { INTERVAL_S, NOMINAL_HZ, PHASE_UNITS } from '../column/series';
  import type { ClockQueries } from '../inspect/clock';
  import StabilityPanel from './StabilityPanel.svelte';

  const { ask, options, choose }: FormatViewProps<ClockQueries> = $props();

  const overview = answerTo(() => ask.overview(options));
</script>

{#snippet list(
  label: string,
  name: string,
  choices: readonly (string | { value: string; label: string })[],
)}
  <label>
    {label}
    <select
      value={options[name] ?? ''}
      onchange={({ currentTarget }) => choose({ [name]: currentTarget.value || undefined })}
    >
      <option value="">As found</option>
      {#each choices as choice, i (i)}
        {#if typeof choice === 'string'}<option>{choice}</option>
        {:else}<option value={choice.value}>{choice.label}</option>{/if}
      {/each}
    </select>
  </label>
{/snippet}

{#if overview.value}
  {@const { isFrequency, hasTimes, remarks, columns } = overview.value}
  <StabilityPanel
    title="Stability"
    source={(chosen) => ask.stability({ ...options, ...chosen })}
    onchange={choose}
  >
    {#if columns.length > 1}
      {@render list('Values from column', 'column', columns)}
      {@render list('Times from column', 'time-column', [...columns, 'none'])}
    {/if}
    {#if hasTimes}{@render list('Times in', 'time-unit', ['s', 'mjd'])}
    {:else}
      <label>
        Interval
        <NumberInput
          label="Interval"
          unit="s"
          {...INTERVAL_S}
          value={Number(options.interval ?? 1)}
          onchange={(typed) => choose({ interval: String(typed) })}
        />
      </label>
    {/if}
    {#if isFrequency}
      <label>
        Nominal, if in hertz
        <NumberInput
          label="Nominal"
          unit="Hz"
          width="7rem"
          {...NOMINAL_HZ}
          value={Number(options.nominal) || undefined}
          onchange={(typed) => choose({ nominal: String(typed) })}
        />
      </label>
    {:else}{@render list('Phases in', 'phase-unit', Object.keys(PHASE_UNITS))}{/if}
  </StabilityPanel>
  {#each remarks as { rule, text } (text)}
    <Notice tone={rule === 'units' ? 'note' : 'warning'}>{text.replace(/ \(--[^)]*\)/, '')}</Notice>
  {/each}
  <Panel>
    <Plot
      xLabel="Time (s)"
      yLabel={isFrequency ? 'Frequency (parts in 10⁹)' : 'Phase (ns)'}
      heightPx={180}
      source={(view) => ask.plot(options, view)}
    />
  </Panel>
{/if}
