<script lang="ts">
  import DropZone from '$lib/app/DropZone.svelte';
  import { CARDS } from '$lib/app/home/cards';
  import JobCard from '$lib/app/home/JobCard.svelte';
  import RecentWork from '$lib/app/home/RecentWork.svelte';
  import SampleList from '$lib/app/home/SampleList.svelte';
  import SingleFileLink from '$lib/app/SingleFileLink.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
</script>

<svelte:head><title>Fieldbeam</title></svelte:head>

<div class="stack home">
  <header class="row wide">
    <h1>A workbench for laser instruments</h1>
    <p class="muted">In your browser, with no account and no network.</p>
  </header>
  <div class="with-side">
    <DropZone><SampleList /></DropZone>
    <RecentWork />
  </div>
  <ul class="columns">
    {#each CARDS as card (card.title)}<JobCard {card} />{/each}
    <li class="stack last"><SafetyNote /><SingleFileLink /></li>
  </ul>
</div>

<style>
  .home {
    max-width: 86rem;
    margin: 0 auto;
  }
  header {
    align-items: baseline;
    row-gap: 0;
  }
  .with-side {
    --side: calc(25% - 0.75 * var(--space-3));

    align-items: stretch;
  }
  ul {
    --column: 17rem;

    padding: 0;
  }
  .last {
    align-items: start;
    justify-content: center;
    padding: var(--space-3);
  }
</style>
