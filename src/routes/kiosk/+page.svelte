<script lang="ts">
  import { kiosk } from '$lib/app/kiosk/kiosk.svelte';
  import KioskSetup from '$lib/app/kiosk/KioskSetup.svelte';
  import KioskTiles from '$lib/app/kiosk/KioskTiles.svelte';
</script>

{#if kiosk.isOn}<KioskTiles />{:else}<KioskSetup />{/if}
