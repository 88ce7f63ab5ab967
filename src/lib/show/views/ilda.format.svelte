<script lang="ts">
  import Projector from '@lucide/svelte/icons/projector';
  import { resolve } from '$app/paths';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { carry } from '$lib/ui/drops';
  import Facts from '$lib/ui/Facts.svelte';
  import type { IldaQueries } from '../ilda/format';
  import { HEADER_BYTES } from '../ilda/layout';
  import Player from './Player.svelte';

  const { ask, file, reveal }: FormatViewProps<IldaQueries> = $props();
  const sizes = answerTo(() => ask.frameSizes());
  const usesDepth = answerTo(() => ask.usesDepth());
</script>

{#if sizes.value?.length}
  <Player sizes={sizes.value} frame={ask.frame} turns={usesDepth.value}>
    {#snippet details({ name, company, format, projector, offset })}
      <Facts
        facts={[
          ['Name', name || '–'],
          ['Company', company || '–'],
          ['Format', format],
          ['Projector', String(projector)],
        ]}
      />
      <div class="row">
        <button onclick={() => reveal({ offset, length: HEADER_BYTES })}>Show its bytes</button>
        <a class="button" href={resolve('/show')} onclick={() => carry(file)}>
          <Projector />Send to a projector
        </a>
      </div>
    {/snippet}
  </Player>
{/if}
