<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { resolve } from '$app/paths';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { carry } from '$lib/ui/drops';
  import type { LogQueries } from '../log/format';
  import TrafficView from './TrafficView.svelte';

  const { ask, file }: FormatViewProps<LogQueries> = $props();
  const about = answerTo(() => ask.about());
</script>

{#if about.value}
  {@const { device, counts, isText } = about.value}
  <TrafficView {counts} {isText} rows={ask.rows}>
    {#snippet tools()}
      <a class="button primary" href={resolve(`/devices/${device}/`)} onclick={() => carry(file)}>
        <Play />Replay on the device's page
      </a>
    {/snippet}
  </TrafficView>
{/if}
