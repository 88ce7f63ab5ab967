<!-- What can be done at a station that was tapped. -->
<script lang="ts">
  import CircleDot from '@lucide/svelte/icons/circle-dot-dashed';
  import CircleHelp from '@lucide/svelte/icons/circle-question-mark';
  import Footprints from '@lucide/svelte/icons/footprints';
  import Link from '@lucide/svelte/icons/link';
  import Ruler from '@lucide/svelte/icons/ruler';
  import StickyNote from '@lucide/svelte/icons/sticky-note';
  import Tag from '@lucide/svelte/icons/tag';
  import X from '@lucide/svelte/icons/x';
  import type { ComponentProps } from 'svelte';
  import { fixed } from '$lib/text/numbers';
  import type { Edit } from '../model/edits';
  import { randomId } from '../model/survey';
  import type { ListedLead, StationDetail } from '../worker/underground';
  import type { SurveyClient } from './survey-client.svelte';
  import TextDialog from './TextDialog.svelte';

  interface Props {
    client: SurveyClient;
    station: StationDetail;
    leads: ListedLead[];
    /** With another station, or with none to close the menu. */
    onpick: (name?: string) => void;
    onsection?: () => void;
    onmeasure: () => void;
  }
  const { client, station, leads, onpick, onsection, onmeasure }: Props = $props();
  const { name, note, near, lastLeg } = $derived(station);

  type Question = Omit<ComponentProps<typeof TextDialog>, 'onanswer' | 'onclose'>;
  let question = $state.raw<Question & { editOf: (text: string) => Edit }>();
  let isAnswered = false;

  async function act(edit: Edit): Promise<void> {
    if (await client.edit(edit)) onpick();
  }

  async function answer(edit: Edit): Promise<void> {
    await client.call((worker) => worker.edit(edit));
    isAnswered = true;
  }

  function tie(): void {
    if (!lastLeg?.endsHere) return void act({ action: 'tieLast', station: name });
    const editOf = (text: string): Edit => ({ action: 'tieLast', station: text });
    question = {
      title: `Tie leg ${lastLeg.title} in`,
      label: 'To station',
      value: near[0],
      editOf,
    };
  }

  const rename = (): unknown =>
    (question = {
      title: `Rename station ${name}`,
      label: 'New name',
      value: name,
      editOf: (text) => ({ action: 'rename', station: name, text }),
    });
  const addNote = (): unknown =>
    (question = {
      title: `Note at ${name}`,
      label: 'Note',
      value: note,
      editOf: (text) => ({ action: 'note', station: name, text }),
    });
  const markLead = (): unknown =>
    (question = {
      title: `Lead at ${name}`,
      label: 'What goes on there',
      hint: 'Its size, its draught and the gear that it needs. It may stay empty.',
      editOf: (text) => ({
        action: 'lead',
        lead: { id: randomId(), station: name, text: text.trim() },
      }),
    });
</script>

<section class="card stack" aria-label="Station {name}">
  <header class="row">
    <h2>Station {name}</h2>
    {#each near as other (other)}
      <button title="A station close by" onclick={() => onpick(other)}>or {other}</button>
    {/each}
    <span class="grow"></span>
    <button class="quiet" aria-label="Close the station's menu" onclick={() => onpick()}>
      <X />
    </button>
  </header>
  {#if note}<p>{note}</p>{/if}
  {#each leads.filter(({ number, isDone }) => number === station.number && !isDone) as lead (lead.id)}
    <p><strong>Lead</strong> {lead.text}</p>
  {/each}
  <div class="actions">
    <button class="primary" onclick={() => act({ action: 'goOn', station: name })}>
      <Footprints />Go on from here
    </button>
    <button disabled={!lastLeg} onclick={tie}>
      <Link />
      <span>
        Tie in here
        {#if lastLeg && !lastLeg.endsHere}
          <small class="muted">{lastLeg.title} ends {fixed(lastLeg.gapM, 1)} m off</small>
        {/if}
      </span>
    </button>
    <button onclick={rename}><Tag />Rename station</button>
    <button onclick={addNote}><StickyNote />{note ? 'Change the note' : 'Add a note'}</button>
    <button onclick={markLead}><CircleHelp />Mark a lead</button>
    {#if onsection}<button onclick={onsection}><CircleDot />Add a cross-section</button>{/if}
    <button onclick={onmeasure}><Ruler />Coordinates</button>
  </div>
</section>
{#if question}
  {@const { editOf, ...asked } = question}
  <TextDialog
    {...asked}
    onanswer={(text) => answer(editOf(text))}
    onclose={() => (isAnswered ? onpick() : (question = undefined))}
  />
{/if}

<style>
  section {
    gap: var(--space-1);
    width: 24rem;
    max-height: calc(100cqh - 1rem);
    padding: var(--space-1) var(--space-2) var(--space-2);
    overflow: auto;
    box-shadow: var(--shadow);
  }
  h2 {
    font-size: var(--text-large);
  }
  header button {
    min-width: var(--control);
  }
  .actions {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-1);
  }
  .actions button {
    justify-content: start;
    padding-inline: var(--space-2);
    text-align: left;
  }
  small {
    display: block;
    line-height: 1;
  }
  @container (max-height: 24rem) and (min-width: 44rem) {
    section {
      width: 43rem;
    }
    .actions {
      grid-template-columns: repeat(4, auto);
    }
  }
</style>
