<!-- A report. While it is on the page, it is all that is printed, in the paper's own colours. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, children }: { label: string; children: Snippet } = $props();
</script>

<article class="stack" aria-label={label} data-printed>
  {@render children()}
  <p class="signature">Signature</p>
</article>

<style>
  article :global(h2) {
    font-size: var(--text-large);
  }
  .signature {
    width: 16rem;
    margin-top: var(--space-5);
    border-top: 1px solid var(--line-strong);
    color: var(--muted);
  }
  @media print {
    :global(body:has([data-printed]) :not([data-printed], [data-printed] *, :has([data-printed]))) {
      display: none;
    }
    :global(:has([data-printed])) {
      display: block !important;
      padding: 0 !important;
      border: 0 !important;
      background: none !important;
      color-scheme: light !important;
    }
    article {
      --text: CanvasText;
      --muted: CanvasText;
      color: CanvasText;
    }
  }
</style>
