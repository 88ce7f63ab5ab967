<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { remedyFor } from '$lib/links/lacking';
  import { messageOf } from '$lib/text/errors';
  import { counted } from '$lib/text/numbers';
  import { showBusy } from '$lib/ui/busy.svelte';
  import { claimDrops } from '$lib/ui/drops';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import { WorkerEnded } from '$lib/ui/worker';
  import { archiving } from './archiving.svelte';

  let working = $state.raw<{ label: string; cancelling: AbortController }>();
  let outcome = $state<{ tone: 'ok' | 'error'; text: string }>();

  async function run(
    label: string,
    work: (signal: AbortSignal) => Promise<string | undefined>,
  ): Promise<void> {
    const cancelling = new AbortController();
    [working, outcome] = [{ label, cancelling }, undefined];
    showBusy('The archive', true);
    try {
      const text = await work(cancelling.signal);
      if (text) outcome = { tone: 'ok', text };
    } catch (thrown) {
      if (!(thrown instanceof WorkerEnded)) outcome = { tone: 'error', text: messageOf(thrown) };
    }
    working = undefined;
    showBusy('The archive', false);
  }

  function restore(file: File): Promise<void> {
    return run(`Restoring ${file.name}`, async (signal) => {
      const { added, differing, unchanged } = await archiving.restore(file, signal);
      const differed =
        differing > 0
          ? ` ${differing} differed: the newer is in use, and the other is in the trash.`
          : '';
      return `${counted(added, 'record')} added, ${unchanged} here already.${differed}`;
    });
  }

  $effect(() =>
    claimDrops(async (files) => {
      const archives = files.filter(({ name }) => name.endsWith('.fieldbeam'));
      await Promise.resolve();
      for (const archive of archives) await restore(archive);
      return files.filter((file) => !archives.includes(file));
    }),
  );
</script>

<Panel title="Archive">
  <p>One file holds everything. Restoring it adds what is missing here, and deletes nothing.</p>
  <fieldset class="row" disabled={working !== undefined}>
    <button
      class="primary"
      onclick={() =>
        run('Writing the archive', (signal) => archiving.export(signal).then(() => undefined))}
    >
      <Download />Export everything
    </button>
    <FileButton label="Restore an archive" onfiles={([file]) => restore(file)} />
  </fieldset>
  {#if working}<Progress label={working.label} oncancel={() => working?.cancelling.abort()} />{/if}
  {#if outcome}<Notice tone={outcome.tone}>{outcome.text}</Notice>{/if}

  <h3>A copy after each change</h3>
  {#if archiving.copying}
    <p>
      To <strong>{archiving.copying.folder.name}/{archiving.copying.fileName}</strong>.
      {#if archiving.copiedAtMs}Last written at {new Date(archiving.copiedAtMs).toLocaleTimeString(
          'en-GB',
        )}.{/if}
    </p>
    {#if archiving.copyProblem}
      <Notice tone="warning">
        {archiving.copyProblem}
        {#snippet actions()}<button onclick={() => archiving.allow().catch(tellFailure)}>
            Try again
          </button>{/snippet}
      </Notice>
    {/if}
    <div class="row">
      <button onclick={() => archiving.stopCopying().catch(tellFailure)}>Stop copying</button>
    </div>
  {:else if 'showDirectoryPicker' in window}
    <p class="muted">Keep the archive up to date in a folder, such as one on a USB stick.</p>
    <div class="row">
      <button onclick={() => archiving.chooseFolder().catch(tellFailure)}>Choose a folder</button>
    </div>
  {:else}
    <p class="muted">
      {remedyFor('folder access', 'This browser cannot write to a folder. Chrome and Edge can.')}
    </p>
  {/if}
</Panel>
