<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { carry } from '$lib/ui/drops';
  import type { PacketQueries } from '../inspect/cavway-packets';
  import FileMap from './FileMap.svelte';
  import ShotTable from './ShotTable.svelte';

  const { ask, file, report }: FormatViewProps<PacketQueries> = $props();
</script>

<FileMap source={ask.drawing} describe={ask.stations} onedit={() => carry(file)} />
<ShotTable count={Number(report.summary.shots)} rows={ask.shots} facts={ask.facts} />
