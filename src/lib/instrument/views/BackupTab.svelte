<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { discardWithUndo } from '$lib/ui/discard';
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { onLinkedRecord } from '$lib/ui/linked-record';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import { datedName, entriesOf, missingFrom, writeBackup, type Backup } from '../backup/file';
  import type { Outcome as Restored, Plan } from '../backup/restore';
  import { backups, type KeptBackup } from '../backup/store';
  import { localTime } from '../clock';
  import { Attempt } from './attempt.svelte';
  import BackupContents from './BackupContents.svelte';
  import Comparison from './Comparison.svelte';
  import type { DeviceViewProps } from './connection.svelte';
  import { storedUnder } from './live-records.svelte';
  import Outcome from './Outcome.svelte';
  import RestorePreview from './RestorePreview.svelte';

  interface Props extends DeviceViewProps {
    onfile: (file: File) => void;
    /** The id of the backup in hand. */
    picked: string;
  }
  let { connection, onfile, picked = $bindable() }: Props = $props();
  onLinkedRecord('backup', (id) => (picked = id));

  const stored = storedUnder(backups, () => `${connection.entry.id}/`);
  const attempt = new Attempt();
  let otherId = $state('');
  let compared = $state.raw<Record<'left' | 'right', Omit<KeptBackup, 'id'>>>();
  let restoring = $state.raw<{ backup: Backup; plan: Plan; outcome?: Restored }>();

  const kept = $derived(stored.all.find(({ id }) => id === picked) ?? stored.all.at(0));
  const others = $derived(stored.all.filter((each) => each.id !== kept?.id));
  const other = $derived(others.find(({ id }) => id === otherId));
  const isLocked = $derived(!connection.isOpen || attempt.isBusy);

  function work(job: () => Promise<unknown>): void {
    compared = restoring = undefined;
    void attempt.run(job);
  }

  function save(backup: Backup): void {
    download(
      datedName(backup.device, 'backup', Date.parse(backup.savedAt), 'json'),
      writeBackup(backup),
    );
  }

  async function backUp(): Promise<string> {
    const backup = await connection.ask((worker) => worker.backUp());
    const missing = missingFrom(backup);
    if (entriesOf(backup).length === 0)
      throw new Error(
        missing[0]
          ? `Nothing could be read. ${missing[0]}`
          : 'The device reports no settings to back up.',
      );
    save(backup);
    const name =
      localTime(Date.parse(backup.savedAt)) + (connection.state?.faults ? ', simulator' : '');
    picked = `${backup.device}/${backup.savedAt}`;
    await backups.put({ id: picked, name, backup });
    if (missing.length === 0) return 'Saved to a file, and kept here.';
    attempt.doubt = 'Saved to a file, and kept here, without what could not be read.';
    return '';
  }

  async function compareNow(left: KeptBackup): Promise<void> {
    const right = other ?? {
      name: 'The device now',
      backup: await connection.ask((worker) => worker.backUp()),
    };
    compared = { left, right };
  }

  async function preview({ backup }: KeptBackup): Promise<void> {
    restoring = { backup, plan: await connection.ask((worker) => worker.planRestore(backup)) };
  }

  async function restore(ids: string[]): Promise<void> {
    if (!restoring) return;
    const { backup, plan } = restoring;
    restoring = {
      backup,
      plan,
      outcome: await connection.ask((worker) => worker.restore(backup, ids)),
    };
  }
</script>

<Panel title="Backups">
  {#snippet actions()}
    <FileButton label="Open a backup" onfiles={([file]) => onfile(file)} />
    <button class="primary" disabled={isLocked} onclick={() => work(backUp)}>Back up now</button>
  {/snippet}
  {#if kept}
    <div class="row">
      <select
        aria-label="Backup"
        value={kept.id}
        onchange={({ currentTarget }) => (picked = currentTarget.value)}
      >
        {#each stored.all as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
      <button disabled={isLocked} onclick={() => work(() => preview(kept))}>Restore…</button>
      <button onclick={() => save(kept.backup)}><Download />Save</button>
      <button
        class="quiet"
        onclick={() =>
          work(() =>
            discardWithUndo(`The backup ${kept.name}`, [{ store: 'backups', id: kept.id }]),
          )}
      >
        Delete
      </button>
    </div>
    <div class="row">
      <select
        aria-label="Compare with"
        value={other?.id ?? ''}
        onchange={({ currentTarget }) => (otherId = currentTarget.value)}
      >
        <option value="">With the device now</option>
        {#each others as { id, name } (id)}<option value={id}>With {name}</option>{/each}
      </select>
      <button
        disabled={other ? attempt.isBusy : isLocked}
        onclick={() => work(() => compareNow(kept))}
      >
        Compare
      </button>
    </div>
    <BackupContents backup={kept.backup} />
  {:else}
    <Empty title="No backup yet">
      Connect and press "Back up now" before you change anything, or drop a backup file here.
    </Empty>
  {/if}
  {#if connection.state?.progress !== undefined}
    <Progress
      label="Talking to the device"
      fraction={connection.state.progress}
      oncancel={() => connection.ask((worker) => worker.cancel())}
    />
  {/if}
  <Outcome {attempt} />
</Panel>
{#if compared}<Comparison {...compared} />{/if}
{#if restoring}
  <RestorePreview
    plan={restoring.plan}
    outcome={restoring.outcome}
    isBusy={attempt.isBusy}
    onrestore={(ids) => attempt.run(() => restore(ids))}
    onclose={() => (restoring = undefined)}
  />
{/if}
