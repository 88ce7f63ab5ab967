<script lang="ts">
  import ArchivePanel from '$lib/app/data/ArchivePanel.svelte';
  import Trash from '$lib/app/data/Trash.svelte';
  import Usage from '$lib/app/data/Usage.svelte';
  import Page from '$lib/ui/Page.svelte';
</script>

<Page title="Your data" lead="It is stored in this browser, for this address, and nowhere else.">
  <div class="columns" style:--column="24rem"><Usage /><ArchivePanel /></div>
  <Trash />
</Page>
