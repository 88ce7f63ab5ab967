<script lang="ts">
  import { parseTyped } from '$lib/text/numbers';
  import type { Input } from '../inputs';

  interface Props {
    input: Input;
    value: number | string;
    /** Gets NaN for text that should be a number and is none. */
    onchange: (value: number | string) => void;
  }
  const { input, value, onchange }: Props = $props();
  const { label, unit, range, choices, initial, help } = $derived(input);
  // What is being typed must not be rewritten under the user's hands.
  let typed = $state<string>();
</script>

<label class="field" class:wide={!range}>
  {unit ? `${label} (${unit})` : label}
  {#if choices}
    <select
      value={String(value)}
      onchange={({ currentTarget: { value: key } }) =>
        onchange(typeof initial === 'number' ? Number(key) : key)}
    >
      {#each Object.entries(choices) as [key, name] (key)}<option value={key}>{name}</option>{/each}
    </select>
  {:else}
    <input
      inputmode={range && 'decimal'}
      autocomplete="off"
      spellcheck="false"
      value={typed ?? value}
      onblur={() => {
        // From here on, the field follows a value that is changed for it.
        if (range && parseTyped(typed ?? '') === value) typed = undefined;
      }}
      oninput={({ currentTarget }) => {
        typed = currentTarget.value;
        onchange(range ? (parseTyped(typed) ?? NaN) : typed);
      }}
    />
  {/if}
  {#if help}<span class="small">{help}</span>{/if}
</label>

<style>
  label {
    flex: 1 1 6rem;
    min-width: 0;
    max-width: 20rem;
  }
  .wide {
    flex-basis: 10.5rem;
  }
  input,
  select {
    width: 100%;
  }
</style>
