<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
</script>

<span><TriangleAlert size={14} aria-label="Needs arming" role="img" /></span>

<style>
  span {
    display: inline-flex;
    margin-left: 0.3em;
    color: var(--warning);
    vertical-align: -0.1em;
  }
</style>
