<!-- Distance, velocity and beam strength, large enough to read from the other end of a machine. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { fixed } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import { toggleFullScreen } from '$lib/ui/full-screen';
  import Panel from '$lib/ui/Panel.svelte';
  import type { InterferometerState, InterferometerTasks } from '../driver';
  import { namesOf } from '../wire/conditions';

  const { connection }: DeviceViewProps = $props();

  const MODES = [
    ['distance', 'Distance'],
    ['velocity', 'Velocity'],
    ['xy', 'XY'],
    ['xyz', 'XYZ'],
  ] as const;
  const STRONGEST = 255;

  const attempt = new Attempt();
  const own = $derived(connection.own<InterferometerState>());
  const readings = $derived(connection.state?.readings ?? {});
  const isStale = (id: string): boolean => !connection.isOpen || readings[id]?.isStale !== false;
  const isUnchecked = $derived(connection.state?.caveat !== undefined);
  const marks = $derived(Number(readings.state?.value ?? 0));
  const level = $derived(Number(readings.level?.value ?? 0));
  const velocity = $derived(readings.velocity?.value);
  const figures = $derived([
    { id: 'distance', label: 'Distance', unit: 'mm', text: own?.distanceMm },
    {
      id: 'velocity',
      label: 'Velocity',
      unit: 'mm/s',
      text: typeof velocity === 'number' ? fixed(velocity, 4) : undefined,
    },
  ]);
  const isLocked = $derived(!connection.isOpen || attempt.isBusy);

  let display: HTMLElement;
  let best = $state(0);
  $effect(() => {
    if (level > best) best = level;
  });
</script>

<Panel>
  <div class="display stack" bind:this={display}>
    <div class="row">
      {#if !isStale('state')}
        {#each namesOf(marks) as name (name)}
          <Badge tone="error">{name}</Badge>
        {:else}
          {#if isUnchecked}<Badge tone="warning">Unchecked</Badge>{:else}<Badge tone="ok">
              Ready
            </Badge>{/if}
        {/each}
        <span class="muted mono">{readings.flags?.value}</span>
      {/if}
      <span class="grow"></span>
      <div class="row" role="group" aria-label="What the laser reports">
        {#each MODES as [mode, label] (mode)}
          <button
            aria-pressed={own?.mode === mode}
            disabled={isLocked || own?.recordingId !== undefined}
            onclick={() => attempt.run(() => connection.tasks<InterferometerTasks>().report(mode))}
          >
            {label}
          </button>
        {/each}
      </div>
      <button
        class="primary"
        disabled={isLocked}
        onclick={() => attempt.run(() => connection.ask((worker) => worker.run('zero', false)))}
      >
        Zero
      </button>
      <button onclick={() => toggleFullScreen(display)}><Maximize />Full screen</button>
    </div>
    <Outcome {attempt} />
    {#each figures as { id, label, unit, text } (id)}
      <div class="figure" role="group" aria-label={label}>
        <span class="muted">
          {label}{#if readings[id]?.isInvalid}, not valid{:else if text && isStale(id)}, stale{:else if text && isUnchecked},
            unchecked{/if}
        </span>
        <output
          aria-live="off"
          class:doubtful={isStale(id) || marks !== 0}
          style:--digits={Math.max(12, text?.length ?? 0)}
        >
          {text ?? '–'} <small>{unit}</small>
        </output>
      </div>
    {/each}
    <div class="row wide" role="group" aria-label="Beam strength">
      <span class="muted">
        Beam strength{#if readings.level?.value !== undefined && isStale('level')}, stale{/if}
      </span>
      <div class="bar grow" aria-hidden="true">
        <div class:doubtful={isStale('level')} style:width="{(100 * level) / STRONGEST}%"></div>
        <i style:left="{(100 * best) / STRONGEST}%"></i>
      </div>
      <output class="level" aria-live="off">{readings.level?.value ?? '–'}</output>
      <button class="quiet" title="Forget the best so far" onclick={() => (best = 0)}>
        Best {best}
      </button>
    </div>
  </div>
</Panel>

{#if own?.mode === 'xy' || own?.mode === 'xyz'}
  <Panel title="Raw replies">
    <p class="muted">
      No document gives their layout, so they are shown as they come, newest first.
    </p>
    {#each own.raw as frame, i (i)}<p class="mono">{frame}</p>{:else}<p>
        None has come yet.
      </p>{/each}
  </Panel>
{/if}

<style>
  .display {
    container-type: inline-size;
    background: var(--surface);
  }
  .display:fullscreen {
    justify-content: space-between;
    padding: var(--space-5);
  }
  .figure output {
    display: block;
    font-size: calc(128cqi / var(--digits));
    font-weight: 620;
    line-height: 1.05;
    text-align: right;
    white-space: nowrap;
  }
  small {
    display: inline-block;
    width: 2.8em;
    color: var(--muted);
    font-size: max(0.3em, var(--text-small));
    text-align: left;
  }
  output.doubtful {
    color: var(--muted);
    font-weight: 300;
  }
  .bar {
    position: relative;
    min-width: 8rem;
    height: max(1.5rem, 3.5cqi);
    border-radius: var(--radius);
    background: var(--sunken);
    overflow: hidden;
  }
  .bar div {
    height: 100%;
    background: var(--accent);
  }
  .bar .doubtful {
    background: var(--line-strong);
  }
  .bar i {
    position: absolute;
    inset-block: 0;
    border-left: 3px solid var(--text);
  }
  .level {
    min-width: 3ch;
    font-size: max(1.5rem, 4cqi);
    font-weight: 620;
    line-height: 1;
    text-align: right;
  }
</style>
