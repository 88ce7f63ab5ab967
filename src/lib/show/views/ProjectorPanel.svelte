<!-- The selected projector: how well its link is. -->
<script lang="ts">
  import { grouped } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import FaultSwitches from '$lib/ui/FaultSwitches.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Health } from '../output/link-health';
  import type { OutputState } from '../output/output';
  import { frameModeWarning } from './arming';
  import { polled } from './polled.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show, output, onadd }: { show: ShowClient; output: OutputState; onadd: () => void } =
    $props();

  const { id, projector, isPlaying } = $derived(output);
  const health = polled(
    () => show.ask((worker) => worker.health(id)),
    () => id > 0,
    500,
  );
  const {
    roundTripMs,
    loss = 0,
    underruns = 0,
    flags = [],
    isStatusUnknown,
    acknowledged,
  } = $derived<Partial<Health>>(health.value ?? {});
  const facts = $derived<[string, string][]>([
    ['Address', projector?.address ?? ''],
    ['Through', projector?.door ?? ''],
    ['Round trip', roundTripMs === undefined ? '–' : `${grouped(roundTripMs, 1)} ms`],
    ['Loss', `${grouped(100 * loss)} %`],
    ['Underruns', grouped(underruns)],
    ['Flags', isStatusUnknown ? 'Unknown' : flags.length > 0 ? String(flags.length) : 'None'],
    ['Latency', acknowledged?.latencyUs ? `${grouped(acknowledged.latencyUs / 1000, 1)} ms` : ''],
    ['Link quality', acknowledged?.linkQuality ? `${acknowledged.linkQuality} of 255` : ''],
  ]);
</script>

{#if isStatusUnknown}<Notice tone="warning">
    The projector no longer tells its state, so its emergency stop or a fault would go unseen here.
    Press Stop before you release its emergency stop.
  </Notice>{/if}
{#if flags.length > 0}<Notice tone="warning">
    The projector reports: {flags.join('. ')}.
  </Notice>{/if}
{#if frameModeWarning([output])}<Notice>{frameModeWarning([output])}</Notice>{/if}
<Panel title={projector?.name}>
  {#snippet actions()}
    <Badge tone={isPlaying ? 'warning' : 'ok'}>{isPlaying ? 'Playing' : 'Dark'}</Badge>
    <button onclick={() => show.act((worker) => worker.disconnect(id))}>Disconnect</button>
    <button aria-label="Add a projector" onclick={onadd}>Add…</button>
  {/snippet}
  <div class="columns">
    {#each [0, 1] as side (side)}<Facts
        facts={facts.filter(([, value], i) => value && i % 2 === side)}
      />{/each}
  </div>
  {#if output.faults}
    <FaultSwitches
      faults={output.faults}
      onchange={(fault, isOn) => show.act((worker) => worker.setFault(id, fault, isOn))}
    />
  {/if}
</Panel>

<style>
  .columns {
    --column: 11rem;
    row-gap: var(--space-1);
    align-items: start;
    font-size: var(--text-small);
  }
</style>
