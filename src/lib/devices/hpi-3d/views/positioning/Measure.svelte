<!-- A test under way, large enough to follow from the machine's control. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import { fixed } from '$lib/text/numbers';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import { toggleFullScreen } from '$lib/ui/full-screen';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Ask } from '$lib/inspection/view';
  import type { AxisTasks } from '../../axis-driver';
  import type { AxisTest } from '../../positioning/axis-test';
  import type { Progress } from '../../positioning/measuring';
  import { DIRECTION_NAMES } from '../../positioning/results';
  import { STILL } from '../../positioning/setup-form';
  import DeviationPlot from './DeviationPlot.svelte';

  interface Props {
    test: AxisTest;
    progress: Progress;
    tasks: Ask<AxisTasks>;
  }
  const { test, progress, tasks }: Props = $props();

  const REFUSAL_MS = 2000;

  const { setup, points } = $derived(test);
  const { run, direction, targetMm, positionMm, waitsFor, setback } = $derived(progress);
  const lastUm = $derived(points.at(-1)?.deviationUm);
  let display: HTMLElement;
  let isFull = $state(false);
  let [widthPx, screenPx] = $state([0, 0]);

  let wasRefused = $state(false);

  /** The line above the plot says why already, and a message over the plot would hide the work. */
  function take(): void {
    tasks.takePoint().catch(() => {
      wasRefused = true;
      setTimeout(() => (wasRefused = false), REFUSAL_MS);
    });
  }
  const adjust: AxisTasks['adjustAxisTest'] = (change) =>
    void tasks.adjustAxisTest(change).catch(tellFailure);

  function onkeydown(event: KeyboardEvent): void {
    const isInControl = (event.target as Element).closest('button, input, select, textarea, a');
    if (event.key !== ' ' || isInControl) return;
    event.preventDefault();
    if (!event.repeat) take();
  }

  /** Space must go on taking points, and not press this button again. */
  function enlarge({ currentTarget }: { currentTarget: HTMLElement }): void {
    currentTarget.blur();
    toggleFullScreen(display);
  }
</script>

<svelte:window {onkeydown} bind:innerHeight={screenPx} />

<Panel>
  <div
    class="display stack"
    bind:this={display}
    bind:clientWidth={widthPx}
    onfullscreenchange={() => (isFull = document.fullscreenElement === display)}
  >
    <dl class="columns" style:--column="9rem">
      <div>
        <dt>Run {run} of {setup.runs}, {DIRECTION_NAMES[direction]} to (mm)</dt>
        <dd>{fixed(targetMm, 3)}</dd>
      </div>
      <div>
        <dt>{setup.axis} is at (mm)</dt>
        <dd>{positionMm === undefined ? '–' : fixed(positionMm, 4)}</dd>
      </div>
      <div>
        <dt>Last deviation (µm)</dt>
        <dd>{lastUm === undefined ? '–' : fixed(lastUm, 2)}</dd>
      </div>
    </dl>
    <p class="says" class:setback={setback ?? wasRefused}>
      {wasRefused ? 'Not taken.' : (setback ?? '')}
      {waitsFor ?? 'At the target. Press Space.'}
    </p>
    <DeviationPlot
      {points}
      travelMm={[setup.fromMm, setup.toMm]}
      heightPx={isFull ? 0.55 * screenPx : Math.max(180, screenPx - 560)}
      fontPx={Math.max(12, widthPx / (isFull ? 60 : 85))}
    />
    <div class="row wide">
      <button class="primary" title="Space" onclick={take}>Take the point</button>
      <label>
        <input
          type="checkbox"
          checked={setup.isAutomatic}
          onchange={({ currentTarget }) => {
            adjust({ isAutomatic: currentTarget.checked });
            currentTarget.blur();
          }}
        />
        By itself
      </label>
      <span class="row">
        {STILL.label}
        <NumberInput
          label={STILL.label}
          unit={STILL.unit}
          min={STILL.range.min}
          max={STILL.range.max}
          value={setup.stillUm}
          onchange={(stillUm) => adjust({ stillUm })}
        />
      </span>
      <span class="grow"></span>
      <button onclick={enlarge}><Maximize />Full screen</button>
      <button onclick={() => tasks.endAxisTest().catch(tellFailure)}>End the test</button>
    </div>
  </div>
</Panel>

<style>
  .display {
    container-type: inline-size;
    gap: var(--space-2);
    background: var(--surface);
  }
  .display:fullscreen {
    justify-content: space-between;
    padding: var(--space-5);
  }
  dt {
    color: var(--muted);
    font-size: max(var(--text-small), 1.3cqi);
  }
  dd {
    font-size: max(1.7rem, 5cqi);
    font-weight: 620;
    line-height: 1.05;
  }
  .says {
    font-size: max(var(--text-large), 1.6cqi);
  }
  .setback {
    color: var(--error);
  }
</style>
