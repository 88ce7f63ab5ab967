<!-- Every message, and the chosen one as fields and as bytes. -->
<script lang="ts">
  import type { Place } from '$lib/inspection/finding';
  import type { Ask } from '$lib/inspection/view';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import HexView from '$lib/ui/HexView.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { TimelineQueries } from '../inspect/recording-queries';

  interface Props {
    ask: Ask<TimelineQueries>;
    recording: number;
    count: number;
    /** A capture has packets, which went from someone to someone. */
    isCapture: boolean;
    selected: number;
    onselect: (index: number) => void;
    reveal: (place: Place) => void;
  }
  const { ask, recording, count, isCapture, selected, onselect, reveal }: Props = $props();

  const noun = $derived(isCapture ? 'Packet' : 'Message');
  const columns = $derived([
    { label: noun, width: 8, isNumber: true },
    { label: 'Time (s)', width: 11, isNumber: true },
    { label: 'Bytes', width: 6, isNumber: true },
    { label: 'Content', width: 44, grows: true },
    ...(isCapture ? [{ label: 'From and to', width: 40 }] : []),
  ]);
  const dissected = answerTo(() => ask.dissect(recording, selected));
  let field = $state<number>();
</script>

<Panel title="{noun}s" flush>
  <DataTable
    label="{noun}s"
    {columns}
    {count}
    {selected}
    visibleRows={8}
    rows={(first, wanted) => ask.rows(recording, first, wanted)}
    onselect={(index) => onselect(index)}
  />
</Panel>
{#if dissected.value}
  {@const { fields, bytes, offset } = dissected.value}
  {@const marked = field === undefined ? undefined : fields.at(field)}
  <div class="columns">
    <Panel title="{noun} {selected + 1}" flush>
      <DataTable
        label="Fields"
        columns={[
          { label: 'Byte', width: 5, isNumber: true },
          { label: 'Field', width: 17 },
          {
            label: 'Value',
            width: fields.slice(0, 99).reduce((most, each) => Math.max(most, each[3].length), 20),
            grows: true,
          },
        ]}
        count={fields.length}
        rows={(first, wanted) =>
          fields
            .slice(first, first + wanted)
            .map(([at, , name, value]) => [String(at), name, value])}
        selected={marked && field}
        onselect={(index) => (field = index)}
      />
    </Panel>
    <Panel title="Its bytes" flush>
      {#snippet actions()}
        <button class="link" onclick={() => reveal({ offset, length: bytes.length })}>
          Show in the file
        </button>
      {/snippet}
      <HexView
        size={bytes.length}
        bytes={(from, length) => bytes.subarray(from, from + length)}
        marked={marked && { offset: marked[0], length: marked[1] }}
        visibleRows={14}
      />
    </Panel>
  </div>
{/if}

<style>
  .columns {
    --column: 100%;
    align-items: start;
  }
  @media (min-width: 75rem) {
    .columns {
      grid-template-columns: minmax(0, 1fr) 41rem;
    }
  }
</style>
