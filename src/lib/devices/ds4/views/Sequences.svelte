<script lang="ts">
  import type { Series } from '$lib/columns/reduce';
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import type { Ds4Tasks } from '../driver';
  import { SEQUENCES, type SequenceKind, type SequenceState } from '../sequence';
  import { DIAGNOSIS, LEVELS_PERCENT } from '../welder';

  const { connection }: DeviceViewProps = $props();

  const attempt = new Attempt();
  const sequence = $derived(connection.own<SequenceState>());
  const valueOf = (id: string): number => Number(connection.state?.readings[id]?.value ?? 0);
  // Levels that this run has not reached still hold the run before.
  const done = $derived(
    sequence && sequence.kind !== 'tuning'
      ? sequence.levels
      : valueOf('diagnosis') & DIAGNOSIS.steps,
  );
  const watts = $derived(
    LEVELS_PERCENT.slice(0, done)
      .map((percent) => valueOf(`level${percent}`))
      .join(),
  );

  function curve(): Series[] {
    if (watts === '') return [];
    const y = Float64Array.from([0, ...watts.split(',')], Number);
    const x = Float64Array.from([0, ...LEVELS_PERCENT].slice(0, y.length));
    return [{ label: 'Measured', x, y }];
  }

  function start(kind: SequenceKind): Promise<void> {
    const { label } = SEQUENCES[kind];
    const what = kind === 'tuning' ? 'A new diode current overwrites the one in the EEPROM. ' : '';
    const text = `${what}The laser emits at up to full power, and only the machine's own emergency stop can end that.`;
    return attempt.run(() => connection.tasks<Ds4Tasks>().start(kind), {
      title: `${label}?`,
      text,
      action: 'Start',
    });
  }
</script>

<div class="with-side">
  <Panel title="Power curve">
    <Plot
      xLabel="Level (%)"
      yLabel="Power (W)"
      source={curve}
      empty="Run a diagnosis to measure it."
    />
  </Panel>
  <Panel title="Sequences">
    {#each Object.entries(SEQUENCES) as [kind, { label }] (kind)}
      <button
        disabled={!connection.isArmed || attempt.isBusy || sequence?.isRunning}
        onclick={() => start(kind as SequenceKind)}
      >
        {label}
      </button>
    {/each}
    <Outcome
      {attempt}
      help={connection.isArmed ? undefined : 'Arm the device first: each of these emits.'}
    />
    {#if sequence?.isRunning && connection.isOpen}
      <Progress
        label={sequence.text}
        fraction={sequence.kind === 'tuning' ? undefined : sequence.levels / 4}
      />
    {:else if sequence?.isRunning}
      <Notice tone="error">
        The link ended, so its outcome is unknown. The laser may still be emitting.
      </Notice>
    {:else if sequence}
      <Notice tone={sequence.tone}>{sequence.text}</Notice>
    {/if}
  </Panel>
</div>
