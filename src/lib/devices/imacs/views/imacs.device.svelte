<script lang="ts">
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import { textOf } from '$lib/instrument/views/open-file';
  import { counted } from '$lib/text/numbers';
  import Empty from '$lib/ui/Empty.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { mapInForce } from '../device';
  import { modelOf } from '../driver';
  import { LONGEST_MEMIO, readMemio, type MemoryMap } from '../memio';
  import { SAMPLE_MEMIO, SAMPLE_VERSIONS } from '../sample';
  import { MAP_TAB, MEMORY_TAB } from '../settings';
  import MapPreview from './MapPreview.svelte';
  import MemoryView from './MemoryView.svelte';

  const { connection, tab }: DeviceViewProps = $props();

  let offered = $state.raw<{ name: string; text: string; map: MemoryMap }>();
  const options = $derived(connection.optionsInForce);
  const memio = $derived(mapInForce(options));

  async function offer(file: File): Promise<void> {
    const text = await textOf(file.slice(0, LONGEST_MEMIO * 2 + 4));
    offered = { name: file.name, text, map: readMemio(text) };
  }

  function use(text: string, memioFor = connection.isOpen ? options.model : ''): void {
    offered = undefined;
    connection.choose({ memio: text, memioFor }).catch(tellFailure);
  }

  function forget(): void {
    const [text, { memioFor }] = [memio, options];
    use('');
    tell('ok', 'The memory map is no longer used.', {
      label: 'Undo',
      run: () => use(text, memioFor),
    });
  }

  $effect(() => {
    connection.takeFile = async (file) => {
      const isMap =
        /\boffset\b/i.test(await textOf(file.slice(0, 8192))) || /\.dok$/i.test(file.name);
      if (isMap) await offer(file);
      return isMap;
    };
    return () => (connection.takeFile = undefined);
  });
</script>

{#snippet load()}
  <FileButton label="Load a memio.dok" onfiles={([file]) => offer(file).catch(tellFailure)} />
  {#if connection.isOpen && connection.state?.faults && memio !== SAMPLE_MEMIO}
    <button onclick={() => use(SAMPLE_MEMIO, modelOf(SAMPLE_VERSIONS))}>
      Use the simulator's map
    </button>
  {/if}
{/snippet}

{#if offered}
  {@const { name, text, map } = offered}
  <Panel title="{name}: {counted(map.elements.length, 'value')} understood">
    {#snippet actions()}
      <button class="primary" disabled={map.elements.length === 0} onclick={() => use(text)}>
        Use this map
      </button>
      <button onclick={() => (offered = undefined)}>Cancel</button>
    {/snippet}
    {#if map.elements.length === 0}
      <Notice tone="error">
        No value was found. A map has headings such as "IOs" and "Parameter", and under them the
        columns Element, Offset, Length/Bit, Description, Unit/Selections and Format.
      </Notice>
    {/if}
    <MapPreview {map} />
  </Panel>
{:else if tab === MEMORY_TAB}
  <MemoryView {connection} />
{:else if !memio}
  <Panel>
    <Empty title="No memory map" actions={load}>
      {#if options.memio}The map that is loaded is for another program: {options.memioFor}.{/if}
      Load the project's memio.dok, or a CSV of it, to see named values with their units. Without one,
      the Memory tab shows the bytes.
    </Empty>
  </Panel>
{:else if tab === MAP_TAB}
  <Panel title="The map in use">
    {#snippet actions()}
      {@render load()}
      <button class="quiet" onclick={forget}>Stop using it</button>
    {/snippet}
    <MapPreview map={readMemio(memio)} />
  </Panel>
{/if}
