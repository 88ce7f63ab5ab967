<script lang="ts" module>
  import { startShowWorker } from '$lib/app/workers/start';
  import { ShowConsole } from '$lib/show/views/console.svelte';
  import ShowPage from '$lib/show/views/ShowPage.svelte';

  const show = new ShowConsole(startShowWorker);
</script>

<ShowPage {show} />
