<!-- A command, with a field for each of its arguments. -->
<script lang="ts">
  import { initialOf, type Given } from '../inputs';
  import type { Action } from '../settings';
  import { Attempt } from './attempt.svelte';
  import type { Connection } from './connection.svelte';
  import Hazard from './Hazard.svelte';
  import InputField from './InputField.svelte';
  import Outcome from './Outcome.svelte';

  interface Props {
    connection: Connection;
    id: string;
    row: Action;
  }
  const { connection, id, row }: Props = $props();

  const attempt = new Attempt();
  let changed = $state.raw<Given>({});
  const given = $derived({ ...initialOf(row.inputs), ...changed });
  const needsArming = $derived(row.hazard !== undefined && !connection.isArmed);

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    const question = { title: `${row.label}?`, text: row.confirm ?? '', action: row.label };
    const run = async (): Promise<string> =>
      (await connection.ask((worker) => worker.run(id, Boolean(row.confirm), given))) ??
      'Acknowledged';
    void attempt.run(run, row.confirm ? question : undefined);
  }
</script>

<div role="group" aria-label={row.label} aria-busy={attempt.isBusy}>
  <form class="row" {onsubmit}>
    {#each Object.entries(row.inputs ?? {}) as [name, input] (name)}
      <InputField
        {input}
        value={given[name]}
        onchange={(value) => (changed = { ...changed, [name]: value })}
      />
    {/each}
    <span>
      <button
        disabled={!connection.isOpen || attempt.isBusy || needsArming}
        title={needsArming ? 'Arm the device first' : undefined}
      >
        {row.label}
      </button>{#if row.hazard}<Hazard />{/if}
    </span>
  </form>
  <Outcome {attempt} help={row.help} />
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
  }
  form {
    align-items: end;
  }
</style>
