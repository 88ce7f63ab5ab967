<!-- One row of a device's table: what the device reports, and the means to change it. -->
<script lang="ts">
  import { parseTyped } from '$lib/text/numbers';
  import { localTime } from '../clock';
  import { showReadBack, showValue, type Setting, type Value } from '../settings';
  import { Attempt } from './attempt.svelte';
  import type { Connection } from './connection.svelte';
  import Hazard from './Hazard.svelte';
  import Outcome from './Outcome.svelte';

  interface Props {
    connection: Connection;
    id: string;
    row: Setting;
  }
  const { connection, id, row }: Props = $props();

  let typed = $state('');
  const attempt = new Attempt();

  const reading = $derived(connection.state?.readings[id]);
  const value = $derived(reading?.value);
  const isStale = $derived(!connection.isOpen || reading?.isStale);
  const isLocked = $derived(!connection.isOpen || attempt.isBusy || reading?.isMissing);
  const needsArming = $derived(row.hazard !== undefined && !connection.isArmed);
  /** A hazard that cannot be read just now can still be turned off. */
  const mayBeOn = $derived(
    value === true || (row.hazard !== undefined && reading?.problem !== undefined),
  );
  const aside = $derived(
    value === undefined
      ? ''
      : [row.aside?.(value), reading?.isUnchecked && 'unchecked'].filter(Boolean).join(', '),
  );
  const lines = $derived(typeof value === 'number' ? row.explain?.(value) : undefined);

  function write(wanted: () => Value | undefined): Promise<void> {
    const question = { title: `${row.label}?`, text: row.confirm ?? '', action: 'Change' };
    return attempt.run(
      async () => {
        const asked = wanted();
        if (asked === undefined) throw new Error('Type a number, such as 1.5 or 1,5.');
        const kept = await connection.ask<Value>((worker) =>
          worker.write(id, asked, Boolean(row.confirm)),
        );
        typed = '';
        if (row.settles) {
          attempt.doubt = `Sent ${showValue(row, asked)}. ${showReadBack(row, kept)}.`;
          return '';
        }
        return row.kind === 'toggle' || row.choices ? '' : showReadBack(row, kept);
      },
      row.confirm ? question : undefined,
    );
  }
</script>

<div
  class="setting"
  class:plain={row.isReadOnly}
  role="group"
  aria-label={row.label}
  aria-busy={attempt.isBusy}
>
  <span>
    {row.label}{#if row.hazard && !row.isReadOnly}<Hazard />{/if}
  </span>
  <output
    aria-live="off"
    class:stale={isStale}
    class:hot={(row.hazard && value === true) || (row.isAlarm && lines?.length)}
    title={reading?.problem}
  >
    {#if lines?.length}
      {#each lines as line, i (i)}<span class="line">{line}</span>{/each}
    {:else if value === undefined}
      {reading?.isMissing ? 'not available' : reading?.isInvalid ? 'not valid' : '–'}
    {:else}
      {showValue(row, value) || '–'}
    {/if}
    {#if isStale && value !== undefined}<span class="small">stale</span>{/if}
    {#if aside}<span class="line aside small">{aside}</span>{/if}
  </output>
  {#if !row.isReadOnly}
    {#if row.kind === 'toggle'}
      <button
        disabled={isLocked || (value === undefined && !mayBeOn) || (needsArming && !mayBeOn)}
        title={needsArming && !mayBeOn ? 'Arm the device first' : undefined}
        onclick={() => write(() => !mayBeOn)}
      >
        Turn {mayBeOn ? 'off' : 'on'}
      </button>
    {:else if row.kind === 'clock'}
      <button
        disabled={isLocked}
        title="To this computer's time"
        onclick={() => write(() => localTime(Date.now()))}
      >
        Set to now
      </button>
    {:else if row.choices}
      <select
        aria-label="New {row.label.toLowerCase()}"
        disabled={isLocked || needsArming}
        bind:value={typed}
        onchange={() => write(() => Number(typed)).finally(() => (typed = ''))}
      >
        <option value="" hidden>Change to…</option>
        {#each Object.entries(row.choices) as [code, label] (code)}
          <option value={code}>{label}</option>
        {/each}
      </select>
    {:else}
      {@const isText = row.kind === 'text'}
      <form
        onsubmit={(event) => {
          event.preventDefault();
          void write(() => (isText ? typed : parseTyped(typed)));
        }}
      >
        <input
          inputmode={isText ? undefined : 'decimal'}
          autocomplete="off"
          aria-label="New {row.label.toLowerCase()}"
          aria-invalid={attempt.problem !== ''}
          placeholder={row.unit}
          disabled={!connection.isOpen || reading?.isMissing}
          bind:value={typed}
          oninput={() => attempt.clear()}
        />
        <button disabled={isLocked || needsArming || typed === ''}>Set</button>
      </form>
    {/if}
  {/if}
  <Outcome {attempt} help={row.help} />
</div>

<style>
  .setting {
    display: grid;
    grid-template-columns: minmax(min-content, 1fr) minmax(0, auto) 8.75rem;
    align-items: center;
    gap: 0 var(--space-3);
    min-height: var(--control);
  }
  .plain {
    grid-template-columns: minmax(min-content, 1fr) minmax(0, auto);
    align-items: baseline;
    min-height: 0;
  }
  output {
    font-weight: 620;
    text-align: right;
    overflow-wrap: anywhere;
  }
  .line {
    display: block;
    font-variant-numeric: normal;
  }
  .aside {
    color: var(--warning);
    font-weight: 400;
  }
  .hot {
    color: var(--error);
  }
  .stale {
    color: var(--muted);
    font-style: italic;
    font-weight: 400;
  }
  form {
    display: flex;
    gap: var(--space-1);
  }
  input {
    width: 100%;
    min-width: 0;
  }
</style>
