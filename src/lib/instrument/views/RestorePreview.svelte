<script lang="ts">
  import { counted } from '$lib/text/numbers';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Outcome, Plan, Step } from '../backup/restore';

  interface Props {
    plan: Plan;
    outcome?: Outcome;
    isBusy: boolean;
    onrestore: (ids: string[]) => void;
    onclose: () => void;
  }
  const { plan, outcome, isBusy, onrestore, onclose }: Props = $props();

  let ticks = $state<Record<string, boolean>>({});
  const ids = $derived(plan.steps.map(({ id }) => id).filter((id) => ticks[id] ?? true));
</script>

{#snippet table(caption: string, steps: Step[], isChoice = false)}
  {#if steps.length > 0}
    <h3>{caption}</h3>
    <table aria-label={caption}>
      <thead>
        <tr><th>Setting</th><th>On the device</th><th>In the backup</th></tr>
      </thead>
      <tbody>
        {#each steps as { id, label, from, to, remark } (id)}
          <tr>
            <td>
              {#if isChoice}
                <label>
                  <input
                    type="checkbox"
                    checked={ids.includes(id)}
                    onchange={({ currentTarget }) => (ticks[id] = currentTarget.checked)}
                  />
                  {label}
                </label>
              {:else}{label}{/if}
              {#if remark}<p class="muted small">{remark}</p>{/if}
            </td>
            <td>{from}</td>
            <td><strong>{to}</strong></td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
{/snippet}

<Panel title="Restore">
  {#snippet actions()}
    {#if !outcome && plan.steps.length > 0}
      <button class="primary" disabled={isBusy || ids.length === 0} onclick={() => onrestore(ids)}>
        Write {counted(ids.length, 'setting')}
      </button>
    {/if}
    <button disabled={isBusy} onclick={onclose}>Close</button>
  {/snippet}
  {#if outcome}
    <Notice tone={outcome.undone.length > 0 ? 'error' : 'ok'}>
      {@const unverified = outcome.done.filter(({ isUnverified }) => isUnverified).length}
      {counted(outcome.done.length - unverified, 'setting')} written and read back.
      {#if unverified > 0}{unverified} more written, but not verified.{/if}
      {#if outcome.undone.length > 0}The restore ended at {outcome.undone[0].label}.{/if}
    </Notice>
    {@render table('Not written', outcome.undone)}
    {@render table('Written', outcome.done)}
  {:else if plan.steps.length === 0}
    <Notice tone={plan.leftOut.length > 0 ? 'note' : 'ok'}>
      {plan.leftOut.length > 0
        ? 'None of the differences can be restored.'
        : 'The device already has these settings.'}
    </Notice>
  {:else}
    {@render table('Will be overwritten, in this order', plan.steps, true)}
  {/if}
  {@render table('Left as they are', plan.leftOut)}
</Panel>

<style>
  td {
    overflow-wrap: anywhere;
  }
</style>
