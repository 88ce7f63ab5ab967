<!-- A file's cave, and the way from the inspector to the survey page. -->
<script lang="ts">
  import Route from '@lucide/svelte/icons/route';
  import { resolve } from '$app/paths';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { carry } from '$lib/ui/drops';
  import type { Drawing } from '../drawing/drawing';
  import CaveMap from './CaveMap.svelte';

  const { source, file }: { source: () => Promise<Drawing>; file: File } = $props();
  const drawing = answerTo(() => source());
</script>

{#if drawing.value?.names.length}
  <CaveMap drawing={drawing.value} />
  <div class="row">
    <a class="button" href={resolve('/survey')} onclick={() => carry(file)}>
      <Route />Edit as a survey
    </a>
  </div>
{/if}
