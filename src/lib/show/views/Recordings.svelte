<!-- The view that IDN files and captures share. -->
<script lang="ts">
  import Projector from '@lucide/svelte/icons/projector';
  import { resolve } from '$app/paths';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { carry } from '$lib/ui/drops';
  import type { TimelineQueries } from '../inspect/recording-queries';
  import Timeline from './Timeline.svelte';

  const {
    ask,
    file,
    reveal,
    isCapture = false,
  }: FormatViewProps<TimelineQueries> & { isCapture?: boolean } = $props();

  const outlines = answerTo(() => ask.outlines());
  let recording = $state(0);
</script>

{#if outlines.value && outlines.value.length > 1}
  <label>
    Stream
    <select bind:value={recording}>
      {#each outlines.value as { name }, i (i)}<option value={i}>{i + 1}: {name}</option>{/each}
    </select>
  </label>
{/if}
{#each outlines.value ?? [] as outline, i (i)}
  {#if i === recording}
    <Timeline {ask} recording={i} {outline} {isCapture} {reveal}>
      <a class="button" href={resolve('/show')} onclick={() => carry(file)}>
        <Projector />Send to a projector
      </a>
    </Timeline>
  {/if}
{/each}
