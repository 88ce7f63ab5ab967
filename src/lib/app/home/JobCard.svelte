<script lang="ts">
  import { resolve } from '$app/paths';
  import type { CARDS } from './cards';

  const { card }: { card: (typeof CARDS)[number] } = $props();
  const { picture, path, title, text, trial } = $derived(card);
</script>

<li>
  <div class="picture {picture}"></div>
  <div class="stack">
    <h2>{title}</h2>
    <p class="muted small grow">{text}</p>
    <div class="row">
      <a class="button" href={resolve(path)} aria-label="Open: {title}">Open</a>
      <a
        class="button quiet"
        href={resolve(`${trial.path}#try${'what' in trial ? `-${trial.what}` : ''}`)}
        aria-label="{trial.label}: {title}"
      >
        {trial.label}
      </a>
    </div>
  </div>
</li>

<style>
  li {
    display: grid;
    grid-template-rows: 6.75rem 1fr;
    overflow: clip;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  .stack {
    gap: var(--space-1);
    padding: var(--space-2) var(--space-3);
  }
  a.quiet {
    color: var(--accent);
  }
  /* As backgrounds, the single file carries them with its styles. */
  .picture {
    /* They are taken in the dark theme. */
    background: #161d24 center / contain no-repeat;
  }
  .laser {
    padding: var(--space-2);
    background-origin: content-box;
    background-image: url(./pictures/laser.webp);
  }
  .axis {
    background-image: url(./pictures/axis.webp);
  }
  .cave {
    background-image: url(./pictures/cave.webp);
  }
  .show {
    background-color: var(--stage);
    background-image: url(./pictures/show.webp);
  }
  .file {
    background-image: url(./pictures/file.webp);
  }
  .ranging {
    background-image: url(./pictures/ranging.webp);
  }
  .time {
    background-image: url(./pictures/time.webp);
  }
  @media (max-width: 40rem) {
    li {
      grid-template-rows: 5.5rem 1fr;
    }
  }
</style>
