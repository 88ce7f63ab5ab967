<script lang="ts">
  import DevicePage from '$lib/instrument/views/DevicePage.svelte';
  import type { PageProps } from './$types';

  const { data }: PageProps = $props();
</script>

{#key data.connection}<DevicePage {...data} />{/key}
