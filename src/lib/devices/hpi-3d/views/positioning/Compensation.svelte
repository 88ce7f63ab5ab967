<script lang="ts" module>
  import type { TableKind } from '../../positioning/compensation';

  export type LoadTable = (kind: Exclude<TableKind, 'csv'>, text: string) => void;
</script>

<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { whole } from '$lib/instrument/inputs';
  import InputField from '$lib/instrument/views/InputField.svelte';
  import { messageOf } from '$lib/text/errors';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { DEFAULT_CONTROL, MEASURED_WITHOUT, TABLES } from '../../positioning/compensation';
  import type { Results } from '../../positioning/results';

  interface Props {
    results: Results;
    axis?: string;
    save(ending: string, text: string): void;
    /** Into the simulated machine. */
    load?: LoadTable;
  }
  const { results, axis = 'X', save, load }: Props = $props();

  const KINDS = Object.fromEntries(Object.entries(TABLES).map(([id, { label }]) => [id, label]));

  let kind = $state<TableKind>('linuxcnc0');
  // svelte-ignore state_referenced_locally
  const control = $state({ ...DEFAULT_CONTROL, axis: `${axis}1`, referenceMm: 0 });
  const table = $derived(TABLES[kind]);
  const made = $derived.by(() => {
    const warnings: string[] = [];
    try {
      if (Number.isNaN(control.referenceMm))
        throw new Error('Give the reference point, at which the table is zero.');
      return { text: table.write(results, control, (each) => warnings.push(each)), warnings };
    } catch (thrown) {
      return { text: '', warnings, problem: messageOf(thrown) };
    }
  });
</script>

<div class="columns">
  <Panel>
    <div class="row">
      <InputField
        input={{ label: 'Control', initial: '', choices: KINDS }}
        value={kind}
        onchange={(value) => (kind = value as TableKind)}
      />
      {#if kind === 'siemens'}
        <InputField
          input={{ label: 'Machine axis', initial: '' }}
          value={control.axis}
          onchange={(value) => (control.axis = String(value).trim().toUpperCase())}
        />
        <InputField
          input={{ label: 'Encoder', initial: 0, choices: { 0: 'First', 1: 'Second' } }}
          value={control.encoder}
          onchange={(value) => (control.encoder = Number(value))}
        />
        <InputField
          input={{ label: 'Zero at', unit: 'mm', initial: 0, range: whole(-1e5, 1e5) }}
          value={control.referenceMm}
          onchange={(value) => (control.referenceMm = Number(value))}
        />
      {:else if kind !== 'csv'}
        <InputField
          input={{ label: 'Machine units', initial: '', choices: { mm: 'mm', inch: 'inch' } }}
          value={control.units}
          onchange={(value) => (control.units = value === 'inch' ? 'inch' : 'mm')}
        />
      {/if}
    </div>
    <p>{table.convention}</p>
    <p class="muted">{MEASURED_WITHOUT} Measure again once it is loaded.</p>
    {#each made.warnings as warning (warning)}<Notice>{warning}</Notice>{/each}
    {#if made.problem}<Notice tone="error">{made.problem}</Notice>{/if}
    <div class="row">
      <button
        class="primary"
        disabled={!made.text}
        onclick={() => save(`-${kind}.${table.extension}`, made.text)}
      >
        <Download />Save compensation
      </button>
      {#if load && kind !== 'csv'}
        {@const loaded = kind}
        <button disabled={!made.text} onclick={() => load(loaded, made.text)}>
          Load into the simulated machine
        </button>
      {/if}
    </div>
  </Panel>
  <Panel>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <pre tabindex="0">{made.text.slice(0, 20_000)}</pre>
  </Panel>
</div>

<style>
  pre {
    max-height: 20rem;
    margin: 0;
    overflow: auto;
  }
</style>
