<script lang="ts">
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { newId } from '../output/show-records';
  import { endOf, LONGEST_S, MOST_TRACKS, SHORTEST_CLIP_S, type Clip } from '../timeline/timeline';
  import type { TimelineEditor } from './timeline-editor.svelte';

  const { editor, clip }: { editor: TimelineEditor; clip: Clip } = $props();

  const fields = $derived([
    ['startS', 'Start', 0, LONGEST_S],
    ['lengthS', 'Length', SHORTEST_CLIP_S, LONGEST_S],
    ['trimS', 'Trim', 0, LONGEST_S],
    ['fadeInS', 'Fade in', 0, clip.lengthS],
    ['fadeOutS', 'Fade out', 0, Number((clip.lengthS - clip.fadeInS).toFixed(3))],
  ] as const);
</script>

{#key clip.id}
  <div class="row wide" role="group" aria-label="The chosen clip">
    {#each fields as [id, label, min, max] (id)}
      <label>
        <span class="muted">{label}</span>
        <NumberInput
          {label}
          {min}
          {max}
          unit="s"
          width="4.8rem"
          decimals={3}
          value={clip[id]}
          onchange={(value) => editor.put({ ...clip, [id]: value })}
        />
      </label>
    {/each}
    <label>
      <span class="muted">On track</span>
      <NumberInput
        label="On track"
        width="2.8rem"
        min={1}
        max={MOST_TRACKS}
        decimals={0}
        value={clip.track}
        onchange={(track) => editor.put({ ...clip, track })}
      />
    </label>
    <span class="row">
      <button onclick={() => editor.put({ ...clip, id: newId(), startS: endOf(clip) })}>
        Repeat
      </button>
      <button onclick={() => editor.remove(clip)}>Remove</button>
    </span>
  </div>
{/key}
