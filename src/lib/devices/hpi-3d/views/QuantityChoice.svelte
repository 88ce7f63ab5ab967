<script lang="ts">
  import { QUANTITIES, QUANTITY_IDS, type Quantity } from '../dynamic/motion';

  let { label, quantity = $bindable() }: { label: string; quantity: Quantity } = $props();
</script>

<select aria-label={label} bind:value={quantity}>
  {#each QUANTITY_IDS as id (id)}<option value={id}>{QUANTITIES[id].label}</option>{/each}
</select>
