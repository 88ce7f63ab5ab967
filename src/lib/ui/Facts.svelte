<script lang="ts">
  interface Props {
    facts: readonly (readonly [label: string, value: string])[];
    /** Side by side in large type, for a few headline figures. */
    headline?: boolean;
    /** One after another on a line. */
    inline?: boolean;
  }
  const { facts, headline = false, inline = false }: Props = $props();
</script>

<dl class:headline class:inline class:listed={!headline && !inline}>
  {#each facts as [label, value], i (i)}
    <div>
      <dt>{label}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>

<style>
  .listed div {
    display: flex;
    justify-content: space-between;
    gap: var(--space-4);
    padding: 0.15rem 0;
  }
  .listed dd {
    min-width: 0;
    text-align: right;
  }
  dt {
    color: var(--muted);
  }
  .inline,
  .inline div {
    display: flex;
    flex-wrap: wrap;
    gap: 0 0.4rem;
  }
  .inline {
    column-gap: var(--space-4);
  }
  .inline dd {
    font-weight: 600;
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
