<script lang="ts">
  import { fixed, parseTyped } from '$lib/text/numbers';

  interface Props {
    /** Read by screen readers; put the visible label round this. */
    label: string;
    value: number | undefined;
    unit?: string;
    min?: number;
    max?: number;
    decimals?: number;
    width?: string;
    /** Called on Enter or on leaving the box, and only with a number in range. */
    onchange?: (value: number) => void;
  }
  let {
    label,
    value = $bindable(),
    unit,
    min = -Infinity,
    max = Infinity,
    decimals,
    width = '5.5rem',
    onchange,
  }: Props = $props();
  let problem = $state('');

  function commit(text: string): void {
    const typed = parseTyped(text);
    if (typed === undefined) problem = 'Type a number.';
    else if (typed < min) problem = `At least ${min}.`;
    else if (typed > max) problem = `At most ${max}.`;
    else {
      problem = '';
      value = decimals === undefined ? typed : Number(fixed(typed, decimals));
      onchange?.(value);
    }
  }
</script>

<span class="row">
  <input
    inputmode="decimal"
    autocomplete="off"
    aria-label={label}
    aria-invalid={problem !== ''}
    style:width
    value={value !== undefined && decimals !== undefined ? fixed(value, decimals) : (value ?? '')}
    onchange={(event) => commit(event.currentTarget.value)}
  />
  {#if unit}<span class="muted">{unit}</span>{/if}
  {#if problem}<span class="problem small" role="alert">{problem}</span>{/if}
</span>

<style>
  input {
    text-align: right;
  }
  .problem {
    color: var(--error);
  }
</style>
