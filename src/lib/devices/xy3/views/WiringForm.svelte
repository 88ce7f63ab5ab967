<!-- Which channel carries what. A choice is stored, and the capture is then read again. -->
<script lang="ts">
  import type { Input } from '$lib/instrument/inputs';
  import InputField from '$lib/instrument/views/InputField.svelte';
  import { collection } from '$lib/storage/collection';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { UNUSED, usedChannels, WIRINGS_ID, type Wiring, type Wirings } from '../capture/wiring';
  import { AXES } from '../forward/axes';
  import { BUS_NAMES, type Bus } from '../forward/words';
  import type { Overview } from '../inspect/queries';

  const { overview, reread }: { overview: Overview; reread: () => void } = $props();

  let changes = $state.raw<Partial<Wiring>>({});
  const wiring = $derived({ ...overview.wiring, ...changes });
  const used = $derived(usedChannels(wiring));
  const problem = $derived(
    new Set(used).size < used.length
      ? 'One channel is assigned twice.'
      : used.length < 3 && 'Assign at least one axis.',
  );
  const channel = (label: string, isOptional = false): Input => ({
    label,
    initial: 0,
    choices: Object.fromEntries([
      ...overview.channels.entries(),
      ...(isOptional ? [[UNUSED, 'None']] : []),
    ]),
  });
  const change = (part: Partial<Wiring>): void => void (changes = { ...changes, ...part });

  function invert(which: number, isInverted: boolean): void {
    const others = wiring.inverted.filter((each) => each !== which);
    change({ inverted: isInverted ? [...others, which] : others });
  }

  async function store(chosen?: Wiring): Promise<void> {
    await collection<Wirings>('settings').update(WIRINGS_ID, (stored) => ({
      id: WIRINGS_ID,
      byCapture: { ...stored?.byCapture, [overview.key]: chosen },
    }));
    changes = {};
    reread();
  }
</script>

<Panel title={overview.isAssigned ? 'Channels, as you assigned them' : 'Channels, as found'}>
  <div class="columns" style:--column="12rem">
    <InputField
      input={{ label: 'Protocol', initial: 'xy3', choices: BUS_NAMES }}
      value={wiring.bus}
      onchange={(bus) => change({ bus: bus as Bus })}
    />
    <InputField
      input={channel('Clock')}
      value={wiring.clock}
      onchange={(to) => change({ clock: Number(to) })}
    />
    <InputField
      input={channel('Sync')}
      value={wiring.sync}
      onchange={(to) => change({ sync: Number(to) })}
    />
    {#each AXES as name, axis (name)}
      <InputField
        input={channel(`Axis ${name}`, true)}
        value={wiring.axes[axis]}
        onchange={(to) => change({ axes: wiring.axes.with(axis, Number(to)) })}
      />
    {/each}
  </div>
  <div class="row wide" role="group" aria-label="Inverted channels">
    <span class="muted">Inverted</span>
    {#each new Set(used) as each (each)}
      <label>
        <input
          type="checkbox"
          checked={wiring.inverted.includes(each)}
          onchange={({ currentTarget }) => invert(each, currentTarget.checked)}
        />
        {overview.channels[each]}
      </label>
    {/each}
  </div>
  <div class="row wide">
    <label>
      <input
        type="checkbox"
        checked={wiring.isSigned}
        onchange={({ currentTarget }) => change({ isSigned: currentTarget.checked })}
      />
      Positions are signed
    </label>
    <button
      disabled={!!problem || Object.keys(changes).length === 0}
      onclick={() => store(wiring).catch(tellFailure)}
    >
      Decode again
    </button>
    {#if overview.isAssigned}
      <button class="quiet" onclick={() => store().catch(tellFailure)}>Find the channels</button>
    {/if}
    {#if problem}<span class="muted" role="status">{problem}</span>{/if}
  </div>
</Panel>
