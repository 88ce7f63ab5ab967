<script lang="ts">
  import Manual from '$lib/app/help/Manual.svelte';
  import type { PageProps } from './$types';

  const { params }: PageProps = $props();
</script>

<Manual id={params.page.replace(/\/$/, '')} />
