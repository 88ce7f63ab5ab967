<!-- Each sender's rates, and the latest messages. The list stands still while one of them is looked at. -->
<script lang="ts">
  import { fixed, grouped } from '$lib/text/numbers';
  import DataTable from '$lib/ui/DataTable.svelte';
  import HexView from '$lib/ui/HexView.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { dissectPacket, summarisePacket } from '../idn/dissect-packet';
  import type { HeardMessage } from '../monitor/traffic';
  import { polled } from './polled.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show }: { show: ShowClient } = $props();

  const traffic = polled(
    () => show.ask(({ monitor }) => monitor.traffic()),
    () => true,
    500,
  );
  let held = $state.raw<{ messages: HeardMessage[]; index: number }>();
  let field = $state<number>();
  const senders = $derived(traffic.value?.senders ?? []);
  const messages = $derived(held?.messages ?? traffic.value?.messages ?? []);
  const message = $derived(messages.at(held?.index ?? 0));
  const fields = $derived(message ? dissectPacket(message.bytes, message.coding) : []);
  const marked = $derived(field === undefined ? undefined : fields.at(field));
</script>

{#if senders.length > 0}
  <Panel flush>
    <table aria-label="Senders">
      <thead>
        <tr><th>Sender</th><th class="number">Packets/s</th><th class="number">Points/s</th></tr>
      </thead>
      <tbody>
        {#each senders as { address, packetsPerS, pointsPerS } (address)}
          <tr>
            <td>{address}</td><td class="number">{grouped(packetsPerS)}</td><td class="number">
              {grouped(pointsPerS)}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </Panel>
{/if}
{#if message}
  {@const { number, bytes } = message}
  <Panel title="Latest messages" flush>
    {#snippet actions()}
      {#if held}<button onclick={() => (held = field = undefined)}>Follow the latest</button>{/if}
    {/snippet}
    <DataTable
      label="Latest messages"
      columns={[
        { label: 'Packet', width: 8, isNumber: true },
        { label: 'Time (s)', width: 9, isNumber: true },
        { label: 'From', width: 21 },
        { label: 'Bytes', width: 6, isNumber: true },
        { label: 'Content', width: 40, grows: true },
      ]}
      count={messages.length}
      visibleRows={6}
      selected={held?.index}
      rows={(first, count) =>
        messages
          .slice(first, first + count)
          .map((each) => [
            String(each.number),
            fixed(each.timeS, 3),
            each.address,
            String(each.bytes.length),
            summarisePacket(each.bytes),
          ])}
      onselect={(index) => (held = { messages, index })}
    />
  </Panel>
  <Panel title="Packet {number}" flush>
    <DataTable
      label="Fields"
      columns={[
        { label: 'Byte', width: 5, isNumber: true },
        { label: 'Field', width: 17 },
        { label: 'Value', width: 50, grows: true },
      ]}
      count={fields.length}
      visibleRows={10}
      rows={(first, count) =>
        fields.slice(first, first + count).map(([at, , name, value]) => [String(at), name, value])}
      selected={marked && field}
      onselect={(index) => ((held ??= { messages, index: 0 }), (field = index))}
    />
    <HexView
      size={bytes.length}
      bytes={(from, length) => bytes.subarray(from, from + length)}
      marked={marked && { offset: marked[0], length: marked[1] }}
      visibleRows={6}
    />
  </Panel>
{/if}
