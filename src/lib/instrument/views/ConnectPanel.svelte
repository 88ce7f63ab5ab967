<!-- All that is chosen before connecting. -->
<script lang="ts">
  import Network from '@lucide/svelte/icons/network';
  import { BAUD_RATES, showLine } from '$lib/links/line-settings';
  import RelaySettings from '$lib/links/views/RelaySettings.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Input } from '../inputs';
  import { showSwitch, thrown } from '../switches';
  import type { DeviceViewProps } from './connection.svelte';
  import InputField from './InputField.svelte';

  const { connection }: DeviceViewProps = $props();
  const { device } = $derived(connection);

  const named = (values: (number | string)[]): Input['choices'] =>
    Object.fromEntries(values.map((value) => [value, String(value)]));

  const inputs = $derived.by(() => {
    const {
      baudRate,
      dataBits = 8,
      parity = 'none',
      stopBits = 1,
      flowControl = 'none',
    } = device.serial;
    return Object.entries<Input>({
      baudRate: {
        label: 'Baud rate',
        initial: baudRate,
        choices: named([...BAUD_RATES, ...(device.search?.baudRates ?? []), baudRate]),
      },
      dataBits: { label: 'Data bits', initial: dataBits, choices: named([7, 8]) },
      parity: { label: 'Parity', initial: parity, choices: named(['none', 'even', 'odd']) },
      stopBits: { label: 'Stop bits', initial: stopBits, choices: named([1, 2]) },
      flowControl: {
        label: 'Flow control',
        initial: flowControl,
        choices: named(['none', 'hardware']),
      },
    }) as [keyof SerialOptions, Input][];
  });
  const switched = $derived(
    thrown(device, connection.options).map(([, each, choice]) => showSwitch(each, choice)),
  );

  function setLine(line: Partial<SerialOptions>): void {
    connection.line = line;
    void connection.save();
  }
</script>

<Panel>
  <p class="muted">Plug the device in and connect, or try the simulator. Connecting only reads.</p>
  {#if device.options}
    <div class="row top">
      {#each Object.entries(device.options) as [id, input] (id)}
        <InputField
          {input}
          value={connection.options[id]}
          onchange={(value) => connection.choose({ [id]: value })}
        />
      {/each}
    </div>
  {/if}
  {#if device.network}
    <form
      class="row"
      onsubmit={(event) => {
        event.preventDefault();
        void connection.connectByNetwork();
      }}
    >
      <label>
        Network address
        <input autocomplete="off" spellcheck="false" size="18" bind:value={connection.address} />
      </label>
      <button disabled={connection.isConnecting || connection.address.trim() === ''}>
        <Network />Connect by network
      </button>
    </form>
    <RelaySettings />
  {/if}
  <details>
    <summary>Line settings: {showLine({ ...device.serial, ...connection.line })}</summary>
    <div class="row line">
      {#each inputs as [id, input] (id)}
        <InputField
          {input}
          value={connection.line[id] ?? input.initial}
          onchange={(value) => setLine({ ...connection.line, [id]: value })}
        />
      {/each}
      <button disabled={Object.keys(connection.line).length === 0} onclick={() => setLine({})}>
        Use the defaults
      </button>
    </div>
  </details>
  {#if switched.length > 0}
    <p class="muted small">Switched on under Assumptions: {switched.join('; ')}.</p>
  {/if}
</Panel>

<style>
  .top {
    align-items: start;
  }
  .line {
    align-items: end;
    margin-top: var(--space-2);
  }
</style>
