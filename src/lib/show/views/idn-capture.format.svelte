<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import type { TimelineQueries } from '../inspect/recording-queries';
  import Recordings from './Recordings.svelte';

  const props: FormatViewProps<TimelineQueries> = $props();
</script>

<Recordings {...props} isCapture />
