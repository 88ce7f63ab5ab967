<script lang="ts">
  import { parseTyped } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import { decimalsFor, FIGURES, showUm, verdictOn, type Limits } from '../../positioning/limits';
  import type { Results } from '../../positioning/results';

  interface Props {
    results: Results;
    other?: Results;
    limits: Limits;
    /** Without it the limits are only shown. */
    onlimits?: (limits: Limits) => void;
  }
  const { results, other, limits, onlimits }: Props = $props();

  const BADGES = {
    pass: ['ok', 'Pass'],
    fail: ['error', 'Fail'],
    unknown: ['warning', 'Not known'],
  } as const;
  const HEADINGS = { '+': 'Forw.', '-': 'Back.' };

  const isBoth = $derived(results.directions.length === 2);
  const decimals = $derived(Math.min(decimalsFor(results), decimalsFor(other ?? results) + 1));
  const show = (valueUm: number | undefined): string => showUm(valueUm, decimals);

  function setLimit(key: keyof Limits, input: HTMLInputElement): void {
    const typed = parseTyped(input.value) ?? NaN;
    input.ariaInvalid = String(input.value.trim() !== '' && !(typed >= 0));
    onlimits?.({ ...limits, [key]: typed >= 0 ? typed : undefined });
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div tabindex="0">
  <table aria-label="Figures">
    <thead>
      <tr>
        <th>µm</th>
        {#each results.directions as way (way)}<th class="number">{HEADINGS[way]}</th>{/each}
        {#if isBoth}<th class="number">Both</th>{/if}
        {#if other}<th class="number">Other test</th>{/if}
        <th>Limit</th>
      </tr>
    </thead>
    <tbody>
      {#each FIGURES as { key, symbol, label } (key)}
        {@const verdict = verdictOn(results, limits, key)}
        <tr>
          <th scope="row">{label} <span class="muted">{symbol}</span></th>
          {#each results.directions as way (way)}
            <td class="number">{show(results[way][key])}</td>
          {/each}
          {#if isBoth}<td class="number"><b>{show(results.whole[key])}</b></td>{/if}
          {#if other}<td class="number">{show(other.whole[key])}</td>{/if}
          <td>
            {#if onlimits}
              <input
                inputmode="decimal"
                aria-label="Limit of {label.toLowerCase()}"
                value={limits[key] ?? ''}
                onchange={({ currentTarget }) => setLimit(key, currentTarget)}
              />
            {:else}{limits[key] ?? '–'}{/if}
            {#if verdict}<Badge tone={BADGES[verdict][0]}>{BADGES[verdict][1]}</Badge>{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    overflow-x: auto;
  }
  tbody th {
    font-weight: 400;
  }
  td {
    white-space: nowrap;
  }
  input {
    width: 3.6rem;
  }
</style>
