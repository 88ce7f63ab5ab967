<script lang="ts" module>
  import { startShowLoader, startShowWorker } from '$lib/app/workers/start';
  import { ShowClient } from '$lib/show/views/show-client.svelte';
  import ShowPage from '$lib/show/views/ShowPage.svelte';

  const show = new ShowClient(startShowWorker, startShowLoader);
</script>

<ShowPage {show} />
