<!-- One row of a device's table: what the device reports, and the means to change it. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { messageOf } from '$lib/bytes/errors';
  import { parseTyped } from '$lib/bytes/numbers';
  import { confirm } from '$lib/ui/confirm.svelte';
  import { showValue, type Action, type Setting, type Value } from '../settings';
  import type { Connection } from './connection.svelte';

  interface Props {
    connection: Connection;
    id: string;
    row: Setting | Action;
  }
  const { connection, id, row }: Props = $props();

  let typed = $state('');
  let problem = $state('');
  let done = $state('');
  let isBusy = $state(false);

  const reading = $derived(connection.state?.readings[id]);
  const value = $derived(reading?.value);
  const isStale = $derived(!connection.isOpen || reading?.isStale);
  const isLocked = $derived(!connection.isOpen || isBusy);
  const needsArming = $derived(row.hazard !== undefined && !connection.state?.isArmed);

  async function change(verb: string, work: () => Promise<string>): Promise<void> {
    problem = done = '';
    const question = { title: `${row.label}?`, text: row.confirm ?? '', action: verb };
    if (row.confirm && !(await confirm(question))) return;
    isBusy = true;
    try {
      done = await work();
      typed = '';
    } catch (thrown) {
      problem = messageOf(thrown);
    } finally {
      isBusy = false;
    }
  }

  function write(setting: Setting, wanted: Value | undefined): Promise<void> {
    return change('Change', async () => {
      if (wanted === undefined) throw new Error('Type a number, such as 1.5 or 1,5.');
      const kept = await connection.ask<Value>((bench) =>
        bench.write(id, wanted, Boolean(row.confirm)),
      );
      if (setting.settles) return `Set to ${showValue(setting, wanted)}`;
      return setting.kind === 'number' ? `Read back ${showValue(setting, kept)}` : '';
    });
  }

  function run(): Promise<void> {
    return change(row.label, async () => {
      await connection.ask((bench) => bench.run(id, Boolean(row.confirm)));
      return 'Acknowledged';
    });
  }
</script>

<div class="setting" role="group" aria-label={row.label} aria-busy={isBusy}>
  <span class="name">
    {row.label}
    {#if row.hazard}<TriangleAlert size={14} aria-label="Needs arming" role="img" />{/if}
  </span>
  {#if row.kind === 'action'}
    <button class="control" disabled={isLocked || needsArming} onclick={run}>{row.label}</button>
  {:else}
    <output
      aria-live="off"
      class:stale={isStale}
      class:hot={row.hazard && value === true}
      title={reading?.problem}
    >
      {value === undefined ? '–' : showValue(row, value)}
      {#if isStale && value !== undefined}<span class="small">stale</span>{/if}
    </output>
    {#if row.isReadOnly}
      <span class="control"></span>
    {:else if row.kind === 'toggle'}
      <button
        class="control"
        disabled={isLocked || value === undefined || (needsArming && !value)}
        title={needsArming && !value ? 'Arm the device first' : undefined}
        onclick={() => write(row, !value)}
      >
        Turn {value ? 'off' : 'on'}
      </button>
    {:else if row.choices}
      <select
        class="control"
        aria-label="New {row.label.toLowerCase()}"
        disabled={isLocked}
        bind:value={typed}
        onchange={() => write(row, Number(typed)).finally(() => (typed = ''))}
      >
        <option value="" hidden>Change to…</option>
        {#each Object.entries(row.choices) as [code, label] (code)}
          <option value={code}>{label}</option>
        {/each}
      </select>
    {:else}
      <form
        class="control"
        onsubmit={(event) => {
          event.preventDefault();
          if (!isBusy) void write(row, parseTyped(typed));
        }}
      >
        <input
          inputmode="decimal"
          autocomplete="off"
          aria-label="New {row.label.toLowerCase()}"
          aria-invalid={problem !== ''}
          placeholder={row.unit}
          disabled={!connection.isOpen}
          bind:value={typed}
          oninput={() => (problem = done = '')}
        />
        <button disabled={isLocked || typed.trim() === ''}>Set</button>
      </form>
    {/if}
  {/if}
  {#if problem}
    <p class="problem small" role="alert">{problem}</p>
  {:else if done}
    <p class="done small" role="status"><Check size={13} /> {done}</p>
  {:else if row.help}
    <p class="muted small">{row.help}</p>
  {/if}
</div>

<style>
  .setting {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto 8.75rem;
    align-items: center;
    gap: 0 var(--space-3);
    min-height: var(--control);
  }
  .name :global(svg) {
    color: var(--warning);
    vertical-align: -0.1em;
  }
  output {
    font-weight: 620;
    text-align: right;
  }
  .hot {
    color: var(--error);
  }
  .stale {
    color: var(--muted);
    font-style: italic;
    font-weight: 400;
  }
  .control {
    grid-column: 3;
  }
  form {
    display: flex;
    gap: var(--space-1);
  }
  input {
    width: 100%;
    min-width: 0;
  }
  p {
    grid-column: 1 / -1;
  }
  .problem {
    color: var(--error);
  }
  .done {
    color: var(--ok);
  }
</style>
