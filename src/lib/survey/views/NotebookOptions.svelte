<script lang="ts">
  import Columns from '@lucide/svelte/icons/columns-3';
  import Menu from '$lib/ui/Menu.svelte';
  import { keepLayout, layout } from './notebook-layout.svelte';
</script>

<Menu label="Units" icon={Columns}>
  <div class="stack" onchange={keepLayout}>
    <select aria-label="Unit of length" bind:value={layout.isFeet}>
      <option value={false}>Metres</option>
      <option value={true}>Feet</option>
    </select>
    <select aria-label="Unit of angles" bind:value={layout.isGrads}>
      <option value={false}>Degrees</option>
      <option value={true}>Grads</option>
    </select>
    <label><input type="checkbox" bind:checked={layout.hasBacksights} />Backsights</label>
    <label><input type="checkbox" bind:checked={layout.hasSizes} />Left, right, up and down</label>
    <select
      aria-label="Station of the sizes"
      disabled={!layout.hasSizes}
      bind:value={layout.sizesAtEnd}
    >
      <option value={false}>at the From station</option>
      <option value={true}>at the To station</option>
    </select>
  </div>
</Menu>

<style>
  .stack {
    gap: var(--space-2);
  }
  label {
    min-height: var(--control);
  }
</style>
