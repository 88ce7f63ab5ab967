<!-- A file's cave, and the way from the inspector to the survey page. -->
<script lang="ts">
  import Route from '@lucide/svelte/icons/route';
  import { resolve } from '$app/paths';
  import { answerTo } from '$lib/ui/answer.svelte';
  import type { Drawing } from '../drawing/drawing';
  import type { StationReport } from '../drawing/stations';
  import CaveMap from './CaveMap.svelte';

  interface Props {
    source: () => Promise<Drawing>;
    describe: (names: string[]) => Promise<StationReport>;
    onedit: () => void;
  }
  const { source, describe, onedit }: Props = $props();
  const drawing = answerTo(() => source());
</script>

{#if drawing.value?.names.length}
  <CaveMap drawing={drawing.value} {describe} />
  <div class="row">
    <a class="button" href={resolve('/survey')} onclick={onedit}><Route />Edit as a survey</a>
  </div>
{/if}
