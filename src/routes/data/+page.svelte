<script lang="ts">
  import ArchivePanel from '$lib/app/data/ArchivePanel.svelte';
  import Trash from '$lib/app/data/Trash.svelte';
  import Usage from '$lib/app/data/Usage.svelte';
  import { isSingleFile } from '$lib/ui/address';
  import Page from '$lib/ui/Page.svelte';

  const lead = isSingleFile
    ? 'It is stored in this browser, not in the file. Export an archive to take it with you.'
    : 'It is stored in this browser, for this address, and nowhere else.';
</script>

<Page title="Your data" {lead}>
  <div class="columns" style:--column="24rem"><Usage /><ArchivePanel /></div>
  <Trash />
</Page>
