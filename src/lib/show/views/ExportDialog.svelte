<script lang="ts">
  import { messageOf } from '$lib/text/errors';
  import Dialog from '$lib/ui/Dialog.svelte';
  import { download, withExtension } from '$lib/ui/download';
  import { tellWarnings } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { ILDA_STYLES } from '../ilda/write';
  import type { OutputState } from '../output/output';
  import type { ShowClient } from './show-client.svelte';

  const { show, output, onclose }: { show: ShowClient; output: OutputState; onclose: () => void } =
    $props();

  const IDN = -1;
  let style = $state(0);
  let seconds = $state(4);
  let isWriting = $state(false);
  let failure = $state('');

  async function save(): Promise<void> {
    const { id, source, settings } = output;
    isWriting = true;
    try {
      const programme = await show.ask((worker) => worker.programme(id));
      const choice = { ilda: ILDA_STYLES[style], seconds, pointsPerS: settings.pointsPerS };
      const { content, warnings } = await show.loader.apart((loader) =>
        loader.exportProgramme(programme, choice),
      );
      download(withExtension(source.name, style === IDN ? 'idn' : 'ild'), content);
      tellWarnings('The show is saved, with warnings:', warnings);
      onclose();
    } catch (thrown) {
      failure = messageOf(thrown);
    }
    isWriting = false;
  }
</script>

<Dialog title="Export {output.source.name}" {onclose}>
  <label class="field">
    Format
    <select bind:value={style}>
      {#each ILDA_STYLES as { label }, i (label)}<option value={i}>
          ILDA {label.replace('Format', 'format')}
        </option>{/each}
      <option value={IDN}>IDN file</option>
    </select>
  </label>
  {#if 'lastsS' in output.source.values}
    <label>
      Length <NumberInput label="Length" unit="s" min={0.1} max={120} bind:value={seconds} />
    </label>
  {/if}
  <p class="muted small">
    The effects, and the projector's geometry, colour and zones, are not part of the file.
  </p>
  {#if failure}<Notice tone="error">{failure}</Notice>{/if}
  {#snippet actions()}
    <button onclick={onclose}>Cancel</button>
    <button class="primary" disabled={isWriting} onclick={save}>
      {isWriting ? 'Writing…' : 'Save'}
    </button>
  {/snippet}
</Dialog>
