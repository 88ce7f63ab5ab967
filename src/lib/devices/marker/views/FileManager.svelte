<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Fetched from '$lib/instrument/views/Fetched.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { byteSize, counted } from '$lib/text/numbers';
  import { confirm } from '$lib/ui/confirm.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import type { MarkerState, MarkerTasks } from '../driver';
  import { extensionOf, fileNameBytes } from '../model/names';
  import { LARGEST_FILE } from '../tcp/files';

  const { connection }: DeviceViewProps = $props();
  const tasks = $derived(connection.tasks<MarkerTasks>());
  const transfer = $derived(connection.own<MarkerState>()?.transfer);

  const RELOAD = 0x58;
  const AFTERWARDS: [number, string][] = [
    [0, 'Only store it'],
    [RELOAD, 'Reload the message'],
    [0x50, 'Load it as the configuration'],
    [0x49, 'Merge it into the configuration'],
    [0x55, 'Load it as the binary configuration'],
  ];
  const attempt = new Attempt();
  let kinds = $state('msf xml db evh mfs unx mft');
  let panel = $state<{ refresh(): Promise<void> }>();
  let picked = $state('');
  let isVolatile = $state(false);
  let afterwards = $state(0);
  const extensions: string[] = $derived(kinds.match(/\w+/g) ?? []);
  const isLocked = $derived(!connection.isOpen || attempt.isBusy);

  async function upload(files: File[]): Promise<string> {
    let count = 0;
    for (const file of files) {
      const { name, size } = file;
      fileNameBytes(name, Infinity);
      if (size > LARGEST_FILE)
        throw new Error(
          `${name} has ${byteSize(size)}, and the limit is ${byteSize(LARGEST_FILE)}.`,
        );
      const lost = [
        ...((await tasks.list([extensionOf(name)])).includes(name)
          ? [`The marker's own ${name} is overwritten.`]
          : []),
        ...(afterwards && afterwards !== RELOAD
          ? ["The marker's configuration is overwritten."]
          : []),
      ];
      if (
        lost.length > 0 &&
        !(await confirm({ title: `Upload ${name}?`, text: lost.join(' '), action: 'Overwrite' }))
      )
        continue;
      await tasks.upload(name, new Uint8Array(await file.arrayBuffer()), {
        isVolatile,
        afterwards,
        isConfirmed: lost.length > 0 || afterwards === RELOAD,
      });
      if (!extensions.includes(extensionOf(name))) kinds += ` ${extensionOf(name)}`;
      count++;
    }
    await panel?.refresh();
    return `${counted(count, 'file')} uploaded`;
  }

  async function save(): Promise<string> {
    const [name, bytes] = [picked, await tasks.download(picked)];
    download(name, new Blob([bytes.slice()]));
    return `${name} saved, ${byteSize(bytes.length)}`;
  }

  function remove(): Promise<void> {
    const name = picked;
    const text = `${name} is deleted from the marker for good. Download it first if you may want it back.`;
    return attempt.run(
      async () => {
        await tasks.remove(name, true);
        picked = '';
        await panel?.refresh();
        return `${name} deleted`;
      },
      { title: `Delete ${name}?`, text, action: 'Delete' },
    );
  }
</script>

<div class="with-side">
  <Fetched
    bind:this={panel}
    {connection}
    title="Files on the marker"
    fetch={() => tasks.list(extensions)}
  >
    {#snippet children(names)}
      {#if names.length === 0}
        <Empty title="No such files">Upload one, or list other extensions.</Empty>
      {:else}
        <DataTable
          label="Files"
          columns={[{ label: 'Name', width: 24, grows: true }]}
          count={names.length}
          rows={(first, count) => names.slice(first, first + count).map((name) => [name])}
          selected={names.includes(picked) ? names.indexOf(picked) : undefined}
          onselect={(index) => (picked = names[index])}
        />
      {/if}
    {/snippet}
  </Fetched>
  <Panel title={picked || 'Pick a file, or upload one'}>
    <div class="row">
      <button disabled={isLocked || !picked} onclick={() => attempt.run(save)}>
        <Download />Download
      </button>
      <button disabled={isLocked || !picked} onclick={remove}>Delete</button>
      {#if connection.isOpen}<FileButton
          label="Upload"
          multiple
          onfiles={(files) => attempt.run(() => upload(files))}
        />{/if}
    </div>
    {#if transfer && connection.isOpen}
      <Progress
        label={transfer.name}
        fraction={transfer.fraction}
        oncancel={() => tasks.cancelTransfer()}
      />
    {/if}
    <Outcome {attempt} />
    <label class="field">
      Extensions to list<input
        spellcheck="false"
        bind:value={kinds}
        onchange={() => connection.isOpen && panel?.refresh()}
      />
    </label>
    {#if connection.optionsInForce.transport === 'network'}
      <label class="field">
        After an upload
        <select bind:value={afterwards}>
          {#each AFTERWARDS as [code, label] (code)}<option value={code}>{label}</option>{/each}
        </select>
      </label>
    {/if}
    <label><input type="checkbox" bind:checked={isVolatile} />Upload to the RAM disk only</label>
  </Panel>
</div>
