<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import type { ClockQueries } from '../inspect/clock';
  import ClockColumn from './ClockColumn.svelte';

  const props: FormatViewProps<ClockQueries> = $props();
</script>

<ClockColumn {...props} />
