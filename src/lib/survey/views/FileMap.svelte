<!-- A file's cave, and the way from the inspector to the survey page. -->
<script lang="ts">
  import Route from '@lucide/svelte/icons/route';
  import { resolve } from '$app/paths';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Drawing } from '../drawing/drawing';
  import type { StationReport } from '../drawing/stations';
  import type { SketchView } from '../model/strokes';
  import type { Ink } from '../sketch/ink';
  import CaveMap from './CaveMap.svelte';

  interface Props {
    source: () => Promise<Drawing>;
    describe: (names: string[]) => Promise<StationReport>;
    inkOf?: (view: SketchView, hidden: string[]) => Promise<Ink>;
    onedit: () => void;
  }
  const { source, describe, inkOf, onedit }: Props = $props();
  const drawing = answerTo(() => source());
</script>

{#if drawing.value?.names.length}
  <Panel flush><div class="map"><CaveMap drawing={drawing.value} {describe} {inkOf} /></div></Panel>
  <div class="row">
    <a class="button" href={resolve('/survey')} onclick={onedit}><Route />Edit as a survey</a>
  </div>
{/if}

<style>
  .map {
    height: clamp(22rem, 64vh, 48rem);
  }
</style>
