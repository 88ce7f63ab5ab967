<script lang="ts">
  import { resolve } from '$app/paths';
  import { page } from '$app/state';
  import Notice from '$lib/ui/Notice.svelte';
  import Page from '$lib/ui/Page.svelte';
</script>

<Page title={page.status === 404 ? 'There is no such page' : 'This page failed'}>
  <Notice tone="error">{page.error?.message}</Notice>
  <p>Reload it, or <a href={resolve('/')}>go to the start</a>.</p>
</Page>
