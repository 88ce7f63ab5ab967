<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import { PAD_KEYS } from '../midi/midi';
  import type { OutputState } from '../output/output';
  import { recordsOf, swapCues, type Cue } from '../output/show-records';
  import { CUE_PAGES } from '../show-file/show-file';
  import CueDialog from './CueDialog.svelte';
  import CuePicture from './CuePicture.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show, output, modes }: { show: ShowClient; output: OutputState; modes: Snippet } =
    $props();

  const TYPED_IN = 'input:not([type=range], [type=checkbox]), textarea, select, dialog';
  const { cues } = $derived(show);
  const list = $derived(cues.onPage);
  const showsSamples = $derived(cues.showsSamples);
  let name = $state('');
  let edited = $state.raw<Cue>();

  $effect(() => {
    if (showsSamples) cues.pictureSamples().catch(() => {});
  });

  async function add(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const [named, { page }] = [name.trim() || output.source.name, cues];
    name = '';
    await show.attempt(async () => {
      const programme = await show.ask((worker) => worker.programme(output.id));
      await show.loader.ask((loader) => loader.addCue(named, programme, page));
    });
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key, code, target, repeat, ctrlKey, metaKey, altKey } = event;
    if (repeat || ctrlKey || metaKey || altKey || (target as Element).closest?.(TYPED_IN)) return;
    // On some keyboards the digits need Shift.
    const typed = /^Digit(\d)$/.exec(code)?.[1] ?? key.toLowerCase();
    const step = { ',': CUE_PAGES - 1, '.': 1 }[typed];
    if (typed.length === 1 && PAD_KEYS.includes(typed)) cues.takePad(PAD_KEYS.indexOf(typed));
    else if (step) cues.page = (cues.page + step) % CUE_PAGES;
    else if (typed === 'n') cues.takeNext();
    else if (typed === 'b') show.tap();
    else return;
    event.preventDefault();
  }

  function remove(cue: Cue): void {
    const isUsed = show.timeline.value.clips.some(({ cueId }) => cueId === cue.id);
    const label = `The cue "${cue.name}"${isUsed ? ', which the timeline uses,' : ''}`;
    discardWithUndo(label, recordsOf(cue.id)).catch(tellFailure);
  }
</script>

<svelte:window {onkeydown} />

<section class="stack" aria-label="Cues">
  <div class="row">
    {@render modes()}
    <div class="row pages" role="group" aria-label="Pages">
      {#each { length: CUE_PAGES }, page}
        <button
          class="quiet figures"
          class:muted={!cues.all.some((cue) => (cue.page ?? 0) === page)}
          aria-label="Page {page + 1}"
          aria-pressed={cues.page === page}
          data-midi="page/{page}"
          onclick={() => (cues.page = page)}
        >
          {page + 1}
        </button>
      {/each}
    </div>
    {#if list.length > 1}
      <button data-midi="next" aria-keyshortcuts="N" onclick={() => cues.takeNext()}>
        Next cue
      </button>
    {/if}
    <form class="row grow" onsubmit={add}>
      <input
        class="grow"
        aria-label="Cue name"
        placeholder="Name"
        maxlength="80"
        bind:value={name}
      />
      <button disabled={output.source.kind === 'none' || output.source.kind === 'timeline'}>
        Add as a cue
      </button>
    </form>
  </div>
  {#if list.length > 0}
    <ol>
      {#each list as cue, i (cue.id)}
        {@const facts = cues.facts.get(cue.id)}
        {@const trouble = facts?.problem ?? facts?.warnings[0]}
        <li>
          <button
            class="cue"
            title={trouble ?? cue.name}
            aria-pressed={cue.id === output.source.cueId}
            aria-keyshortcuts={PAD_KEYS[i]}
            data-midi="pad/{i}"
            onclick={() => cues.take(cue)}
          >
            <CuePicture points={facts?.picture} />
            <span class="name small">
              {#if PAD_KEYS[i]}<kbd>{PAD_KEYS[i].toUpperCase()}</kbd>{/if}
              {#if trouble}<TriangleAlert role="img" aria-label="Has a warning" />{/if}
              {cue.name}
            </span>
          </button>
          <!-- Not while a show is under way, when a slip would cost a cue. -->
          {#if !show.isUnderWay && !show.midi.isLearning && !showsSamples}
            <div class="tools">
              <button
                aria-label="Move {cue.name} up"
                disabled={i === 0}
                onclick={() => swapCues(cue, list[i - 1]).catch(tellFailure)}
              >
                <ArrowLeft />
              </button>
              <button aria-label="Edit {cue.name}" onclick={() => (edited = cue)}>
                <Pencil />
              </button>
              <button aria-label="Delete {cue.name}" onclick={() => remove(cue)}><Trash2 /></button>
            </div>
          {/if}
        </li>
      {/each}
    </ol>
    {#if showsSamples}
      <div class="row">
        <p class="grow muted small">
          Samples for the simulator. They are no part of your show, and go when you add a cue.
        </p>
        <button onclick={() => show.attempt(() => cues.keepSamples())}>Keep the samples</button>
      </div>
    {/if}
  {:else}
    <p class="muted">
      A cue keeps a source with all its parameters. Set one up and add it here, or drop several ILDA
      files at once.
    </p>
  {/if}
</section>

{#if edited}<CueDialog {show} {output} cue={edited} onclose={() => (edited = undefined)} />{/if}

<style>
  section {
    gap: var(--space-2);
    min-height: 0;
  }
  form {
    flex-basis: 13rem;
  }
  .pages {
    gap: 0;
  }
  .pages [aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  ol {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(5.2rem, 1fr));
    gap: var(--space-1);
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }
  @media (min-width: 80rem) {
    ol {
      grid-template-columns: repeat(10, minmax(0, 1fr));
    }
  }
  li {
    position: relative;
  }
  .cue {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0;
    width: 100%;
    padding: 0;
    overflow: clip;
    outline-offset: -2px;
  }
  .cue[aria-pressed='true'] {
    border-width: 1px 1px 4px;
  }
  .name {
    padding: 0.15rem var(--space-1);
    overflow: hidden;
    text-align: left;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  kbd {
    padding: 0 0.2em;
    border: 0;
  }
  .tools {
    position: absolute;
    inset: 1px 1px auto;
    display: flex;
  }
  .tools button {
    flex: 1;
    min-height: 1.5rem;
    padding: 0;
  }
  @media (hover: hover) {
    li:not(:hover, :has(:focus-visible)) .tools {
      opacity: 0;
    }
  }
</style>
