<!-- The file itself: lines for a text format, bytes for any other. Key it by `place.file`. -->
<script lang="ts">
  import type { Place } from '$lib/inspection/finding';
  import type { Opened, InspectWorker } from '$lib/inspection/worker/inspect-worker';
  import { answerTo } from '$lib/ui/answer.svelte';
  import HexView from '$lib/ui/HexView.svelte';
  import LineView from '$lib/ui/LineView.svelte';
  import type { WorkerHandle } from '$lib/ui/worker';

  interface Props {
    reader: WorkerHandle<InspectWorker>;
    kind: Opened['kind'];
    place?: Place;
  }
  const { reader, kind, place }: Props = $props();

  // svelte-ignore state_referenced_locally
  const part = place?.file;
  const extent = answerTo(() =>
    reader.call((api) => (kind === 'text' ? api.lineCount(part) : api.size())),
  );
</script>

{#if extent.value !== undefined && kind === 'text'}
  <LineView
    count={extent.value}
    lines={(first, count) => reader.call((api) => api.lines(first, count, part))}
    marked={place?.line === undefined ? undefined : place}
  />
{:else if extent.value !== undefined}
  <HexView
    size={extent.value}
    bytes={(offset, length) => reader.call((api) => api.bytes(offset, length))}
    marked={place?.offset === undefined ? undefined : place}
  />
{/if}
