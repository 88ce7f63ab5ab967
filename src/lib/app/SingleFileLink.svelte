<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import { asset } from '$app/paths';
  import { isSingleFile } from '$lib/ui/address';
</script>

{#if !isSingleFile}
  <!-- eslint-disable-next-line svelte/no-navigation-without-resolve -- it is a file, not a page -->
  <a class="button quiet" href={asset('/fieldbeam.html')} download="fieldbeam.html">
    <FileDown />Download as one file
  </a>
{/if}
