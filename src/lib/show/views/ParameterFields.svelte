<!-- A form for any table of parameters. A slider takes effect while it is dragged. -->
<script lang="ts">
  import { decimalsOf } from '$lib/text/numbers';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { LONGEST_WORDS, type Parameters, type Values } from '../picture/parameters';

  interface Props {
    parameters: Parameters;
    values: Values;
    onchange: (change: Values) => void;
  }
  const { parameters, values, onchange }: Props = $props();

  const shown = $derived(
    Object.entries(parameters).filter(([, { needs }]) => !needs || values[needs]),
  );
</script>

<div class="fields">
  {#each shown as [id, row] (id)}
    {@const set = (value: Values[string]): void => onchange({ [id]: value })}
    {#if row.kind === 'amount'}
      {@const { label, min, max, step } = row}
      <div class="line">
        <span class="muted">{label}</span>
        <input
          type="range"
          aria-label={label}
          {min}
          {max}
          {step}
          value={values[id]}
          oninput={(event) => set(event.currentTarget.valueAsNumber)}
        />
        <NumberInput
          {label}
          {min}
          {max}
          unit={row.unit}
          width="4.4rem"
          decimals={decimalsOf(step)}
          value={Number(values[id])}
          onchange={set}
        />
      </div>
    {:else if row.kind === 'toggle'}
      <label class="whole">
        <input
          type="checkbox"
          checked={Boolean(values[id])}
          onchange={(event) => set(event.currentTarget.checked)}
        />
        {row.label}
      </label>
    {:else}
      <label class="line">
        <span class="muted">{row.label}</span>
        {#if row.kind === 'choice'}
          <select
            class="rest"
            value={values[id]}
            onchange={(event) => set(event.currentTarget.value)}
          >
            {#each Object.entries(row.choices) as [value, name] (value)}<option {value}>
                {name}
              </option>{/each}
          </select>
        {:else if row.kind === 'words'}
          <textarea
            class="rest"
            rows="2"
            maxlength={LONGEST_WORDS}
            defaultValue={String(values[id])}
            oninput={(event) => set(event.currentTarget.value)}></textarea>
        {:else}
          <input
            type="color"
            value={values[id]}
            oninput={(event) => set(event.currentTarget.value)}
          />
        {/if}
      </label>
    {/if}
  {/each}
</div>

<style>
  .fields {
    display: grid;
    gap: var(--space-2);
  }
  .line {
    display: grid;
    grid-template-columns: 7.2rem minmax(2rem, 1fr) 8.4rem;
    align-items: center;
    gap: var(--space-2);
  }
  .rest {
    grid-column: span 2;
  }
  input {
    min-width: 0;
  }
  input[type='color'] {
    width: 4rem;
  }
  textarea {
    resize: vertical;
  }
</style>
