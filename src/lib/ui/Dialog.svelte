<script lang="ts">
  import type { Snippet } from 'svelte';
  import StopBar from './StopBar.svelte';

  interface Props {
    title: string;
    onclose: () => void;
    children: Snippet;
    actions: Snippet;
  }
  const { title, onclose, children, actions }: Props = $props();
</script>

<dialog aria-label={title} {onclose} {@attach (dialog: HTMLDialogElement) => dialog.showModal()}>
  <div class="stack">
    <h2>{title}</h2>
    {@render children()}
    <div class="row">{@render actions()}</div>
  </div>
  <!-- A modal dialog puts the rest of the page out of reach, and Stop must never be. -->
  <StopBar />
</dialog>

<style>
  dialog {
    width: min(32rem, 100% - 2rem);
    padding: 0;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
    color: inherit;
    box-shadow: var(--shadow);
  }
  dialog::backdrop {
    background: #0008;
  }
  .stack {
    padding: var(--space-4);
  }
  h2 {
    font-size: var(--text-large);
  }
  .row {
    justify-content: end;
  }
</style>
