<!-- A universe as bars, up to its highest level that has been in use. -->
<script lang="ts">
  const { label, levels }: { label: string; levels: Uint8Array } = $props();

  const STEP = 32;
  let count = $state(STEP);
  $effect(() => {
    const used = levels.findLastIndex(Boolean) + 1;
    if (used > count) count = STEP * Math.ceil(used / STEP);
  });
  const bars = $derived(
    Array.from(levels, (level, i) => (level ? `M${i + 0.5} 255v${-level}` : '')).join(''),
  );
  let pointed = $state<number>();
</script>

<figure>
  <svg
    role="img"
    aria-label="{label}: {levels.filter(Boolean).length} levels are up"
    viewBox="0 0 {count} 255"
    preserveAspectRatio="none"
    onpointermove={({ clientX, currentTarget }) => {
      const { left, width } = currentTarget.getBoundingClientRect();
      pointed = Math.min(Math.floor(((clientX - left) / width) * count), count - 1);
    }}
    onpointerleave={() => (pointed = undefined)}
  >
    <path d={bars} />
  </svg>
  <figcaption class="row muted small">
    <span>1</span>
    <span>{pointed === undefined ? label : `Channel ${pointed + 1}: ${levels[pointed]}`}</span>
    <span>{count}</span>
  </figcaption>
</figure>

<style>
  svg {
    display: block;
    width: 100%;
    height: 3.5rem;
    border-radius: var(--radius);
    background: var(--sunken);
  }
  path {
    stroke: var(--series-2);
    stroke-width: 0.8;
  }
  figcaption {
    justify-content: space-between;
  }
</style>
