<script lang="ts">
  import Panel from '$lib/ui/Panel.svelte';
  import { spelledOut } from '../assumptions';
  import { switchesOf, thrown } from '../switches';
  import { Attempt } from './attempt.svelte';
  import type { DeviceViewProps } from './connection.svelte';
  import InputField from './InputField.svelte';
  import Outcome from './Outcome.svelte';

  const { connection }: DeviceViewProps = $props();
  const { device, options } = $derived(connection);

  const attempt = new Attempt();
  const switches = $derived(Object.entries(switchesOf(device)));
  const assumed = $derived(thrown(device, options).map(([id, { initial }]) => [id, initial]));
  /** A change that is refused must not stay in the list. */
  let changes = $state(0);

  async function use(choices: Record<string, string | number>): Promise<void> {
    await attempt.run(() => connection.useSwitches(choices));
    if (attempt.problem) changes++;
  }
</script>

<div class="with-side">
  <Panel title="What the documents leave open">
    <ul class="stack">
      {#each device.assumptions.map(spelledOut) as { text, switch: id } (text)}
        {@const label = id && device.switches?.[id]?.label}
        <li>
          {text}{#if label}&nbsp;<span class="muted small">Switch: {label}</span>{/if}
        </li>
      {/each}
    </ul>
  </Panel>
  {#if switches.length > 0}
    <Panel title="Switches">
      {#snippet actions()}
        <button disabled={assumed.length === 0} onclick={() => use(Object.fromEntries(assumed))}>
          Reset them
        </button>
      {/snippet}
      {#key changes}
        {#each switches as [id, input] (id)}
          <div class="row">
            <InputField
              {input}
              value={options[id] ?? input.initial}
              onchange={(value) => use({ [id]: value })}
            />
          </div>
        {/each}
      {/key}
      <Outcome
        {attempt}
        help="They are remembered. Changing one while connected connects again. The simulator always follows the documents."
      />
    </Panel>
  {/if}
</div>
