<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Empty from '$lib/ui/Empty.svelte';
  import type { Lead } from '../model/survey';
  import type { ListedLead } from '../worker/underground';
  import type { SurveyClient } from './survey-client.svelte';
  import TextDialog from './TextDialog.svelte';

  interface Props {
    client: SurveyClient;
    leads: ListedLead[];
    onshow: (station: string) => void;
  }
  const { client, leads, onshow }: Props = $props();
  let edited = $state.raw<Lead>();

  function change({ id, station, text, isDone }: Lead, to: Partial<Lead>): Promise<boolean> {
    return client.edit({ action: 'lead', lead: { id, station, text, isDone, ...to } });
  }
</script>

{#if leads.length === 0}
  <Empty title="No leads">Where a way on is left for later, tap its station and mark a lead.</Empty>
{:else}
  <ul aria-label="Leads">
    {#each leads.toSorted((a, b) => Number(a.isDone ?? 0) - Number(b.isDone ?? 0)) as lead (lead.id)}
      {@const { id, station, text, isDone, number } = lead}
      <li class="row">
        <button
          disabled={number === undefined}
          title="Show it on the map"
          onclick={() => onshow(station)}
        >
          {station}
        </button>
        <span class="grow" class:muted={isDone || !text} class:done={isDone}>
          {text || 'No description'}{number === undefined ? ' (its station is gone)' : ''}
        </span>
        <label>
          <input
            type="checkbox"
            checked={isDone}
            onchange={() => change(lead, { isDone: !isDone })}
          />Done
        </label>
        <button
          class="quiet"
          aria-label="Describe the lead at {station}"
          onclick={() => (edited = lead)}
        >
          <Pencil />
        </button>
        <button
          class="quiet"
          aria-label="Remove the lead at {station}"
          onclick={() => client.edit({ action: 'removeLead', id })}
        >
          <Trash />
        </button>
      </li>
    {/each}
  </ul>
{/if}
{#if edited}
  {@const lead = edited}
  <TextDialog
    title="Lead at {lead.station}"
    label="What goes on there"
    value={lead.text}
    onanswer={(text) => change(lead, { text: text.trim() })}
    onclose={() => (edited = undefined)}
  />
{/if}

<style>
  ul {
    padding: 0;
    list-style: none;
  }
  li {
    flex-wrap: nowrap;
    padding-block: var(--space-1);
    border-bottom: 1px solid var(--line);
  }
  button {
    min-width: var(--control);
  }
  label {
    min-height: var(--control);
  }
  .done {
    text-decoration: line-through;
  }
</style>
