<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Given } from '$lib/instrument/inputs';
  import InputField from '$lib/instrument/views/InputField.svelte';
  import { messageOf } from '$lib/text/errors';
  import { download } from '$lib/ui/download';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { preference, setPreference } from '$lib/ui/preferences';
  import { reachOf, targetsOf, type Setup } from '../../positioning/plan';
  import { DIALECTS, programOf, PROVE_IT, type Dialect } from '../../positioning/program';
  import { SETUP_SECTIONS, setupOf } from '../../positioning/setup-form';

  interface Props {
    isConnected: boolean;
    isSimulated: boolean;
    isBusy: boolean;
    onstart(setup: Setup): void;
  }
  const { isConnected, isSimulated, isBusy, onstart }: Props = $props();

  const KEPT_AS = 'axis-setup';
  const MOST_LISTED = 30;

  function kept(): Given {
    try {
      return { ...JSON.parse(preference(KEPT_AS) ?? '{}') };
    } catch {
      return {};
    }
  }

  let given = $state.raw(kept());
  const { setup, problem } = $derived.by(() => {
    try {
      return { setup: setupOf(given), problem: undefined };
    } catch (thrown) {
      return { setup: undefined, problem: messageOf(thrown) };
    }
  });

  function change(id: string, value: number | string): void {
    // A preset on the first target stays on it.
    const isFollowed = id === 'fromMm' && Object.is(given.presetMm ?? 0, given.fromMm ?? 0);
    given = { ...given, [id]: value, ...(isFollowed && { presetMm: value }) };
    setPreference(KEPT_AS, JSON.stringify(given));
  }

  const isShown = (id: string): boolean =>
    id === 'materialC'
      ? given.material === 'typed'
      : id !== 'expansionPpmPerK' || given.material !== 'none';

  function saveProgram(chosen: Setup, dialect: Dialect): void {
    download(`test_${chosen.axis}.${DIALECTS[dialect].extension}`, programOf(chosen, dialect));
  }
</script>

<div class="with-side">
  <Panel>
    {#each SETUP_SECTIONS as { title, inputs } (title)}
      <fieldset class="columns" style:--column="9.5rem" aria-label={title}>
        {#each inputs.filter(([id]) => isShown(id)) as [id, input] (id)}
          {@const value = given[id] ?? input.initial}
          <InputField
            {input}
            value={Number.isNaN(value) ? '' : value}
            onchange={(typed) => change(id, typed)}
          />
        {/each}
      </fieldset>
    {/each}
    <p class="muted small">
      Positions are machine coordinates. The laser's protocol does not say whether the head corrects
      for air. Correcting twice is wrong by about 1 µm a metre for each kelvin, so ask the maker.
    </p>
  </Panel>
  <Panel>
    {#if setup}
      {@const targets = targetsOf(setup)}
      <p class="small figures">
        <span class="muted">Targets (mm)</span>
        {targets.slice(0, MOST_LISTED).join(', ')}{targets.length > MOST_LISTED ? '…' : ''}
      </p>
      <Notice tone="warning">
        {setup.axis} will move from {reachOf(setup).join(' to ')} mm. {PROVE_IT}
      </Notice>
      <div class="row">
        {#each Object.entries(DIALECTS) as [dialect, { label }] (dialect)}
          <button onclick={() => saveProgram(setup, dialect as Dialect)}>
            <Download />G-code for {label}
          </button>
        {/each}
      </div>
      <p class="muted">
        {#if !isConnected}Connect the laser, or try the simulator, to measure.
        {:else if isSimulated}The simulated machine will run the program by itself.
        {:else}Run the program to its first stop, at {setup.presetMm} mm. Preset, then press cycle start.
        {/if}
      </p>
      <button class="primary" disabled={!isConnected || isBusy} onclick={() => onstart(setup)}>
        Preset and start
      </button>
    {:else}<Notice tone="error">{problem}</Notice>{/if}
  </Panel>
</div>
