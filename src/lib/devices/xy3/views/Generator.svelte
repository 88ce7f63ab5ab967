<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { onDestroy } from 'svelte';
  import { initialOf, type Input } from '$lib/instrument/inputs';
  import InputField from '$lib/instrument/views/InputField.svelte';
  import { messageOf } from '$lib/text/errors';
  import { counted, grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { download } from '$lib/ui/download';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import { WorkerHandle } from '$lib/ui/worker';
  import { AXES } from '../forward/axes';
  import { BACKCHANNEL_BAUDS, COMMANDS } from '../forward/commands';
  import { INPUTS, type Plan } from '../forward/generate';
  import type { FrameGenerator } from '../forward/worker';
  import PathView from './PathView.svelte';

  const KIND: Input = {
    label: 'Send',
    initial: 'pattern',
    choices: { pattern: 'A test pattern', command: 'A control command' },
  };
  const BAUD: Input = {
    label: 'Baud rate',
    initial: 115_200,
    choices: Object.fromEntries(BACKCHANNEL_BAUDS.map((baud) => [baud, grouped(baud)])),
  };
  const SHOWN = {
    pattern: ['pattern', 'layout', 'axes', 'rateKhz', 'frames', 'size'],
    command: ['command', 'layout', 'axes', 'rateKhz'],
  } as const;

  const worker = new WorkerHandle<FrameGenerator>(
    new Worker(new URL('../forward/worker.ts', import.meta.url), { type: 'module' }),
  );
  onDestroy(() => worker.terminate());

  const plan = $state<Required<Plan>>({
    kind: 'pattern',
    given: initialOf(INPUTS),
    targets: [],
    baud: 115_200,
  });
  let isWriting = $state(false);
  const takes = $derived(plan.kind === 'command' && COMMANDS[plan.given.command].takes);
  const answer = answerTo(() => {
    const asked = $state.snapshot(plan);
    return worker.call((api) => api.preview(asked)).catch(messageOf);
  });
  const preview = $derived(typeof answer.value === 'object' ? answer.value : undefined);

  async function save(extension: 'vcd' | 'csv'): Promise<void> {
    const asked = $state.snapshot(plan);
    isWriting = true;
    const file = await worker
      .call((api) => api.file(asked, extension))
      .finally(() => (isWriting = false));
    download(`scanhead-${asked.given[asked.kind]}.${extension}`, file);
  }
</script>

<Notice>
  A browser cannot clock the forward channel itself: it runs at megahertz. This makes files for a
  pattern generator, an FPGA test bench or your own firmware, and sends nothing to the scanhead.
</Notice>
<Panel>
  <div class="row">
    <InputField
      input={KIND}
      value={plan.kind}
      onchange={(kind) => (plan.kind = kind as Plan['kind'])}
    />
    {#each SHOWN[plan.kind] as id (id)}
      <InputField
        input={INPUTS[id]}
        value={plan.given[id]}
        onchange={(value) => (plan.given[id] = value)}
      />
    {/each}
    {#if takes === 'baud'}
      <InputField input={BAUD} value={plan.baud} onchange={(baud) => (plan.baud = Number(baud))} />
    {/if}
  </div>
  {#if takes === 'axes'}
    <fieldset class="row wide" aria-label="Axes that the command is for">
      {#each AXES as name, axis (name)}
        <label><input type="checkbox" value={axis} bind:group={plan.targets} />{name}</label>
      {/each}
      <span class="muted">With none ticked, it is for all axes.</span>
    </fieldset>
  {/if}
  {#if typeof answer.value === 'string'}<Notice tone="error">{answer.value}</Notice>{/if}
  <div class="row">
    <button
      class="primary"
      disabled={!preview || isWriting}
      onclick={() => save('vcd').catch(tellFailure)}
    >
      <Download />Export VCD
    </button>
    <button disabled={!preview || isWriting} onclick={() => save('csv').catch(tellFailure)}>
      <Download />Export words
    </button>
    {#if preview}
      <span class="muted">
        {counted(preview.frames, 'frame')}, with the clock at {preview.clockHz / 1e6} MHz
      </span>
    {/if}
  </div>
  {#if isWriting}<Progress label="Writing the file" />{/if}
</Panel>
{#if preview}
  <div class="columns">
    {#if preview.path}<Panel title="Path"><PathView path={preview.path} /></Panel>{/if}
    <Panel title="Words, first bit on the left" flush>
      <DataTable
        label="Words"
        mono
        columns={['Frame', ...AXES.slice(0, preview.axes)].map((label, i) => ({
          label,
          width: i ? 12 : 7,
        }))}
        count={preview.frames}
        rows={(first, count) => (preview ? worker.call((api) => api.rows(first, count)) : [])}
      />
    </Panel>
  </div>
{/if}
