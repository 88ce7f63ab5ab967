<script lang="ts">
  import { resolve } from '$app/paths';
  import DropZone from '$lib/app/DropZone.svelte';
  import { JOBS } from '$lib/app/navigation/jobs';
  import SingleFileLink from '$lib/app/SingleFileLink.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
</script>

<svelte:head><title>Fieldbeam</title></svelte:head>

<div class="stack home">
  <header class="row">
    <div class="grow">
      <h1>A workbench for laser instruments</h1>
      <p class="muted">In your browser, with no account and no network.</p>
    </div>
    <SingleFileLink />
  </header>
  <DropZone />
  <ul class="columns">
    {#each JOBS as job (job.path)}
      <li class="stack">
        <h2 class="row"><job.icon size={18} />{job.title}</h2>
        <p class="muted grow">{job.text}</p>
        <div class="row">
          <a class="button" href={resolve(job.path)} aria-label="Open: {job.title}">Open</a>
          <a
            class="button quiet"
            href={resolve(`${job.trial.path}#try`)}
            aria-label="{job.trial.label}: {job.title}"
          >
            {job.trial.label}
          </a>
        </div>
      </li>
    {/each}
  </ul>
  <SafetyNote />
</div>

<style>
  .home {
    max-width: 68rem;
    margin: var(--space-4) auto 0;
    gap: var(--space-4);
  }
  header div {
    flex-basis: 20rem;
  }
  ul {
    --column: 15rem;
    padding: 0;
  }
  li {
    gap: var(--space-2);
    padding: var(--space-4);
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  h2 :global(svg),
  a.quiet {
    color: var(--accent);
  }
</style>
