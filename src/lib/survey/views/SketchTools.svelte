<script lang="ts">
  import CircleDot from '@lucide/svelte/icons/circle-dot-dashed';
  import Eraser from '@lucide/svelte/icons/eraser';
  import PenLine from '@lucide/svelte/icons/pen-line';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Type from '@lucide/svelte/icons/type';
  import { PEN_NAMES } from '../model/strokes';
  import { SYMBOLS } from '../sketch/symbols';
  import { PEN_TOKENS } from './draw-sketch';
  import type { Sketching } from './sketching.svelte';
  import TextDialog from './TextDialog.svelte';

  const { sketching }: { sketching: Sketching } = $props();
  const { tool, isOn, sectionAt, textAt } = $derived(sketching);
  const TOOLS = [
    { id: 'pen', label: 'Pen', icon: PenLine },
    { id: 'eraser', label: 'Eraser', icon: Eraser },
    { id: 'text', label: 'Text', icon: Type },
    { id: 'symbol', label: 'Symbol', icon: undefined },
    { id: 'section', label: 'Cross-section', icon: CircleDot },
  ] as const;
  let isChoosing = $state(false);

  /** A finger on the switch means that the fingers are to draw. */
  function flip(event: MouseEvent): void {
    sketching.hasStylus = (event as PointerEvent).pointerType === 'pen';
    if (isOn) sketching.isOn = false;
    else sketching.choose(tool === 'section' ? 'pen' : tool);
  }
</script>

{#snippet picture(symbol: string)}
  <svg viewBox="-1.2 -1.2 2.4 2.4" aria-hidden="true">
    {#each SYMBOLS[symbol].lines as line, i (i)}<polyline points={line.join(' ')} />{/each}
  </svg>
{/snippet}

<div class="card tools" role="group" aria-label="Sketch">
  <button
    class="switch"
    aria-pressed={isOn}
    title="Switch between drawing and moving"
    onclick={flip}
  >
    <Pencil />Draw
  </button>
  {#each isOn ? TOOLS : [] as { id, label, icon: Icon } (id)}
    <button
      aria-label={label}
      title={label}
      aria-pressed={tool === id}
      onclick={() => {
        isChoosing = id === 'symbol' && !isChoosing;
        sketching.choose(id);
      }}
    >
      {#if Icon}<Icon />{:else}{@render picture(sketching.symbol)}{/if}
    </button>
  {/each}
</div>
{#if isOn && tool === 'symbol' && isChoosing}
  <div class="card symbols small" role="group" aria-label="Symbols">
    {#each Object.entries(SYMBOLS) as [id, { label }] (id)}
      <button
        aria-pressed={sketching.symbol === id}
        onclick={() => ([sketching.symbol, isChoosing] = [id, false])}
      >
        {@render picture(id)}{label}
      </button>
    {/each}
  </div>
{:else if isOn && tool === 'section'}
  <p class="card hint" role="status">
    {sectionAt === undefined
      ? 'Drag from a station to where its cross-section goes.'
      : `Tap where the cross-section of ${sectionAt} goes.`}
  </p>
{:else if isOn && tool !== 'eraser'}
  <div class="card tools" role="group" aria-label="Colour">
    {#each PEN_NAMES as pen (pen)}
      {@const label = pen[0].toUpperCase() + pen.slice(1)}
      <button
        aria-label={label}
        title={label}
        aria-pressed={sketching.pen === pen}
        onclick={() => (sketching.pen = pen)}
      >
        <i style:background="var(--{PEN_TOKENS[pen]})"></i><small aria-hidden="true">{label}</small>
      </button>
    {/each}
  </div>
{/if}
{#if textAt}
  {@const trace = textAt}
  <TextDialog
    title="Write on the sketch"
    label="Text"
    onanswer={async (text) => sketching.write(trace, text.trim())}
    onclose={() => (sketching.textAt = undefined)}
  />
{/if}

<style>
  .tools {
    display: flex;
  }
  .tools button:not(.switch) {
    flex-direction: column;
    gap: 0;
    padding: 0;
  }
  .switch {
    margin-right: var(--space-1);
  }
  .switch:only-child {
    margin: 0;
  }
  .switch[aria-pressed='true'] {
    background: var(--accent);
    color: var(--on-accent);
  }
  .symbols {
    display: grid;
    grid-template-columns: repeat(4, 5.4rem);
  }
  .symbols button {
    flex-direction: column;
    gap: 0;
    padding: var(--space-1) 0;
  }
  .hint {
    display: flex;
    align-items: center;
    min-height: var(--control);
    padding: 0 var(--space-3);
  }
  svg {
    fill: none;
    stroke: currentColor;
    stroke-width: 0.16;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  i {
    width: 1.25rem;
    height: 1.25rem;
    border-radius: 50%;
  }
  /* At night all pens are red, and only their names tell what they will print as. */
  small {
    display: none;
    font-size: 0.65rem;
  }
  :global([data-theme='night']) small {
    display: block;
    padding: 0 0.2rem;
  }
  :global([data-theme='night']) i {
    height: 0.5rem;
    border-radius: 0.25rem;
  }
</style>
