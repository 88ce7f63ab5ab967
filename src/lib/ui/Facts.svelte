<script lang="ts">
  interface Props {
    facts: readonly (readonly [label: string, value: string])[];
    /** Side by side in large type, for a few headline figures. */
    headline?: boolean;
  }
  const { facts, headline = false }: Props = $props();
</script>

<dl class:headline>
  {#each facts as [label, value], i (i)}
    <div>
      <dt>{label}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>

<style>
  dl:not(.headline) div {
    display: flex;
    justify-content: space-between;
    gap: var(--space-4);
    padding: 0.15rem 0;
  }
  dl:not(.headline) dd {
    min-width: 0;
    text-align: right;
  }
  dt {
    color: var(--muted);
  }
  .headline {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2) 2rem;
  }
  .headline dt {
    font-size: var(--text-small);
  }
  .headline dd {
    font-size: var(--text-large);
    font-weight: 600;
  }
</style>
