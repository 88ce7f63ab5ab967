<script lang="ts">
  import Projector from '@lucide/svelte/icons/projector';
  import { resolve } from '$app/paths';
  import { warningsOf } from '$lib/inspection/report';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { download, withExtension } from '$lib/ui/download';
  import { carry } from '$lib/ui/drops';
  import Facts from '$lib/ui/Facts.svelte';
  import { tellFailure, tellWarnings } from '$lib/ui/messages.svelte';
  import { HEADER_BYTES } from '../ilda/layout';
  import { ILDA_STYLES, type IldaStyle } from '../ilda/write';
  import type { IldaQueries } from '../inspect/ilda';
  import Player from './Player.svelte';

  const { ask, file, report, reveal }: FormatViewProps<IldaQueries> = $props();
  const sizes = answerTo(() => ask.frameSizes());
  const projectors = answerTo(() => ask.projectors());
  const usesDepth = answerTo(() => ask.usesDepth());

  async function save(style: IldaStyle): Promise<void> {
    const { content, warnings } = await ask.write(style);
    download(withExtension(file.name, `format-${style.format}.ild`), content);
    const all = [...warningsOf(report.file, report.findings), ...warnings];
    tellWarnings('The show is saved, with warnings:', all);
  }
</script>

{#if sizes.value?.length}
  <Player
    sizes={sizes.value}
    projectors={projectors.value}
    frame={ask.frame}
    turns={usesDepth.value}
    check={ask.scannerCheck}
  >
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
      <select
        aria-label="Save in another ILDA format"
        onchange={({ currentTarget: list }) => {
          save(ILDA_STYLES[Number(list.value)]).catch(tellFailure);
          list.value = '';
        }}
      >
        <option value="" hidden>Save in another ILDA format…</option>
        {#each ILDA_STYLES as { label }, i (label)}<option value={i}>{label}</option>{/each}
      </select>
    {/snippet}
  </Player>
{/if}
