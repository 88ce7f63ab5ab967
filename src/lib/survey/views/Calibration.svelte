<script lang="ts">
  import { decodeText, toAsciiCompatible } from '$lib/text/encoding';
  import { fixed } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { confirm } from '$lib/ui/confirm.svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import { download } from '$lib/ui/download';
  import Facts from '$lib/ui/Facts.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import {
    calibrationFacts,
    COE_LABELS,
    coefficientLines,
    readCalibration,
    writeBackup,
    writeCoe,
    type Calibration,
  } from '../cavway/calibration';
  import { BACKUP_PREFIX, calibrationBackups } from '../worker/shot-receiver';
  import type { Cavway } from './cavway.svelte';

  const { cavway }: { cavway: Cavway } = $props();
  const LARGEST_FILE_BYTES = 100_000;

  let shown = $state.raw<Calibration>();
  let isBusy = $state(false);
  let changes = $state(0);
  const isOffline = $derived(cavway.phase !== 'connected');
  const backups = answerTo(() => (void changes, calibrationBackups.all(BACKUP_PREFIX)));
  $effect(() => calibrationBackups.watch(() => changes++));

  const nameOf = ({ serial }: Calibration): string => `cavway-x1-${serial ?? 'calibration'}`;

  async function show(work: Promise<Calibration>): Promise<void> {
    [isBusy, shown] = [true, undefined];
    shown = await work.finally(() => (isBusy = false));
  }

  async function restore(calibration: Calibration): Promise<void> {
    const serial = cavway.state.identity?.serial;
    const isForeign = calibration.serial && serial && calibration.serial !== serial;
    const text =
      `This overwrites the calibration of X1 ${serial ?? ''}. The present one is backed up first.` +
      (isForeign
        ? ` These coefficients are from X1 ${calibration.serial}, and will give wrong readings here.`
        : '');
    if (!(await confirm({ title: 'Restore the calibration?', text, action: 'Overwrite' }))) return;
    await show(cavway.client.call((worker) => worker.restoreCalibration(calibration)));
    tell('ok', 'The calibration is restored, and reads back the same.');
  }

  async function restoreFile(file: File): Promise<void> {
    if (file.size > LARGEST_FILE_BYTES)
      throw new Error(`${file.name} is too large to be a calibration.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    await restore(readCalibration(decodeText(toAsciiCompatible(bytes))));
  }
</script>

<Panel title="Calibration">
  {#if isOffline}<p class="muted">Connect the X1 to read or restore its calibration.</p>{/if}
  <fieldset class="row" disabled={isOffline || isBusy}>
    <button
      onclick={() =>
        show(cavway.client.call((worker) => worker.readCalibration())).catch(tellFailure)}
    >
      Read the coefficients
    </button>
    {#if !isOffline}<FileButton
        label="Restore from a file"
        onfiles={([file]) => restoreFile(file).catch(tellFailure)}
      />{/if}
    <button onclick={() => cavway.command('enterCalibration')}>Enter calibration mode</button>
    <button onclick={() => cavway.command('leaveCalibration')}>Leave calibration mode</button>
  </fieldset>
  {#if isBusy}<Progress label="Keep the X1 on" />{/if}
  {#if shown}
    {@const calibration = shown}
    {@const lines = coefficientLines(calibration)}
    <div class="row">
      <button onclick={() => download(`${nameOf(calibration)}.json`, writeBackup(calibration))}>
        Back up to a file
      </button>
      <button onclick={() => download(`${nameOf(calibration)}.coe`, writeCoe(calibration))}>
        Save as .coe
      </button>
    </div>
    <Facts facts={calibrationFacts(calibration)} />
    <div class="columns" style:--column="16rem">
      {#each [0, 1] as pair (pair)}
        <table>
          <thead>
            <tr>
              <th>Sensor {pair + 1}</th>{#each ['x', 'y', 'z'] as axis (axis)}<th class="number">
                  {axis}
                </th>{/each}
            </tr>
          </thead>
          <tbody>
            {#each COE_LABELS as label, line (label)}
              <tr>
                <th scope="row">{label}</th>
                {#each lines[pair * COE_LABELS.length + line] as value, i (i)}<td class="number">
                    {fixed(value, 4)}
                  </td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
      {/each}
    </div>
  {/if}
</Panel>
{#if backups.value?.length}
  <Panel title="Backups">
    {#each [...backups.value].reverse() as backup (backup.id)}
      {@const label = `${backup.id.split('/')[1]}, ${new Date(backup.updatedAt).toLocaleString('en-GB')}`}
      <div class="row">
        <span class="grow">{label}</span>
        <button onclick={() => download(`${nameOf(backup)}.json`, writeBackup(backup))}>
          Save
        </button>
        <button disabled={isOffline || isBusy} onclick={() => restore(backup).catch(tellFailure)}>
          Restore
        </button>
        <button
          onclick={() =>
            discardWithUndo(`The backup of ${label}`, [{ store: 'backups', id: backup.id }]).catch(
              tellFailure,
            )}
        >
          Delete
        </button>
      </div>
    {/each}
  </Panel>
{/if}
