<!-- The machine-axis job, from set-up to report. Stored tests open without the laser. -->
<script lang="ts" module>
  /** The open test, or none for a new one. It outlasts a visit to another tab. */
  let picked = $state('');
</script>

<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Plus from '@lucide/svelte/icons/plus';
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import { storedUnder } from '$lib/instrument/views/live-records.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { discardWithUndo } from '$lib/ui/discard';
  import { download } from '$lib/ui/download';
  import { onLinkedRecord } from '$lib/ui/linked-record';
  import { tell, tellFailure, tellWarnings } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import type { AxisState, AxisTasks } from '../axis-driver';
  import {
    AXIS_TESTS,
    axisTests,
    countedPoints,
    warningsAbout,
    wholeRunsOf,
    type AxisTest,
    type Details,
  } from '../positioning/axis-test';
  import { doubtsAbout, isMild } from '../positioning/checks';
  import { factsOf, titleOf } from '../positioning/describe';
  import type { Setup } from '../positioning/plan';
  import { programOf } from '../positioning/program';
  import { resultsOf } from '../positioning/results';
  import { tableOf } from '../positioning/table';
  import type { MachineTasks } from '../simulated-axis';
  import type { LoadTable } from './positioning/Compensation.svelte';
  import Evaluation from './positioning/Evaluation.svelte';
  import Measure from './positioning/Measure.svelte';
  import SetupForm from './positioning/SetupForm.svelte';

  const { connection }: DeviceViewProps = $props();
  onLinkedRecord('axis-test', (id) => (picked = id));

  const attempt = new Attempt();
  const stored = storedUnder(axisTests, () => AXIS_TESTS);
  const tasks = $derived(connection.tasks<AxisTasks & MachineTasks>());
  const isSimulated = $derived(connection.isOpen && connection.state?.faults !== undefined);
  const live = $derived(connection.own<AxisState>()?.axisTest);
  const isMeasuring = $derived(connection.isOpen && live?.phase === 'measuring');
  const unstored = $derived(live?.storeProblem && live.revision);
  const inMemory = answerTo(() => (unstored ? tasks.axisTest() : undefined));
  const all = $derived.by(() => {
    const kept = inMemory.value;
    return kept ? [kept, ...stored.all.filter(({ id }) => id !== kept.id)] : stored.all;
  });
  const test = $derived(all.find(({ id }) => id === (isMeasuring ? live?.id : picked)));
  const points = $derived(test ? countedPoints(test) : []);

  function doubtsOf(each: AxisTest): { warnings: string[]; notes: string[] } {
    const counted = countedPoints(each);
    const doubts = doubtsAbout(counted, resultsOf(counted));
    const warnings = doubts.filter((doubt) => !isMild(doubt)).map(({ text }) => text);
    const notes = doubts.filter(isMild).map(({ text }) => text);
    return { warnings: [...warningsAbout(each), ...warnings], notes };
  }

  const others = $derived(
    all
      .filter((each) => each !== test && wholeRunsOf(each) > 0)
      .map((each) => ({
        label: titleOf(each),
        load: async () => ({
          points: countedPoints(each),
          warnings: doubtsOf(each).warnings.map((warning) => `Other test: ${warning}`),
        }),
      })),
  );

  function start(setup: Setup, begin: () => Promise<string>): Promise<void> {
    return attempt.run(async () => {
      if (isSimulated) await tasks.loadProgram(programOf(setup, 'linuxcnc'));
      picked = await begin();
      if (isSimulated) await tasks.cycleStart();
    });
  }

  function save(from: AxisTest, ending: string, text: string): void {
    const name = titleOf(from).replace(/[^\p{L}\p{N}]+/gu, '-') + ending;
    download(name, text);
    tellWarnings(`${name} is saved, with warnings:`, doubtsOf(from).warnings);
  }

  const load: LoadTable = (kind, text) =>
    void tasks
      .loadCompensation(kind, text)
      .then(() => tell('ok', 'The simulated machine has the table. Press New test to see it work.'))
      .catch(tellFailure);

  function write(to: AxisTest, details: Details): void {
    axisTests.update(to.id, (kept) => ({ ...(kept ?? to), details })).catch(tellFailure);
  }

  function remove(each: AxisTest): void {
    discardWithUndo(titleOf(each), [{ store: 'recordings', id: each.id }]).catch(tellFailure);
  }
</script>

{#if live?.storeProblem}
  <Notice tone="error">
    The points are not being stored. Save the table before you leave. {live.storeProblem}
  </Notice>
{/if}
{#if isMeasuring && live}
  {#if test}<Measure {test} progress={live} {tasks} />{/if}
{:else}
  {#if all.length > 0}
    <div class="row">
      <select aria-label="Test" bind:value={() => test?.id ?? '', (id) => (picked = id)}>
        <option value="">Set up a new test</option>
        {#each all as each (each.id)}<option value={each.id}>{titleOf(each)}</option>{/each}
      </select>
      {#if test}
        <button onclick={() => (picked = '')}><Plus />New test</button>
        <button disabled={points.length === 0} onclick={() => save(test, '.csv', tableOf(points))}>
          <Download />Save as a table
        </button>
        <button class="quiet" onclick={() => remove(test)}>Delete</button>
      {/if}
    </div>
  {/if}
  <Outcome {attempt} />
  {#if !test}
    <SetupForm
      isConnected={connection.isOpen && !connection.state?.replay}
      {isSimulated}
      isBusy={attempt.isBusy}
      onstart={(setup) => start(setup, () => tasks.beginAxisTest(setup, isSimulated))}
    />
  {:else}
    {@const run = wholeRunsOf(test) + 1}
    {#if run <= test.setup.runs}
      {@const setback = live?.id === test.id ? live.setback : undefined}
      <Notice tone={setback ? 'error' : 'note'}>
        {setback ?? `Run ${run} is not finished.`} To repeat it, run the program again to its first stop,
        at {test.setup.presetMm} mm. The runs before it are kept.
        {#snippet actions()}
          <button
            class="primary"
            disabled={!connection.isOpen || attempt.isBusy || test.isSimulated !== isSimulated}
            onclick={() => start(test.setup, () => tasks.resumeAxisTest(test))}
          >
            Preset and repeat run {run}
          </button>
        {/snippet}
      </Notice>
    {/if}
    {#if points.length > 0}
      {#key test.id}
        <Evaluation
          {points}
          axis={test.setup.axis}
          facts={factsOf(test)}
          {...doubtsOf(test)}
          isDamaged={run <= test.setup.runs}
          {others}
          initial={test.details}
          ondetails={(details) => write(test, details)}
          save={(ending, text) => save(test, ending, text)}
          load={isSimulated ? load : undefined}
        />
      {/key}
    {/if}
  {/if}
{/if}
